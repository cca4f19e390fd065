// One Adam update in place, with g = gradient + decay * w:
//   m = b1 m + (1 - b1) g,  v = b2 v + (1 - b2) g^2,  w -= step * m / (sqrt(v) * correction + epsilon)

typedef struct {
  Index length;
  float step, correction, decay, epsilon;
  double first_decay, second_decay;
  const float *gradient;
  float *weights, *first, *second;
} AdamJob;

// Unused weights and their moments shrink without end, and WebAssembly cannot flush denormals, which are slow.
INLINE Vec flush_tiny(Vec x, float least) { return where(~(magnitude(x) < least), x); }

static void adam_task(const void *context, int task, int tasks, int thread) {
  const AdamJob job = *(const AdamJob *)context;
  const Range range = share(job.length, 16, task, tasks);
  const float b1 = (float)job.first_decay, b2 = (float)job.second_decay;
  const float rest1 = (float)(1 - job.first_decay), rest2 = (float)(1 - job.second_decay);
  EACH_VECTOR(offset, range.end - range.start) {
    const Index at = range.start + offset;
    const Vec weights = load(job.weights + at, lanes);
    const Vec g = flush_tiny(load(job.gradient + at, lanes) + weights * job.decay, 1e-16f);
    const Vec first = flush_tiny(load(job.first + at, lanes) * b1 + g * rest1, 1e-30f);
    const Vec second = flush_tiny(load(job.second + at, lanes) * b2 + g * g * rest2, 1e-36f);
    store(job.first + at, first, lanes);
    store(job.second + at, second, lanes);
    store(job.weights + at, flush_tiny(weights - first * job.step / (square_root(second) * job.correction + job.epsilon), 1e-16f), lanes);
  }
}

// Arguments: length, step, correction, decay, epsilon, b1, b2, gradient, weights, first moments, second moments.
static void adam(Call *call) {
  AdamJob job;
  job.length = take_size(call);
  job.step = (float)take_number(call, 0, 1e38);
  job.correction = (float)take_number(call, 0, 1e38);
  job.decay = (float)take_number(call, 0, 1e38);
  job.epsilon = (float)take_number(call, 1e-30, 1);
  job.first_decay = take_number(call, 0, 1);
  job.second_decay = take_number(call, 0, 1);
  job.gradient = take_floats(call, job.length);
  job.weights = take_output(call, job.length);
  job.first = take_output(call, job.length);
  job.second = take_output(call, job.length);
  if (accepted(call)) host_parallel(call, adam_task, &job, task_count(job.length));
}
