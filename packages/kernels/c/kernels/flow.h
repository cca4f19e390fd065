// The log density of z under each of several radial flows. With d = z - centre, r = |d| and h = 1 / (a + r), a layer is
//   z' = z + b h d,  logdet = (width - 1) ln(1 + b h) + ln(1 + a b h^2)
// and the last z' is standard normal. A layer's parameters are its centre, a and b. Each lane holds a row.

#define FLOW_EPSILON 1e-8f

typedef struct {
  Index rows, width, flows, layers;
  const float *z, *parameters, *upstream;
  float *densities, *dz;
  // For each thread: the input of every layer and the last output, then the sums of one flow's gradients.
  Vec *space;
  Index own_space;
  Partials sums;
} FlowJob;

// Arguments: rows, width, flows, layers, Z, parameters [flows, layers, width + 2].
static FlowJob take_flow(Call *call) {
  FlowJob job = {.rows = take_size(call)};
  job.width = take_integer(call, 1, 256);
  job.flows = take_integer(call, 1, 1 << 14);
  job.layers = take_integer(call, 0, 64);
  job.z = take_floats(call, (int64_t)job.rows * job.width);
  job.parameters = take_floats(call, (int64_t)job.flows * job.layers * (job.width + 2));
  job.own_space = (job.layers + 1) * (2 * job.width + 2);
  return job;
}

INLINE int flow_task_count(const FlowJob *job) {
  return task_count((int64_t)job->rows * job->flows * (job->layers + 1) * job->width / 4);
}

INLINE Vec load_column(const float *from, Index stride, Index lanes) {
  Vec result = {0};
  for (Index lane = 0; lane < lanes; lane++) result[lane] = from[lane * stride];
  return result;
}

INLINE Vec flow_radius(const Vec *z, const float *centre, Index width) {
  Vec squares = splat(FLOW_EPSILON);
  for (Index at = 0; at < width; at++) squares += (z[at] - centre[at]) * (z[at] - centre[at]);
  return square_root(squares);
}

// Fills `states` from its first `width` entries on.
INLINE Vec run_flow(const FlowJob *job, Index flow, Vec *states) {
  const Index width = job->width;
  Vec density = splat(-0.918938533f * (float)width);
  for (Index layer = 0; layer < job->layers; layer++, states += width) {
    const float *centre = job->parameters + (flow * job->layers + layer) * (width + 2);
    const float a = centre[width], b = centre[width + 1];
    const Vec h = 1.0f / (a + flow_radius(states, centre, width)), stretch = b * h;
    for (Index at = 0; at < width; at++) states[width + at] = states[at] + stretch * (states[at] - centre[at]);
    density += (float)(width - 1) * log_positive(1.0f + stretch) + log_positive(1.0f + a * h * stretch);
  }
  for (Index at = 0; at < width; at++) density -= 0.5f * states[at] * states[at];
  return density;
}

INLINE void load_flow_rows(const FlowJob *job, Index first, Index lanes, Vec *states) {
  for (Index at = 0; at < job->width; at++) states[at] = load_column(job->z + first * job->width + at, job->width, lanes);
}

static void radial_flow_task(const void *context, int task, int tasks, int thread) {
  const FlowJob *job = context;
  const Range rows = share(job->rows, 16, task, tasks);
  Vec *states = job->space + thread * job->own_space;
  EACH_VECTOR(at, rows.end - rows.start) {
    const Index first = rows.start + at;
    load_flow_rows(job, first, lanes, states);
    for (Index flow = 0; flow < job->flows; flow++) {
      const Vec density = run_flow(job, flow, states);
      for (Index lane = 0; lane < lanes; lane++) job->densities[(first + lane) * job->flows + flow] = density[lane];
    }
  }
}

// Arguments: those of take_flow, log densities [rows, flows].
static void radial_flow(Call *call) {
  FlowJob job = take_flow(call);
  job.densities = take_output(call, (int64_t)job.rows * job.flows);
  if (!accepted(call) || !(job.space = (Vec *)scratch(call, (int64_t)call->threads * job.own_space * LANES))) return;
  host_parallel(call, radial_flow_task, &job, flow_task_count(&job));
}

// Leaves z's gradient in place of the last state, and adds the parameters' to `sums`.
INLINE Vec *reverse_flow(const FlowJob *job, Index flow, Vec upstream, Vec *states, Vec *sums) {
  const Index width = job->width;
  Vec *slopes = states + job->layers * width;
  for (Index at = 0; at < width; at++) slopes[at] *= -upstream;
  for (Index layer = job->layers - 1; layer >= 0; layer--) {
    const float *centre = job->parameters + (flow * job->layers + layer) * (width + 2);
    const float a = centre[width], b = centre[width + 1];
    const Vec *z = states + layer * width;
    Vec *own = sums + layer * (width + 2);
    const Vec radius = flow_radius(z, centre, width), h = 1.0f / (a + radius), stretch = b * h;
    Vec d_stretch = upstream * (float)(width - 1) / (1.0f + stretch);
    for (Index at = 0; at < width; at++) d_stretch += slopes[at] * (z[at] - centre[at]);
    const Vec d_radial = upstream / (1.0f + a * h * stretch);
    const Vec d_radius = -(d_stretch * b + 2.0f * a * d_radial * stretch) * h * h, along = d_radius / radius;
    own[width] += d_radial * stretch * h + d_radius;
    own[width + 1] += (d_stretch + d_radial * a * h) * h;
    for (Index at = 0; at < width; at++) {
      const Vec d_offset = stretch * slopes[at] + along * (z[at] - centre[at]);
      slopes[at] += d_offset;
      own[at] -= d_offset;
    }
  }
  return slopes;
}

static void radial_flow_gradient_task(const void *context, int task, int tasks, int thread) {
  const FlowJob *job = context;
  const Range rows = share(job->rows, 16, task, tasks);
  const Index width = job->width, count = job->layers * (width + 2);
  Vec *states = job->space + thread * job->own_space, *sums = states + (job->layers + 1) * width;
  fill_zero(job->dz + rows.start * width, (rows.end - rows.start) * width);
  for (Index flow = 0; flow < job->flows; flow++) {
    fill_zero((float *)sums, count * LANES);
    EACH_VECTOR(at, rows.end - rows.start) {
      const Index first = rows.start + at;
      load_flow_rows(job, first, lanes, states);
      run_flow(job, flow, states);
      const Vec upstream = load_column(job->upstream + first * job->flows + flow, job->flows, lanes);
      const Vec *slopes = reverse_flow(job, flow, upstream, states, sums);
      for (Index lane = 0; lane < lanes; lane++) {
        for (Index column = 0; column < width; column++) job->dz[(first + lane) * width + column] += slopes[column][lane];
      }
    }
    for (Index at = 0; at < count; at++) partial(&job->sums, task)[flow * count + at] = lane_sum(sums[at]);
  }
}

// Arguments: those of take_flow, the densities' gradient, dZ, the parameters' gradient.
static void radial_flow_gradient(Call *call) {
  FlowJob job = take_flow(call);
  const int64_t count = (int64_t)job.flows * job.layers * (job.width + 2);
  job.upstream = take_floats(call, (int64_t)job.rows * job.flows);
  job.dz = take_output(call, (int64_t)job.rows * job.width);
  float *d_parameters = take_output(call, count);
  if (!accepted(call)) return;
  const int tasks = flow_task_count(&job);
  float *space = scratch(call, tasks * padded(count) + (int64_t)call->threads * job.own_space * LANES);
  if (!space) return;
  job.sums = (Partials){space, (Index)count, tasks, d_parameters};
  job.space = (Vec *)(space + tasks * padded(count));
  host_parallel(call, radial_flow_gradient_task, &job, tasks);
  total_partials(call, &job.sums);
}
