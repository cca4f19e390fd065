// The normalisation of normalise.h with the moments of columns.

// Sums the squares of each column's distances from job.mean, and the distances.
static void column_moments_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  SUM_COLUMNS(share(job.rows, 1, task, tasks), job.width, zeroed_partial(&job.sums, task), 2, {
    const Vec centred = load(job.x + at, lanes) - load(job.mean + column, lanes);
    sums[0] += centred * centred;
    sums[1] += centred;
  })
}

// One pass, about the mean of a few rows from all over, which is near enough for the squares to lose no digits.
// Arguments: rows, width, X, means, variances.
static void column_moments(Call *call) {
  NormJob job = {0};
  job.rows = take_size(call);
  if (job.rows == 0) refuse(call, "moments need at least one row");
  job.width = take_size(call);
  job.x = take_floats(call, norm_size(&job));
  float *mean = take_output(call, job.width), *variance = take_output(call, job.width), *guess;
  if (!accepted(call) || job.width == 0 || !(job.mean = guess = norm_scratch(call, &job))) return;
  const Index few = smaller(job.rows, 16);
  EACH_VECTOR(column, job.width) {
    Vec sum = {0};
    for (Index row = 0; row < few; row++) sum += load(job.x + row * (job.rows / few) * job.width + column, lanes);
    store(guess + column, sum / (float)few, lanes);
  }
  sum_columns(call, &job, column_moments_task);
  EACH_VECTOR(column, job.width) {
    const Vec shift = load(job.sums.total + job.width + column, lanes) / (float)job.rows;
    store(mean + column, load(guess + column, lanes) + shift, lanes);
    store(variance + column, relu(load(job.sums.total + column, lanes) / (float)job.rows - shift * shift), lanes);
  }
}

// Arguments: those of take_norm, then means and variances.
static NormJob take_batch_norm(Call *call) {
  NormJob job = take_norm(call);
  job.mean = take_floats(call, job.width);
  job.variance = take_floats(call, job.width);
  return job;
}

static bool invert_deviations(Call *call, NormJob *job) {
  float *inverse = norm_scratch(call, job);
  if (!inverse) return false;
  EACH_VECTOR(at, job->width) store(inverse + at, 1.0f / square_root(load(job->variance + at, lanes) + job->epsilon), lanes);
  job->inverse = inverse;
  return true;
}

INLINE Vec standardised(const NormJob *job, Index at, Index column, Index lanes) {
  return (load(job->x + at, lanes) - load(job->mean + column, lanes)) * load(job->inverse + column, lanes);
}

static void batch_norm_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  FOR_ENTRIES(share(job.rows, 1, task, tasks), job.width, store_normalised(&job, standardised(&job, at, column, lanes), at, column, lanes);)
}

// Arguments: those of take_batch_norm, Y.
static void batch_norm(Call *call) {
  NormJob job = take_batch_norm(call);
  job.out = take_output(call, norm_size(&job));
  if (accepted(call) && invert_deviations(call, &job)) host_parallel(call, batch_norm_task, &job, job.sums.count);
}

// Leaves dz where dx will be.
static void batch_norm_sums_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  SUM_COLUMNS(share(job.rows, 1, task, tasks), job.width, zeroed_partial(&job.sums, task), 2, {
    const Vec u = standardised(&job, at, column, lanes), dz = inner_gradient(&job, u, at, column, lanes);
    store(job.out + at, dz, lanes);
    sums[0] += dz * u;
    sums[1] += dz;
  })
}

// dx = gain (dz - mean(dz) - u mean(dz u)) / deviation, with the two means in job.sums.total.
static void batch_norm_gradient_task(const void *context, int task, int tasks, int thread) {
  const NormJob job = *(const NormJob *)context;
  FOR_ENTRIES(share(job.rows, 1, task, tasks), job.width, {
    const Vec through_moments = load(job.sums.total + job.width + column, lanes) + standardised(&job, at, column, lanes) * load(job.sums.total + column, lanes);
    store(job.out + at, (load(job.out + at, lanes) - through_moments) * load(job.gain + column, lanes) * load(job.inverse + column, lanes), lanes);
  })
}

// Arguments: those of take_batch_norm, the moments are X's own, and those of take_norm_gradients.
static void batch_norm_gradient(Call *call) {
  NormJob job = take_batch_norm(call);
  const bool own_moments = take_flag(call);
  float *gradients[2];
  take_norm_gradients(call, &job, gradients);
  if (!accepted(call) || !invert_deviations(call, &job)) return;
  sum_columns(call, &job, batch_norm_sums_task);
  copy_sums(&job, gradients);
  for (Index at = 0; at < job.sums.length; at++) job.sums.total[at] = own_moments ? job.sums.total[at] / (float)job.rows : 0;
  host_parallel(call, batch_norm_gradient_task, &job, job.sums.count);
}
