// Mean losses over the labelled rows. Each gives its gradient in the same pass.

typedef struct {
  Index rows, width;
  const float *outputs;
  const int32_t *classes;
  const float *targets;
  float inverse_count;
  float *gradient;
  double *sums;
} LossJob;

// Takes the last two arguments, the gradient and the loss, and runs the task.
static void run_loss(Call *call, LossJob *job, Task task, Index labelled) {
  const int64_t size = (int64_t)job->rows * job->width;
  job->gradient = take_output(call, size);
  float *loss = take_output(call, 1);
  if (!accepted(call)) return;
  double sums[MAX_TASKS], total = 0;
  job->sums = sums;
  job->inverse_count = labelled ? 1 / (float)labelled : 0;
  const int tasks = task_count(size + (job->classes ? 32 * (int64_t)labelled : 0));
  host_parallel(call, task, job, tasks);
  for (int part = 0; part < tasks; part++) total += sums[part];
  *loss = labelled ? (float)(total / (double)labelled) : 0;
}

static void cross_entropy_task(const void *context, int task, int tasks, int thread) {
  const LossJob job = *(const LossJob *)context;
  const Range rows = share(job.rows, 1, task, tasks);
  fill_zero(job.gradient + rows.start * job.width, (rows.end - rows.start) * job.width);
  double loss = 0;
  for (Index row = rows.start; row < rows.end; row++) {
    const int32_t truth = job.classes[row];
    if (truth < 0) continue;
    const float *logits = job.outputs + row * job.width;
    float largest = logits[0];
    for (Index column = 1; column < job.width; column++) largest = logits[column] > largest ? logits[column] : largest;
    Vec powers = {0};
    EACH_VECTOR(at, job.width) powers += where(first_lanes(lanes), exp_nonpositive(load(logits + at, lanes) - largest));
    const float sum = lane_sum(powers), inverse = 1 / sum;
    loss += log_from_one(sum) + (largest - logits[truth]);
    EACH_VECTOR(at, job.width) {
      const Vec probability = exp_nonpositive(load(logits + at, lanes) - largest) * inverse;
      const Vec one_hot = where(lane_numbers() == (int32_t)(truth - at), splat(1));
      store(job.gradient + row * job.width + at, (probability - one_hot) * job.inverse_count, lanes);
    }
  }
  job.sums[task] = loss;
}

// Arguments: rows, classes, logits, each row's class or -1, gradient, loss.
static void cross_entropy(Call *call) {
  LossJob job = {0};
  job.rows = take_size(call);
  job.width = take_size(call);
  job.outputs = take_floats(call, (int64_t)job.rows * job.width);
  job.classes = take_indices(call, job.rows, -1, job.width);
  if (call->error) return;
  Index labelled = 0;
  for (Index row = 0; row < job.rows; row++) labelled += job.classes[row] >= 0;
  run_loss(call, &job, cross_entropy_task, labelled);
}

static void squared_error_task(const void *context, int task, int tasks, int thread) {
  const LossJob job = *(const LossJob *)context;
  const Range range = share(job.rows, 16, task, tasks);
  Vec squares = {0};
  EACH_VECTOR(at, range.end - range.start) {
    const Vec target = load(job.targets + range.start + at, lanes);
    const Vec error = where(target == target, load(job.outputs + range.start + at, lanes) - target);
    squares += error * error;
    store(job.gradient + range.start + at, error * (2 * job.inverse_count), lanes);
  }
  job.sums[task] = lane_sum(squares);
}

// Arguments: length, values, targets with NaN where there is none, gradient, loss.
static void squared_error(Call *call) {
  LossJob job = {.width = 1};
  job.rows = take_size(call);
  job.outputs = take_floats(call, job.rows);
  job.targets = take_floats(call, job.rows);
  if (call->error) return;
  Index labelled = 0;
  for (Index row = 0; row < job.rows; row++) labelled += job.targets[row] == job.targets[row];
  run_loss(call, &job, squared_error_task, labelled);
}
