// Y = finish(gain * (X - mean) / sqrt(variance + epsilon)), with moments by row (layer) or by column (batch).

typedef struct {
  Index rows, width;
  const float *x, *gain;
  float epsilon;
  const float *mean, *variance;
  Finish finish;
  const float *dz;
  float *out;
  Partials sums;
} NormJob;

// Arguments: rows, width, X, gain, epsilon.
static NormJob take_norm(Call *call) {
  NormJob job = {0};
  job.rows = take_size(call);
  job.width = take_size(call);
  job.x = take_floats(call, (int64_t)job.rows * job.width);
  job.gain = take_floats(call, job.width);
  job.epsilon = (float)take_number(call, 1e-30, 1);
  return job;
}

INLINE int64_t norm_size(const NormJob *job) { return (int64_t)job->rows * job->width; }

// Runs a task that adds up `length` column sums, and leaves their totals in job->sums.total.
static bool sum_columns(Call *call, NormJob *job, Task task, int64_t length) {
  const int tasks = task_count(norm_size(job));
  float *space = scratch(call, (tasks + 1) * padded(length));
  if (!space) return false;
  job->sums = (Partials){space + padded(length), (Index)length, tasks, space};
  host_parallel(call, task, job, tasks);
  total_partials(call, &job->sums);
  return true;
}

typedef struct {
  float mean, inverse_deviation;
} Moments;

INLINE Moments row_moments(const float *x, Index width, float epsilon) {
  Vec sum = {0}, squares = {0};
  EACH_VECTOR(at, width) sum += load(x + at, lanes);
  const float mean = lane_sum(sum) / (float)width;
  EACH_VECTOR(at, width) {
    const Vec centred = where(first_lanes(lanes), load(x + at, lanes) - mean);
    squares += centred * centred;
  }
  return (Moments){mean, 1 / __builtin_sqrtf(lane_sum(squares) / (float)width + epsilon)};
}

// A block's moments are taken first: their long chains of dependent steps then overlap.
INLINE void block_moments(const NormJob *job, Range block, Moments *moments) {
  for (Index row = block.start; row < block.end; row++) {
    moments[row - block.start] = row_moments(job->x + row * job->width, job->width, job->epsilon);
  }
}

static void layer_norm_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  const Range rows = share(job.rows, 1, task, tasks);
  Moments moments[BLOCK_ROWS];
  EACH_BLOCK(block, rows) {
    block_moments(&job, block, moments);
    for (Index row = block.start; row < block.end; row++) {
      const Moments own = moments[row - block.start];
      EACH_VECTOR(column, job.width) {
        const Index at = row * job.width + column;
        const Vec z = (load(job.x + at, lanes) - own.mean) * own.inverse_deviation * load(job.gain + column, lanes);
        store(job.out + at, finished(&job.finish, z, at, column, lanes), lanes);
      }
    }
  }
}

// Arguments: rows, width, X, gain, epsilon, finish, Y.
static void layer_norm(Call *call) {
  NormJob job = take_norm(call);
  job.finish = take_finish(call, job.rows, job.width);
  job.out = take_output(call, norm_size(&job));
  if (accepted(call)) host_parallel(call, layer_norm_task, &job, task_count(norm_size(&job)));
}

// With u the standardised row and g = gain * dz: dx = (g - mean(g) - u mean(g u)) / deviation.
static void layer_norm_gradient_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  const Range rows = share(job.rows, 1, task, tasks);
  float *gain_gradient = zeroed_partial(&job.sums, task);
  Moments moments[BLOCK_ROWS];
  EACH_BLOCK(block, rows) {
    block_moments(&job, block, moments);
    for (Index row = block.start; row < block.end; row++) {
      const Moments own = moments[row - block.start];
      const float *x = job.x + row * job.width, *dz = job.dz + row * job.width;
      Vec sum = {0}, aligned = {0};
      EACH_VECTOR(at, job.width) {
        const Vec u = (load(x + at, lanes) - own.mean) * own.inverse_deviation;
        const Vec d = load(dz + at, lanes), g = d * load(job.gain + at, lanes);
        add_to(gain_gradient + at, d * u, lanes);
        sum += g;
        aligned += g * u;
      }
      const float mean_g = lane_sum(sum) / (float)job.width, mean_gu = lane_sum(aligned) / (float)job.width;
      EACH_VECTOR(at, job.width) {
        const Vec u = (load(x + at, lanes) - own.mean) * own.inverse_deviation;
        const Vec g = load(dz + at, lanes) * load(job.gain + at, lanes);
        store(job.out + row * job.width + at, (g - mean_g - u * mean_gu) * own.inverse_deviation, lanes);
      }
    }
  }
}

// Arguments: rows, width, X, gain, epsilon, dZ, dX, the gain's gradient.
static void layer_norm_gradient(Call *call) {
  NormJob job = take_norm(call);
  job.dz = take_floats(call, norm_size(&job));
  job.out = take_output(call, norm_size(&job));
  float *gain_gradient = take_output(call, job.width);
  if (!accepted(call) || !sum_columns(call, &job, layer_norm_gradient_task, job.width)) return;
  for (Index column = 0; column < job.width; column++) gain_gradient[column] = job.sums.total[column];
}

// Sums each column's entries or, once the means are known, their squared distances from the mean.
static void column_moments_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  const Range rows = share(job.rows, 1, task, tasks);
  float *sums = zeroed_partial(&job.sums, task);
  EACH_BLOCK(block, rows) {
    EACH_VECTOR(column, job.width) {
      Vec sum = {0};
      const Vec mean = job.mean ? load(job.mean + column, lanes) : sum;
      for (Index row = block.start; row < block.end; row++) {
        const Vec centred = load(job.x + row * job.width + column, lanes) - mean;
        sum += job.mean ? centred * centred : centred;
      }
      add_to(sums + column, sum, lanes);
    }
  }
}

// Arguments: rows, width, X, means, variances.
static void column_moments(Call *call) {
  NormJob job = {0};
  job.rows = take_size(call);
  if (job.rows == 0) refuse(call, "moments need at least one row");
  job.width = take_size(call);
  job.x = take_floats(call, norm_size(&job));
  float *moments[2];
  for (int pass = 0; pass < 2; pass++) moments[pass] = take_output(call, job.width);
  if (!accepted(call)) return;
  for (int pass = 0; pass < 2 && sum_columns(call, &job, column_moments_task, job.width); pass++) {
    for (Index column = 0; column < job.width; column++) moments[pass][column] = job.sums.total[column] / (float)job.rows;
    job.mean = moments[0];
  }
}

// Arguments: those of take_norm, then means and variances.
static NormJob take_batch_norm(Call *call) {
  NormJob job = take_norm(call);
  job.mean = take_floats(call, job.width);
  job.variance = take_floats(call, job.width);
  return job;
}

// Steps over the task's entries: `u` holds the standardised ones at position `at`, in the columns from `column` on.
#define EACH_COLUMN_ENTRY(job, ...)                                                                  \
  const Range rows = share(job.rows, 1, task, tasks);                                                \
  EACH_BLOCK(block, rows) EACH_VECTOR(column, job.width) {                                           \
    const Vec mean = load(job.mean + column, lanes);                                                 \
    const Vec inverse_deviation = 1.0f / square_root(load(job.variance + column, lanes) + job.epsilon); \
    for (Index row = block.start; row < block.end; row++) {                                          \
      const Index at = row * job.width + column;                                                     \
      const Vec u = (load(job.x + at, lanes) - mean) * inverse_deviation;                            \
      __VA_ARGS__                                                                                    \
    }                                                                                                \
  }

static void batch_norm_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  EACH_COLUMN_ENTRY(job, {
    store(job.out + at, finished(&job.finish, u * load(job.gain + column, lanes), at, column, lanes), lanes);
  })
}

// Arguments: rows, width, X, gain, epsilon, means, variances, finish, Y.
static void batch_norm(Call *call) {
  NormJob job = take_batch_norm(call);
  job.finish = take_finish(call, job.rows, job.width);
  job.out = take_output(call, norm_size(&job));
  if (accepted(call)) host_parallel(call, batch_norm_task, &job, task_count(norm_size(&job)));
}

// The column sums of dz u, then those of dz.
static void batch_norm_sums_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  float *sums = zeroed_partial(&job.sums, task);
  EACH_COLUMN_ENTRY(job, {
    add_to(sums + column, load(job.dz + at, lanes) * u, lanes);
    add_to(sums + job.width + column, load(job.dz + at, lanes), lanes);
  })
}

// dx = gain (dz - mean(dz) - u mean(dz u)) / deviation, with the two means in job.sums.total.
static void batch_norm_gradient_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  EACH_COLUMN_ENTRY(job, {
    const Vec through_moments = load(job.sums.total + job.width + column, lanes) + u * load(job.sums.total + column, lanes);
    store(job.out + at, (load(job.dz + at, lanes) - through_moments) * load(job.gain + column, lanes) * inverse_deviation, lanes);
  })
}

// Arguments: rows, width, X, gain, epsilon, means, variances, the moments are X's own, dZ, dX, the gain's gradient.
static void batch_norm_gradient(Call *call) {
  NormJob job = take_batch_norm(call);
  const bool own_moments = take_flag(call);
  job.dz = take_floats(call, norm_size(&job));
  job.out = take_output(call, norm_size(&job));
  float *gain_gradient = take_output(call, job.width);
  if (!accepted(call) || !sum_columns(call, &job, batch_norm_sums_task, 2 * (int64_t)job.width)) return;
  float *totals = job.sums.total;
  for (Index column = 0; column < job.width; column++) gain_gradient[column] = totals[column];
  for (Index at = 0; at < job.sums.length; at++) totals[at] = own_moments ? totals[at] / (float)job.rows : 0;
  host_parallel(call, batch_norm_gradient_task, &job, job.sums.count);
}
