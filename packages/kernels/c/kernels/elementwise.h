// Kernels that pass over a matrix once: a finish alone, its gradient, and arithmetic.

typedef struct {
  Index rows, width;
  const float *x;
  Finish finish;
  float *y;
} FinishJob;

static void finish_task(const void *context, int task, int tasks, int thread) {
  const FinishJob *job = context;
  finish_rows(job->finish, job->x, job->y, share(job->rows, 1, task, tasks), job->width);
}

// Arguments: rows, width, X, finish, Y.
static void finish_matrix(Call *call) {
  FinishJob job;
  job.rows = take_size(call);
  job.width = take_size(call);
  const int64_t size = (int64_t)job.rows * job.width;
  job.x = take_floats(call, size);
  job.finish = take_finish(call, job.rows, job.width);
  job.y = take_output(call, size);
  if (accepted(call)) host_parallel(call, finish_task, &job, task_count(size));
}

typedef struct {
  Index rows, width;
  const float *dy, *y;
  Dropout dropout;
  float *dz;
  Partials bias;
} FinishGradientJob;

static void finish_gradient_task(const void *context, int task, int tasks, int thread) {
  const FinishGradientJob job = *(const FinishGradientJob *)context;
  SUM_COLUMNS(share(job.rows, 1, task, tasks), job.width, zeroed_partial(&job.bias, task), 1, {
    const Vec dy = load(job.dy + at, lanes);
    // After a ReLU, a positive output shows that the entry was both active and kept.
    const Vec dz = job.y ? where(load(job.y + at, lanes) > 0.0f, dy * job.dropout.scale) : drop(job.dropout, dy, at);
    if (job.dz) store(job.dz + at, dz, lanes);
    sums[0] += dz;
  })
}

// Arguments: rows, width, dY, Y if there was a ReLU or else null, rate, seed, dZ or null, the bias's gradient.
static void finish_gradient(Call *call) {
  FinishGradientJob job;
  job.rows = take_size(call);
  job.width = take_size(call);
  const int64_t size = (int64_t)job.rows * job.width;
  job.dy = take_floats(call, size);
  job.y = take_absent(call) ? NULL : take_floats(call, size);
  job.dropout = take_dropout(call);
  job.dz = take_absent(call) ? NULL : take_output(call, size);
  job.bias = (Partials){NULL, job.width, task_count(size), take_output(call, job.width)};
  if (!accepted(call) || !(job.bias.parts = scratch(call, job.bias.count * padded(job.width)))) return;
  host_parallel(call, finish_gradient_task, &job, job.bias.count);
  total_partials(call, &job.bias);
}

enum { ADD, SUBTRACT, MULTIPLY_ENTRIES };

typedef struct {
  Index operation, length, period;
  const float *a, *b;
  float *y;
} ArithmeticJob;

static void arithmetic_task(const void *context, int task, int tasks, int thread) {
  const ArithmeticJob job = *(const ArithmeticJob *)context;
  const Range range = share(job.length, 16, task, tasks);
  const bool scalar = job.period == 1;
  for (Index start = range.start, run; start < range.end; start += run) {
    const Index phase = start % job.period;
    run = scalar ? range.end - start : smaller(job.period - phase, range.end - start);
    FOR_VECTORS(at, run, {
      const Vec a = load(job.a + start + at, lanes), b = scalar ? splat(job.b[0]) : load(job.b + phase + at, lanes);
      store(job.y + start + at, job.operation == ADD ? a + b : job.operation == SUBTRACT ? a - b : a * b, lanes);
    })
  }
}

// y[i] = a[i] op b[i mod period]. Arguments: operation, length, period, a, b, y.
static void arithmetic(Call *call) {
  ArithmeticJob job;
  job.operation = take_integer(call, ADD, MULTIPLY_ENTRIES);
  job.length = take_size(call);
  job.period = take_integer(call, 1, job.length);
  job.a = take_floats(call, job.length);
  job.b = take_floats(call, job.period);
  job.y = take_output(call, job.length);
  if (accepted(call)) host_parallel(call, arithmetic_task, &job, task_count(job.length));
}
