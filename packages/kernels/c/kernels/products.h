// The two inner loops that all products share: a block of a dense product, and a weighted sum of rows.

// A register tile is TILE_ROWS(v) rows by v <= TILE_VECTORS vectors.
#if LANES == 16 || defined(__aarch64__)
#define TILE_VECTORS 4
#define TILE_ROWS(vectors) ((vectors) > 2 ? 6 : 8)
#else
#define TILE_VECTORS 2
#define TILE_ROWS(vectors) ((vectors) > 1 ? 6 : 8)
#endif

enum { BLOCK_DEPTH = 128 };

// Memory that the next block will need. A product asks for a little of it before each tile, so that it never waits.
typedef struct {
  const float *streams[4];
  Index length, step;
} Ahead;

INLINE void look_ahead(Ahead *ahead) {
  if (!ahead || ahead->length <= 0) return;
  const Index length = smaller(ahead->step, ahead->length);
  ahead->length -= length;
  for (int at = 0; at < 4 && ahead->streams[at]; at++) prefetch(ahead->streams[at] + ahead->length, length);
}

// C[rows, width] = A[rows, depth] B[depth, width], added to C if `accumulate`. A(i, k) is a[i * a_row + k * a_step].
typedef struct {
  const float *a;
  Index a_row, a_step;
  const float *b;
  Index b_row;
  float *c;
  Index c_row;
  Index rows, width, depth;
  bool accumulate;
} Product;

// `height` and `vectors` are constants at each use, so the sums stay in registers. The last vector has `last` lanes.
INLINE void multiply_tile(const Product *p, Index row, const int height, const int vectors, Index last) {
  Vec sums[8][4];
  const Index a_row = p->a_row, a_step = p->a_step, b_row = p->b_row, c_row = p->c_row;
  const float *a = p->a + row * a_row, *b = p->b;
  float *c = p->c + row * c_row;
  UNROLLED for (int i = 0; i < height; i++) {
    UNROLLED for (int v = 0; v < vectors; v++) {
      sums[i][v] = p->accumulate ? load(c + i * c_row + v * LANES, v + 1 < vectors ? LANES : last) : (Vec){0};
    }
  }
  for (Index k = 0, depth = p->depth; k < depth; k++) {
    Vec right[4];
    UNROLLED for (int v = 0; v < vectors; v++) right[v] = load(b + k * b_row + v * LANES, v + 1 < vectors ? LANES : last);
    UNROLLED for (int i = 0; i < height; i++) {
      const Vec left = splat(a[i * a_row + k * a_step]);
      UNROLLED for (int v = 0; v < vectors; v++) sums[i][v] += left * right[v];
    }
  }
  UNROLLED for (int i = 0; i < height; i++) {
    UNROLLED for (int v = 0; v < vectors; v++) store(c + i * c_row + v * LANES, sums[i][v], v + 1 < vectors ? LANES : last);
  }
}

INLINE void multiply_panel(const Product *p, Ahead *ahead, const int vectors, Index last) {
  Index row = 0;
  for (; row + TILE_ROWS(vectors) <= p->rows; row += TILE_ROWS(vectors)) {
    look_ahead(ahead);
    multiply_tile(p, row, TILE_ROWS(vectors), vectors, last);
  }
  if (row + 4 <= p->rows) multiply_tile(p, row, 4, vectors, last), row += 4;
  for (; row + 2 <= p->rows; row += 2) multiply_tile(p, row, 2, vectors, last);
  if (row < p->rows) multiply_tile(p, row, 1, vectors, last);
}

// Expands `body(vectors, last)` for a panel of `width` entries, at most `most` vectors, with constants where it can.
#define PANEL_CASE(vectors, most, width, body)                       \
  if (vectors <= most && (width) == vectors * LANES) body(vectors, LANES); \
  else if (vectors <= most && (width) < vectors * LANES) body(vectors, (width) - (vectors - 1) * LANES)
#define FOR_PANEL_WIDTH(most, width, body) \
  PANEL_CASE(1, most, width, body);        \
  else PANEL_CASE(2, most, width, body);   \
  else PANEL_CASE(3, most, width, body);   \
  else PANEL_CASE(4, most, width, body)

static void multiply_ahead(Product whole, Ahead *ahead) {
  for (Index k = 0; k == 0 || k < whole.depth; k += BLOCK_DEPTH) {
    for (Index column = 0; column < whole.width; column += TILE_VECTORS * LANES) {
      Product panel = whole;
      panel.a += k * whole.a_step;
      if (whole.depth > 0) panel.b += k * whole.b_row + column;
      panel.c += column;
      panel.depth = smaller(BLOCK_DEPTH, whole.depth - k);
      panel.accumulate |= k > 0;
      const Index width = smaller(TILE_VECTORS * LANES, whole.width - column);
#define MULTIPLY(vectors, last) multiply_panel(&panel, ahead, vectors, last)
      FOR_PANEL_WIDTH(TILE_VECTORS, width, MULTIPLY);
    }
  }
}

INLINE void multiply(Product whole) { multiply_ahead(whole, NULL); }

// How much to ask for before each tile, for `length` entries to be done within a product of this shape.
INLINE Index ahead_step(Index length, Index rows, Index width) {
  return (Index)padded(length / (larger(1, rows / 8) * larger(1, width / (TILE_VECTORS * LANES))) + 1);
}

static void transpose(const float *from, float *to, Index rows, Index columns) {
  for (Index start = 0; start < rows; start += 16) {
    for (Index column = 0; column < columns; column++) {
      for (Index row = start; row < smaller(rows, start + 16); row++) to[column * rows + row] = from[row * columns + column];
    }
  }
}

// out[r] = sum over entries e of row r of values[e] * x[indices[e]], for `rows` rows; added to out if `accumulate`.
typedef struct {
  const int32_t *offsets, *indices;
  const float *values;
  const float *x;
  Index x_row;
  float *out;
  Index out_row;
  Index rows, width;
  bool accumulate;
  // The indices before this one may be read early.
  Index known;
} RowSums;

enum { FETCH_DISTANCE = 12 };

// One panel of the row that starts at `out`. If `checked`, gives up with false at an index that is not below `bound`.
INLINE bool sum_row(const RowSums *s, Range entries, const bool checked, uint32_t bound, float *out, Index column, const int vectors, Index last) {
  // Narrow panels keep several sums going, or each multiply-add would wait for the one before.
  const int chains = vectors == 1 ? 4 : vectors <= 4 ? 2 : 1;
  Vec sums[4][8] = {0};
  Index entry = entries.start;
#define ADD_ENTRY(chain, e)                                                                                          \
  {                                                                                                                  \
    const uint32_t index = (uint32_t)s->indices[e];                                                                  \
    if (checked && index >= bound) return false;                                                                     \
    UNROLLED for (int v = 0; v < vectors; v++) {                                                                     \
      sums[chain][v] += s->values[e] * load(s->x + (Index)index * s->x_row + column + v * LANES, v + 1 < vectors ? LANES : last); \
    }                                                                                                                \
  }
  // Wide rows are asked for ahead of their turn.
  for (; vectors * LANES >= 64 && !checked && entries.end - entry >= 2 && s->known - entry >= FETCH_DISTANCE + 2; entry += 2) {
    UNROLLED for (int step = 0; step < 2; step++) {
      prefetch(s->x + s->indices[entry + step + FETCH_DISTANCE] * s->x_row + column, vectors * LANES);
      ADD_ENTRY(step % chains, entry + step)
    }
  }
  for (; entries.end - entry >= 4; entry += 4) {
    UNROLLED for (int step = 0; step < 4; step++) ADD_ENTRY(step % chains, entry + step)
  }
  // Two chains alternate to the end, so that the bits do not depend on how far the first loop went.
  if (chains == 2 && entries.end - entry >= 2) {
    UNROLLED for (int step = 0; step < 2; step++) ADD_ENTRY(step, entry + step)
    entry += 2;
  }
  for (; entry < entries.end; entry++) ADD_ENTRY(0, entry)
  UNROLLED for (int v = 0; v < vectors; v++) {
    float *to = out + column + v * LANES;
    const Index lanes = v + 1 < vectors ? LANES : last;
    UNROLLED for (int chain = 1; chain < chains; chain++) sums[0][v] += sums[chain][v];
    store(to, s->accumulate ? sums[0][v] + load(to, lanes) : sums[0][v], lanes);
  }
  return true;
}

INLINE void sum_panel(const RowSums s, Index column, const int vectors, Index last) {
  for (Index row = 0; row < s.rows; row++) {
    sum_row(&s, (Range){s.offsets[row], s.offsets[row + 1]}, false, 0, s.out + row * s.out_row, column, vectors, last);
  }
}

static void sum_rows(RowSums sums) {
  Index column = 0;
  for (; column + 8 * LANES <= sums.width; column += 8 * LANES) sum_panel(sums, column, 8, LANES);
  for (; column < sums.width; column += 4 * LANES) {
    const Index width = smaller(4 * LANES, sums.width - column);
#define SUM(vectors, last) sum_panel(sums, column, vectors, last)
    FOR_PANEL_WIDTH(4, width, SUM);
  }
}

// Rows `rows` of (matrix x), written from `out` on, `out_row` apart.
INLINE void sum_neighbours(const Csr *matrix, Range rows, const float *x, Index width, float *out, Index out_row) {
  sum_rows((RowSums){matrix->offsets + rows.start, matrix->indices, matrix->values, x, width, out, out_row,
                     rows.end - rows.start, width, false, matrix->entries});
}
