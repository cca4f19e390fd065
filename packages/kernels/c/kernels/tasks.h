// Cutting work into tasks. The cuts depend on the shapes alone, so results do not depend on the number of threads.

typedef struct {
  Index start, end;
} Range;

// `work` counts entries touched. A task should outlast the cost of handing it to another thread.
INLINE int task_count(int64_t work) {
  const int64_t wanted = work / 16384;
  int tasks = 1;
  while (tasks < MAX_TASKS && 2 * tasks <= wanted) tasks *= 2;
  return tasks;
}

// Task `task`'s share of 0..length, cut at multiples of `step`.
INLINE Range share(Index length, Index step, int task, int tasks) {
  const int64_t steps = ((int64_t)length + step - 1) / step;
  return (Range){smaller(length, (Index)(steps * task / tasks * step)),
                 smaller(length, (Index)(steps * (task + 1) / tasks * step))};
}

// The first row with at least `cost` before it, where an entry costs 1 and a row costs `row_cost`.
static Index row_at_cost(const Csr *matrix, int64_t row_cost, int64_t cost) {
  Index low = 0, high = matrix->rows;
  while (low < high) {
    const Index middle = low + (high - low) / 2;
    if (matrix->offsets[middle] + row_cost * middle < cost) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Task `task`'s rows of a sparse matrix, balanced by entries.
static Range share_rows(const Csr *matrix, int64_t row_cost, int task, int tasks) {
  const int64_t total = matrix->entries + row_cost * matrix->rows;
  return (Range){row_at_cost(matrix, row_cost, total * task / tasks),
                 row_at_cost(matrix, row_cost, total * (task + 1) / tasks)};
}

// A length rounded up to whole cache lines, so that threads' scratch areas share none.
INLINE int64_t padded(int64_t floats) { return (floats + 15) & ~(int64_t)15; }

// One partial sum of `length` entries for each task, `padded(length)` apart.
typedef struct {
  float *parts;
  Index length;
  int count;
  float *total;
} Partials;

INLINE float *partial(const Partials *partials, int task) { return partials->parts + task * padded(partials->length); }

static float *zeroed_partial(const Partials *partials, int task) {
  fill_zero(partial(partials, task), partials->length);
  return partial(partials, task);
}

static void total_task(const void *context, int task, int tasks, int thread) {
  const Partials *partials = context;
  const Range range = share(partials->length, 16, task, tasks);
  EACH_VECTOR(at, range.end - range.start) {
    Vec sum = {0};
    for (int part = 0; part < partials->count; part++) sum += load(partial(partials, part) + range.start + at, lanes);
    store(partials->total + range.start + at, sum, lanes);
  }
}

static void total_partials(Call *call, const Partials *partials) {
  host_parallel(call, total_task, partials, task_count((int64_t)partials->length * partials->count));
}
