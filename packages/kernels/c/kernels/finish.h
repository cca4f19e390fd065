// What follows a product while its rows are still in cache: y = dropout(relu(z + bias + addend)), each part optional.

// Dropout keeps an entry by a hash of its position, so no mask is stored. src/ops/dropout.ts defines the same mask.
typedef struct {
  uint32_t seed;
  int32_t threshold;
  float scale;
} Dropout;

// Arguments: rate, seed.
static Dropout take_dropout(Call *call) {
  const double rate = take_number(call, 0, 1 - 1.0 / (1 << 24));
  return (Dropout){take_seed(call), (int32_t)(rate * (1 << 24)), (float)(1 / (1 - rate))};
}

INLINE Bits hashed(Bits bits) {
  bits = (bits ^ (bits >> 16)) * 0x7feb352du;
  return (bits ^ (bits >> 15)) * 0x846ca68bu;
}

INLINE Mask kept_at(Dropout dropout, Bits positions) { return (Mask)(hashed(positions + dropout.seed) >> 8) >= dropout.threshold; }

// Dropout of consecutive entries, the first at `position`.
INLINE Vec drop(Dropout dropout, Vec x, Index position) {
  if (dropout.threshold == 0) return x;
  return where(kept_at(dropout, (Bits)lane_numbers() + (uint32_t)position), x * dropout.scale);
}

typedef struct {
  const float *bias, *addend;
  bool relu;
  Dropout dropout;
} Finish;

// Arguments: bias or null, addend or null, relu, rate, seed.
static Finish take_finish(Call *call, Index rows, Index width) {
  Finish finish;
  finish.bias = take_absent(call) ? NULL : take_floats(call, width);
  finish.addend = take_absent(call) ? NULL : take_floats(call, (int64_t)rows * width);
  finish.relu = take_flag(call);
  finish.dropout = take_dropout(call);
  return finish;
}

// Finishes the entries that start at `column`, and at `position` in the whole matrix.
INLINE Vec finished(const Finish *finish, Vec z, Index position, Index column, Index lanes) {
  if (finish->bias) z += load(finish->bias + column, lanes);
  if (finish->addend) z += load(finish->addend + position, lanes);
  return drop(finish->dropout, finish->relu ? relu(z) : z, position);
}

// `from` and `to` are whole matrices, and may be the same one.
static void finish_rows(Finish finish, const float *from, float *to, Range rows, Index width) {
  if (from == to && !finish.bias && !finish.addend && !finish.relu && !finish.dropout.threshold) return;
  FOR_ENTRIES(rows, width, store(to + at, finished(&finish, load(from + at, lanes), at, column, lanes), lanes);)
}
