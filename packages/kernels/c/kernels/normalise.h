// Y = skip + dropout(relu(gain * (X - mean) / sqrt(variance + epsilon) + bias)), with moments by row (layer) or by column
// (batch). The skip takes the addend's place in the finish. The gradient makes the masks again, and so needs no Y.

typedef struct {
  Index rows, width;
  const float *x, *gain;
  float epsilon;
  Finish finish;
  // For columns: the means, and one over the deviations.
  const float *mean, *variance, *inverse;
  const float *dy;
  float *out;
  // The column sums of dz u and of dz, where u is the standardised entry and z = gain u + bias.
  Partials sums;
} NormJob;

// Arguments: rows, width, X, gain, epsilon, finish.
static NormJob take_norm(Call *call) {
  NormJob job = {0};
  job.rows = take_size(call);
  job.width = take_size(call);
  job.x = take_floats(call, (int64_t)job.rows * job.width);
  job.gain = take_floats(call, job.width);
  job.epsilon = (float)take_number(call, 1e-30, 1);
  job.finish = take_finish(call, job.rows, job.width);
  return job;
}

INLINE int64_t norm_size(const NormJob *job) { return (int64_t)job->rows * job->width; }

// Makes room for two sums for each column, and returns `width` more floats.
static float *norm_scratch(Call *call, NormJob *job) {
  const int tasks = task_count(norm_size(job));
  const int64_t length = padded(2 * (int64_t)job->width);
  float *space = scratch(call, (tasks + 2) * length);
  if (space) job->sums = (Partials){space + 2 * length, 2 * job->width, tasks, space + length};
  return space;
}

static void sum_columns(Call *call, const NormJob *job, Task task) {
  host_parallel(call, task, job, job->sums.count);
  total_partials(call, &job->sums);
}

INLINE Vec scaled(const NormJob *job, Vec u, Index column, Index lanes) {
  return u * load(job->gain + column, lanes) + (job->finish.bias ? load(job->finish.bias + column, lanes) : (Vec){0});
}

INLINE void store_normalised(const NormJob *job, Vec u, Index at, Index column, Index lanes) {
  const Vec z = scaled(job, u, column, lanes), y = drop(job->finish.dropout, job->finish.relu ? relu(z) : z, at);
  store(job->out + at, job->finish.addend ? y + load(job->finish.addend + at, lanes) : y, lanes);
}

INLINE Vec inner_gradient(const NormJob *job, Vec u, Index at, Index column, Index lanes) {
  const Vec dz = drop(job->finish.dropout, load(job->dy + at, lanes), at);
  return job->finish.relu ? where(scaled(job, u, column, lanes) > 0.0f, dz) : dz;
}

// Arguments: dY, dX, and the gradients of the gain and the bias, which are returned.
static void take_norm_gradients(Call *call, NormJob *job, float *gradients[2]) {
  job->dy = take_floats(call, norm_size(job));
  job->out = take_output(call, norm_size(job));
  for (int at = 0; at < 2; at++) gradients[at] = take_output(call, job->width);
}

static void copy_sums(const NormJob *job, float *const to[2]) {
  for (int at = 0; at < 2; at++) copy(to[at], job->sums.total + at * job->width, job->width);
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
      FOR_VECTORS(column, job.width, {
        const Index at = row * job.width + column;
        store_normalised(&job, (load(job.x + at, lanes) - own.mean) * own.inverse_deviation, at, column, lanes);
      })
    }
  }
}

// Arguments: those of take_norm, Y.
static void layer_norm(Call *call) {
  NormJob job = take_norm(call);
  job.out = take_output(call, norm_size(&job));
  if (accepted(call)) host_parallel(call, layer_norm_task, &job, task_count(norm_size(&job)));
}

// With g = gain * dz: dx = (g - mean(g) - u mean(g u)) / deviation.
static void layer_norm_gradient_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  const Range rows = share(job.rows, 1, task, tasks);
  float *sums = zeroed_partial(&job.sums, task);
  Moments moments[BLOCK_ROWS];
  EACH_BLOCK(block, rows) {
    block_moments(&job, block, moments);
    for (Index row = block.start; row < block.end; row++) {
      const Moments own = moments[row - block.start];
      const Index first = row * job.width;
      Vec sum = {0}, aligned = {0};
      FOR_VECTORS(column, job.width, {
        const Vec u = (load(job.x + first + column, lanes) - own.mean) * own.inverse_deviation;
        const Vec dz = inner_gradient(&job, u, first + column, column, lanes), g = dz * load(job.gain + column, lanes);
        add_to(sums + column, dz * u, lanes);
        add_to(sums + job.width + column, dz, lanes);
        store(job.out + first + column, g, lanes);
        sum += g;
        aligned += g * u;
      })
      const float mean_g = lane_sum(sum) / (float)job.width, mean_gu = lane_sum(aligned) / (float)job.width;
      FOR_VECTORS(column, job.width, {
        const Vec u = (load(job.x + first + column, lanes) - own.mean) * own.inverse_deviation;
        store(job.out + first + column, (load(job.out + first + column, lanes) - mean_g - u * mean_gu) * own.inverse_deviation, lanes);
      })
    }
  }
}

// Arguments: those of take_norm, and of take_norm_gradients.
static void layer_norm_gradient(Call *call) {
  NormJob job = take_norm(call);
  float *gradients[2];
  take_norm_gradients(call, &job, gradients);
  if (!accepted(call) || !norm_scratch(call, &job)) return;
  sum_columns(call, &job, layer_norm_gradient_task);
  copy_sums(&job, gradients);
}
