// Readers for index arrays. Every index is checked on every call, before it is used.

typedef struct {
  const int32_t *indices;
  Index length;
  uint32_t shift, bound;
  bool *outside;
} IndexCheck;

static void check_indices_task(const void *context, int task, int tasks, int thread) {
  const IndexCheck *job = context;
  const Range range = share(job->length, 16, task, tasks);
  uint32_t largest = 0;
  for (Index at = range.start; at < range.end; at++) {
    const uint32_t shifted = (uint32_t)job->indices[at] + job->shift;
    largest = shifted > largest ? shifted : largest;
  }
  job->outside[task] = range.end > range.start && largest >= job->bound;
}

// An array of integers, each at least `least` (0 or -1) and below `end`.
static const int32_t *take_indices(Call *call, Index length, int least, Index end) {
  const int32_t *indices = take_integers(call, length);
  if (call->error) return NULL;
  bool outside[MAX_TASKS];
  const int tasks = task_count(length / 4);
  const IndexCheck job = {indices, length, (uint32_t)-least, (uint32_t)(end - least), outside};
  host_parallel(call, check_indices_task, &job, tasks);
  for (int task = 0; task < tasks; task++) {
    if (outside[task]) refuse(call, "an index is out of range");
  }
  return indices;
}

static const int32_t *take_offsets(Call *call, Index rows) {
  const int32_t *offsets = take_integers(call, (int64_t)rows + 1);
  if (call->error) return NULL;
  int disordered = offsets[0] != 0;
  for (Index row = 0; row < rows; row++) disordered |= offsets[row + 1] < offsets[row];
  if (disordered) refuse(call, "row offsets must start at 0 and never decrease");
  return offsets;
}

// Arguments: offsets, indices.
static Csr take_pattern(Call *call, Index rows, Index columns) {
  Csr matrix = {rows, columns, 0, take_offsets(call, rows), NULL, NULL};
  if (call->error) return matrix;
  matrix.entries = matrix.offsets[rows];
  matrix.indices = take_indices(call, matrix.entries, 0, columns);
  return matrix;
}

// Arguments: offsets, indices, values.
static Csr take_csr(Call *call, Index rows, Index columns) {
  Csr matrix = take_pattern(call, rows, columns);
  matrix.values = take_floats(call, matrix.entries);
  return matrix;
}

// For a kernel that reads some rows only, and checks their offsets and indices itself.
// Arguments: entries, offsets, indices, values.
static Csr take_unchecked_csr(Call *call, Index rows, Index columns) {
  Csr matrix = {.rows = rows, .columns = columns, .entries = take_size(call)};
  matrix.offsets = take_integers(call, (int64_t)rows + 1);
  if (!call->error && (matrix.offsets[0] != 0 || matrix.offsets[rows] != matrix.entries)) refuse(call, "row offsets must span the entries");
  matrix.indices = take_integers(call, matrix.entries);
  matrix.values = take_floats(call, matrix.entries);
  return matrix;
}
