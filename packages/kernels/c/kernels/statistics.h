// Each row's [mean | least | greatest | deviation] of X over its entries' columns, as PNA aggregates. A row without
// entries gives zeros, and so does a variance of at most LEAST_VARIANCE. Tied extremes share their gradient equally.

#define LEAST_VARIANCE 1e-5f

typedef struct {
  Csr edges, reversed;
  Index width;
  const float *x, *y, *dy;
  // Y in the forward pass. In the backward pass, dY over what each statistic shares it among.
  float *out;
  float *dx;
} StatisticsJob;

// Arguments: nodes, width, offsets, indices, X.
static StatisticsJob take_statistics(Call *call) {
  StatisticsJob job = {0};
  const Index nodes = take_size(call);
  job.width = take_integer(call, 1, 1 << 20);
  job.edges = take_pattern(call, nodes, nodes);
  job.x = take_floats(call, (int64_t)nodes * job.width);
  return job;
}

static void statistics_task(const void *context, int task, int tasks, int thread) {
  const StatisticsJob job = *(const StatisticsJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  for (Index node = nodes.start; node < nodes.end; node++) {
    const int32_t *neighbours = job.edges.indices + job.edges.offsets[node];
    const Index degree = job.edges.offsets[node + 1] - job.edges.offsets[node];
    float *y = job.out + node * 4 * job.width;
    if (degree == 0) {
      fill_zero(y, 4 * job.width);
      continue;
    }
    EACH_VECTOR(at, job.width) {
      // Sums are taken around the first neighbour, so that the variance does not cancel.
      const Vec first = load(job.x + neighbours[0] * job.width + at, lanes);
      Vec sum = {0}, squares = {0}, least = first, greatest = first;
      for (Index entry = 1; entry < degree; entry++) {
        const Vec value = load(job.x + neighbours[entry] * job.width + at, lanes), offset = value - first;
        sum += offset, squares += offset * offset;
        least = choose(value < least, value, least), greatest = choose(value > greatest, value, greatest);
      }
      const Vec shift = sum / (float)degree, variance = squares / (float)degree - shift * shift;
      store(y + at, first + shift, lanes);
      store(y + job.width + at, least, lanes);
      store(y + 2 * job.width + at, greatest, lanes);
      store(y + 3 * job.width + at, square_root(where(~(variance <= LEAST_VARIANCE), variance)), lanes);
    }
  }
}

// Arguments: those of take_statistics, Y [nodes, 4 width].
static void neighbour_statistics(Call *call) {
  StatisticsJob job = take_statistics(call);
  job.out = take_output(call, 4 * (int64_t)job.edges.rows * job.width);
  if (accepted(call)) host_parallel(call, statistics_task, &job, sparse_task_count(&job.edges, job.width));
}

static void statistics_shares_task(const void *context, int task, int tasks, int thread) {
  const StatisticsJob job = *(const StatisticsJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  const Index width = job.width;
  for (Index node = nodes.start; node < nodes.end; node++) {
    const Index start = job.edges.offsets[node], end = job.edges.offsets[node + 1];
    const float inverse = 1 / (float)larger(1, end - start);
    EACH_VECTOR(at, width) {
      const Index own = node * 4 * width + at;
      const Vec least = load(job.y + own + width, lanes), greatest = load(job.y + own + 2 * width, lanes);
      const Vec deviation = load(job.y + own + 3 * width, lanes);
      Vec lows = {0}, highs = {0};
      for (Index entry = start; entry < end; entry++) {
        const Vec value = load(job.x + job.edges.indices[entry] * width + at, lanes);
        lows += where(value == least, splat(1)), highs += where(value == greatest, splat(1));
      }
      store(job.out + own, load(job.dy + own, lanes) * inverse, lanes);
      store(job.out + own + width, load(job.dy + own + width, lanes) / lows, lanes);
      store(job.out + own + 2 * width, load(job.dy + own + 2 * width, lanes) / highs, lanes);
      store(job.out + own + 3 * width, where(deviation > 0.0f, load(job.dy + own + 3 * width, lanes) * inverse / deviation), lanes);
    }
  }
}

static void statistics_sources_task(const void *context, int task, int tasks, int thread) {
  const StatisticsJob job = *(const StatisticsJob *)context;
  const Range nodes = share_rows(&job.reversed, 8, task, tasks);
  const Index width = job.width;
  for (Index node = nodes.start; node < nodes.end; node++) {
    EACH_VECTOR(at, width) {
      const Vec value = load(job.x + node * width + at, lanes);
      Vec sum = {0};
      for (Index entry = job.reversed.offsets[node]; entry < job.reversed.offsets[node + 1]; entry++) {
        const Index other = job.reversed.indices[entry] * 4 * width + at;
        const float *y = job.y + other, *shares = job.out + other;
        sum += load(shares, lanes) + load(shares + 3 * width, lanes) * (value - load(y, lanes));
        sum += where(value == load(y + width, lanes), load(shares + width, lanes));
        sum += where(value == load(y + 2 * width, lanes), load(shares + 2 * width, lanes));
      }
      store(job.dx + node * width + at, sum, lanes);
    }
  }
}

// Arguments: those of take_statistics, the reversed edges' offsets and indices, Y, dY, dX.
static void neighbour_statistics_gradient(Call *call) {
  StatisticsJob job = take_statistics(call);
  const int64_t size = (int64_t)job.edges.rows * job.width;
  job.reversed = take_pattern(call, job.edges.rows, job.edges.rows);
  job.y = take_floats(call, 4 * size);
  job.dy = take_floats(call, 4 * size);
  job.dx = take_output(call, size);
  if (!accepted(call) || !(job.out = scratch(call, 4 * size))) return;
  host_parallel(call, statistics_shares_task, &job, sparse_task_count(&job.edges, job.width));
  host_parallel(call, statistics_sources_task, &job, sparse_task_count(&job.edges, job.width));
}
