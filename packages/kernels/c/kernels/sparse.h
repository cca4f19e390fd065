// Y = finish(dropout(S) X) for a CSR matrix S: sums over neighbours, and products with sparse features.

typedef struct {
  Csr matrix;
  const float *x;
  Index width;
  Dropout entry_dropout;
  // Entry (r, c) has the dropout position r * row_step + c * column_step: that of the same entry of a dense matrix.
  uint32_t row_step, column_step;
  Finish finish;
  float *y;
} SparseJob;

enum { KEPT_CHUNK = 512 };

#if LANES == 8
// For each mask of 8 bits, the numbers of its set bits, one in each nibble from the lowest.
#define KEPT_LANE(mask, lane) (((mask) >> lane & 1u) * lane << 4 * __builtin_popcount((mask) & ((1 << lane) - 1)))
#define KEPT_1(m) (KEPT_LANE(m, 1) | KEPT_LANE(m, 2) | KEPT_LANE(m, 3) | KEPT_LANE(m, 4) | KEPT_LANE(m, 5) | KEPT_LANE(m, 6) | KEPT_LANE(m, 7))
#define KEPT_4(m) KEPT_1(m), KEPT_1(m + 1), KEPT_1(m + 2), KEPT_1(m + 3)
#define KEPT_16(m) KEPT_4(m), KEPT_4(m + 4), KEPT_4(m + 8), KEPT_4(m + 12)
#define KEPT_64(m) KEPT_16(m), KEPT_16(m + 16), KEPT_16(m + 32), KEPT_16(m + 48)
static const uint32_t KEPT_LANES[256] = {KEPT_64(0), KEPT_64(64), KEPT_64(128), KEPT_64(192)};
#endif

// Copies the entries of `entries` that dropout keeps, scaled, and returns their number.
INLINE int32_t keep_entries(const SparseJob *job, Index row, Range entries, int32_t *indices, float *values) {
  int32_t count = 0;
  EACH_VECTOR(at, entries.end - entries.start) {
    const Bits columns = (Bits)load(job->matrix.indices + entries.start + at, lanes);
    const Vec scaled = load(job->matrix.values + entries.start + at, lanes) * job->entry_dropout.scale;
    const Mask kept = kept_at(job->entry_dropout, columns * job->column_step + (uint32_t)row * job->row_step) & first_lanes(lanes);
#if LANES == 16
    const __mmask16 chosen = _mm512_movepi32_mask((__m512i)kept);
    _mm512_storeu_si512(indices + count, _mm512_maskz_compress_epi32(chosen, (__m512i)columns));
    _mm512_storeu_ps(values + count, _mm512_maskz_compress_ps(chosen, (__m512)scaled));
    count += __builtin_popcount(chosen);
#elif LANES == 8
    const int chosen = _mm256_movemask_ps((__m256)kept);
    const __m256i order = (__m256i)(((Bits){0} + KEPT_LANES[chosen]) >> (Bits)(4 * lane_numbers()));
    _mm256_storeu_si256((__m256i *)(indices + count), _mm256_permutevar8x32_epi32((__m256i)columns, order));
    _mm256_storeu_ps(values + count, _mm256_permutevar8x32_ps((__m256)scaled, order));
    count += __builtin_popcount((unsigned)chosen);
#else
    UNROLLED for (int lane = 0; lane < LANES; lane++) {
      indices[count] = (int32_t)columns[lane];
      values[count] = scaled[lane];
      count -= kept[lane];
    }
#endif
  }
  return count;
}

static void sum_kept_entries(const SparseJob *job, Index row) {
  int32_t indices[KEPT_CHUNK + LANES];
  float values[KEPT_CHUNK + LANES];
  const Index first = job->matrix.offsets[row], end = job->matrix.offsets[row + 1];
  Index start = first;
  do {
    const Range chunk = {start, start + smaller(KEPT_CHUNK, end - start)};
    const int32_t offsets[2] = {0, keep_entries(job, row, chunk, indices, values)};
    sum_rows((RowSums){offsets, indices, values, job->x, job->width, job->y + row * job->width, 0, 1, job->width, start > first, offsets[1]});
    start = chunk.end;
  } while (start < end);
}

// Long rows, as those of transposed features, go in parts. Columns ascend, so the same part of each reads about the same
// rows of X, few enough to stay in the cache.
INLINE Index row_parts(const SparseJob *job) {
  const int64_t parts = (int64_t)job->matrix.columns * job->width / (16 * 1024);
  return parts >= 8 && job->matrix.entries >= 48 * parts * job->matrix.rows ? (Index)parts : 1;
}

static void sum_in_parts(const SparseJob *job, Range block, Index parts) {
  for (Index part = 0; part < parts; part++) {
    for (Index row = block.start; row < block.end; row++) {
      const int32_t first = job->matrix.offsets[row];
      const Range own = share(job->matrix.offsets[row + 1] - first, 16, (int)part, (int)parts);
      // The processor cannot follow so many rows' entries at once.
      const Index next = row + 1 < block.end ? row + 1 : block.start, next_first = job->matrix.offsets[next];
      const Range coming = share(job->matrix.offsets[next + 1] - next_first, 16, (int)part + (next <= row && part + 1 < parts), (int)parts);
      prefetch(job->matrix.values + next_first + coming.start, coming.end - coming.start);
      prefetch((const float *)job->matrix.indices + next_first + coming.start, coming.end - coming.start);
      const int32_t offsets[2] = {first + (int32_t)own.start, first + (int32_t)own.end};
      sum_rows((RowSums){offsets, job->matrix.indices, job->matrix.values, job->x, job->width, job->y + row * job->width, 0, 1, job->width, part > 0, 0});
    }
  }
}

static void sparse_task(const void *context, int task, int tasks, int thread) {
  const SparseJob *job = context;
  const Range rows = share_rows(&job->matrix, 4, task, tasks);
  const Index parts = row_parts(job);
  EACH_BLOCK(block, rows) {
    if (job->entry_dropout.threshold) for (Index row = block.start; row < block.end; row++) sum_kept_entries(job, row);
    else if (parts > 1) sum_in_parts(job, block, parts);
    else sum_neighbours(&job->matrix, block, job->x, job->width, job->y + block.start * job->width, job->width);
    finish_rows(job->finish, job->y, job->y, block, job->width);
  }
}

INLINE int sparse_task_count(const Csr *matrix, Index width) {
  return task_count(((int64_t)matrix->entries + matrix->rows) * (width / 4 + 4));
}

// Arguments: rows, columns, width, S, rate and seed for S's entries, S is a transpose, X, finish, Y.
static void sparse_product(Call *call) {
  SparseJob job;
  const Index rows = take_size(call), columns = take_size(call);
  job.width = take_size(call);
  job.matrix = take_csr(call, rows, columns);
  job.entry_dropout = take_dropout(call);
  const bool transposed = take_flag(call);
  job.row_step = transposed ? 1 : (uint32_t)columns;
  job.column_step = transposed ? (uint32_t)rows : 1;
  job.x = take_floats(call, (int64_t)columns * job.width);
  job.finish = take_finish(call, rows, job.width);
  job.y = take_output(call, (int64_t)rows * job.width);
  if (accepted(call)) host_parallel(call, sparse_task, &job, sparse_task_count(&job.matrix, job.width));
}
