// Loops over a matrix in the order of memory, which the processor fetches ahead.

// Rows that are multiplied and finished together: a multiple of every tile's height.
enum { BLOCK_ROWS = 48 };

// Steps the range `run` over `whole`, `length` at a time.
#define EACH_RUN(run, whole, length) \
  for (Range run = {(whole).start, 0}; run.end = smaller((whole).end, run.start + (length)), run.start < run.end; run.start = run.end)
#define EACH_BLOCK(block, rows) EACH_RUN(block, rows, BLOCK_ROWS)

// As EACH_VECTOR, for hot loops: the body is compiled once for whole vectors, with no test of `lanes`, and once for the last.
#define FOR_VECTORS(at, length, ...)                \
  {                                                 \
    Index at = 0;                                   \
    for (; at + LANES <= (length); at += LANES) {   \
      const Index lanes = LANES;                    \
      __VA_ARGS__                                   \
    }                                               \
    const Index lanes = (length) - at;              \
    if (lanes > 0) {                                \
      __VA_ARGS__                                   \
    }                                               \
  }

// The body sees the `lanes` entries at position `at`, in the columns from `column` on.
#define FOR_ENTRIES(rows, width, ...)                                      \
  {                                                                        \
    const Range all_rows = rows;                                           \
    for (Index row = all_rows.start; row < all_rows.end; row++) {          \
      FOR_VECTORS(column, width, const Index at = row * (width) + column; __VA_ARGS__) \
    }                                                                      \
  }

enum { STRIP = 256 };

// The same, and the body adds to the `count` vectors `sums`. Their totals by column are added to `totals`, [count, width],
// a block at a time, so that a long sum keeps its digits.
#define SUM_COLUMNS(rows, width, totals, count, ...)                                                  \
  {                                                                                                   \
    const Range all_rows = rows, all_columns = {0, width};                                            \
    float *all_sums = totals;                                                                         \
    EACH_BLOCK(block, all_rows) EACH_RUN(strip, all_columns, STRIP) {                                 \
      Vec own[STRIP / LANES][count];                                                                  \
      const Index length = strip.end - strip.start;                                                   \
      fill_zero((float *)own, (length + LANES - 1) / LANES * LANES * count);                          \
      for (Index row = block.start; row < block.end; row++) {                                         \
        FOR_VECTORS(offset, length, const Index column = strip.start + offset, at = row * (width) + column; \
                    Vec *sums = own[(size_t)offset / LANES]; __VA_ARGS__)                             \
      }                                                                                               \
      EACH_VECTOR(offset, length) for (int sum = 0; sum < count; sum++) {                             \
        add_to(all_sums + sum * (width) + strip.start + offset, own[offset / LANES][sum], lanes);     \
      }                                                                                               \
    }                                                                                                 \
  }
