// What attention is made of: numbers for four heads at once, and sums of rows in which each head has its own weights.

enum { QUAD = 4, QUADS = LANES / QUAD };

typedef float Quad __attribute__((vector_size(4 * QUAD)));

// QUADS edges, each with a number for every head of a group.
typedef union {
  Vec all;
  Quad edges[QUADS];
} Quads;

INLINE Vec repeated(Quad quad) {
  Quads result;
  UNROLLED for (int at = 0; at < QUADS; at++) result.edges[at] = quad;
  return result.all;
}

// table[stride * indices[e]] for the first QUADS of `count` edges. If there are fewer, the last one repeats.
INLINE Vec gathered(const Quad *table, Index stride, const int32_t *indices, Index count) {
  Quads result;
  UNROLLED for (int at = 0; at < QUADS; at++) result.edges[at] = table[stride * indices[smaller(at, count - 1)]];
  return result.all;
}

INLINE Quad edge_sum(Vec x) {
  Quads parts = {x};
  UNROLLED for (int at = 1; at < QUADS; at++) parts.edges[0] += parts.edges[at];
  return parts.edges[0];
}

INLINE Quad larger_quad(Quad a, Quad b) { return (Quad)(((a > b) & (__typeof__(a > b))a) | (~(a > b) & (__typeof__(a > b))b)); }

// The dot product of each of a group's `heads` heads; zero for the rest.
INLINE Quad head_dots(const float *a, const float *b, Index heads, Index head_width) {
  Vec sums[QUAD] = {0};
  EACH_VECTOR(at, head_width) {
    UNROLLED for (int head = 0; head < QUAD; head++) {
      if (head < heads) sums[head] += load(a + head * head_width + at, lanes) * load(b + head * head_width + at, lanes);
    }
  }
  const Quad p = edge_sum(sums[0]), q = edge_sum(sums[1]), r = edge_sum(sums[2]), s = edge_sum(sums[3]);
  const Quad pq = (Quad){p[0], q[0], p[1], q[1]} + (Quad){p[2], q[2], p[3], q[3]};
  const Quad rs = (Quad){r[0], s[0], r[1], s[1]} + (Quad){r[2], s[2], r[3], s[3]};
  return (Quad){pq[0], pq[1], rs[0], rs[1]} + (Quad){pq[2], pq[3], rs[2], rs[3]};
}

// For one or two sets of weights: out[set][r] = sum over the entries e of row r of weights[set][e][head] * x[indices[e]].
// x and out start at the group's first column, and the weights at the first row's first entry.
typedef struct {
  const int32_t *offsets, *indices;
  Index rows, width, heads, head_width;
  const float *x, *weights[2];
  float *out[2];
} HeadSums;

// `together` heads from `head` on, and one panel of each.
INLINE void sum_head_panel(const HeadSums *shared, const int sets, Index head, const int together, Index column, const int vectors, Index last) {
  const HeadSums s = *shared;
  const Index first = head * s.head_width + column;
  const int32_t *indices = s.indices + s.offsets[0];
  const Index entries = s.offsets[s.rows] - s.offsets[0];
  Index entry = 0;
  for (Index row = 0; row < s.rows; row++) {
    Vec sums[2][QUAD][4] = {0};
    for (const Index end = s.offsets[row + 1] - s.offsets[0]; entry < end; entry++) {
      const float *x = s.x + indices[entry] * s.width + first;
      if (entry + FETCH_DISTANCE < entries) {
        UNROLLED for (int h = 0; h < together; h++) prefetch(s.x + indices[entry + FETCH_DISTANCE] * s.width + first + h * s.head_width, vectors * LANES);
      }
      UNROLLED for (int h = 0; h < together; h++) UNROLLED for (int v = 0; v < vectors; v++) {
        const Vec value = load(x + h * s.head_width + v * LANES, v + 1 < vectors ? LANES : last);
        UNROLLED for (int set = 0; set < sets; set++) sums[set][h][v] += s.weights[set][QUAD * entry + head + h] * value;
      }
    }
    UNROLLED for (int set = 0; set < sets; set++) UNROLLED for (int h = 0; h < together; h++) UNROLLED for (int v = 0; v < vectors; v++) {
      store(s.out[set] + row * s.width + first + h * s.head_width + v * LANES, sums[set][h][v], v + 1 < vectors ? LANES : last);
    }
  }
}

// At most eight vectors of sums at a time, which stay in registers.
INLINE void sum_head_run(const HeadSums *s, const int sets, Index head, const int together) {
  const int most = together > 1 ? 2 : 4;
  for (Index column = 0; column < s->head_width; column += most * LANES) {
    const Index width = smaller(most * LANES, s->head_width - column);
#define SUM_HEADS(vectors, last) sum_head_panel(s, sets, head, together, column, vectors, last)
    FOR_PANEL_WIDTH(most, width, SUM_HEADS);
  }
}

INLINE void sum_head_sets(const HeadSums *s, const int sets) {
  Index head = 0;
  for (; head + QUAD / sets <= s->heads; head += QUAD / sets) sum_head_run(s, sets, head, QUAD / sets);
  for (; head < s->heads; head++) sum_head_run(s, sets, head, 1);
}

static void sum_heads(HeadSums s) {
  if (s.out[1]) sum_head_sets(&s, 2);
  else sum_head_sets(&s, 1);
}
