// A state in bfloat16. A row of `width` entries takes half = ceil(width / 2) words: word j holds entry j in its low 16
// bits and entry half + j in its high ones, so that a shift and a mask unpack two vectors from one load.

INLINE Index packed_width(Index width) { return (width + 1) / 2; }

// The nearest bfloat16, ties to even, in the high 16 bits.
INLINE Bits rounded(Vec x) {
  const Bits bits = (Bits)x;
  return (Bits)choose(x != x, (Vec)(bits | 0x400000u), (Vec)(bits + 0x7fffu + (bits >> 16 & 1u))) & 0xffff0000u;
}

INLINE void pack_row(const float *row, Index width, float *words) {
  const Index half = packed_width(width);
  EACH_VECTOR(at, half) {
    const Index high_lanes = smaller(lanes, width - half - at);
    const Vec high = high_lanes > 0 ? load(row + half + at, high_lanes) : (Vec){0};
    store(words + at, (Vec)(rounded(load(row + at, lanes)) >> 16 | rounded(high)), lanes);
  }
}

// Arguments: rows, width, the state, its packed copy.
static void pack_rows(Call *call) {
  const Index rows = take_size(call), width = take_size(call), half = packed_width(width);
  const float *state = take_floats(call, (int64_t)rows * width);
  float *packed = take_output(call, (int64_t)rows * half);
  if (!accepted(call)) return;
  for (Index row = 0; row < rows; row++) pack_row(state + row * width, width, packed + row * half);
}

// As sum_row, over `vectors` <= 2 vectors of the packed x's words. `out` is the start of a row of `width` entries.
INLINE bool sum_packed_row(const RowSums *s, Range entries, uint32_t bound, float *out, Index column, const int vectors, Index last) {
  Vec low[2][2] = {0}, high[2][2] = {0};
  Index entry = entries.start;
#define ADD_PACKED(chain, e)                                                                                 \
  {                                                                                                          \
    const uint32_t index = (uint32_t)s->indices[e];                                                          \
    if (index >= bound) return false;                                                                        \
    UNROLLED for (int v = 0; v < vectors; v++) {                                                             \
      const Bits words = (Bits)load(s->x + (Index)index * s->x_row + column + v * LANES, v + 1 < vectors ? LANES : last); \
      low[chain][v] += s->values[e] * (Vec)(words << 16);                                                    \
      high[chain][v] += s->values[e] * (Vec)(words & 0xffff0000u);                                           \
    }                                                                                                        \
  }
  for (; entries.end - entry >= 4; entry += 4) {
    UNROLLED for (int step = 0; step < 4; step++) ADD_PACKED(step % 2, entry + step)
  }
  for (; entry < entries.end; entry++) ADD_PACKED(0, entry)
  UNROLLED for (int v = 0; v < vectors; v++) {
    const Index at = column + v * LANES, lanes = v + 1 < vectors ? LANES : last, high_lanes = smaller(lanes, s->width - s->x_row - at);
    store(out + at, low[0][v] + low[1][v], lanes);
    if (high_lanes > 0) store(out + s->x_row + at, high[0][v] + high[1][v], high_lanes);
  }
  return true;
}
