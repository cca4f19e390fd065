// The SAS-GNN step H' = H + step * g * relu(tanh(A H S + E - relu(H R))), with weights [R | S] of shape [width, 2 width]
// an optional drive E, of H's shape, and optional gates g, one for each node.
// For the gradient it keeps one matrix, `update`: the tanh's value, with the sign bit set where H R > 0.

typedef struct {
  Csr adjacency;
  Index width;
  const float *state, *weights, *drive, *gates;
  float step;
  float *new_update, *next;
  const float *update, *d_next;
  float *d_state, *d_gates;
  // Scratch space: three blocks of rows for each thread, the weights transposed, and the gradient inside the tanh.
  float *blocks, *transposed, *d_inner;
  Partials d_weights;
} SasJob;

// Arguments: nodes, width, A (or its transpose, for the gradient), H, weights, step, g or null.
static SasJob take_sas(Call *call) {
  SasJob job = {0};
  const Index nodes = take_size(call);
  job.width = take_integer(call, 1, 1 << 14);
  job.adjacency = take_csr(call, nodes, nodes);
  job.state = take_floats(call, (int64_t)nodes * job.width);
  job.weights = take_floats(call, 2 * job.width * job.width);
  job.step = (float)take_number(call, 0, 1);
  job.gates = take_absent(call) ? NULL : take_floats(call, nodes);
  return job;
}

INLINE Index sas_block_space(const SasJob *job) { return 3 * BLOCK_ROWS * job->width; }
INLINE Range sas_rows(const SasJob *job, int task, int tasks) { return share_rows(&job->adjacency, job->width, task, tasks); }
INLINE int sas_task_count(const SasJob *job) { return sparse_task_count(&job->adjacency, job->width); }

// `rotation` is H R, and `pull` is A H S + E.
INLINE Vec sas_update(Vec rotation, Vec pull) { return tanh_nonnegative(relu(pull - relu(rotation))); }

// Steps `length` entries, from `first` on in the whole state.
INLINE void sas_entries(const SasJob *job, Index first, Index length, const float *rotated, const float *pulled, float step) {
  FOR_VECTORS(at, length, {
    const Vec rotation = load(rotated + at, lanes);
    const Vec pull = job->drive ? load(pulled + at, lanes) + load(job->drive + first + at, lanes) : load(pulled + at, lanes);
    const Vec update = sas_update(rotation, pull);
    store(job->next + first + at, load(job->state + first + at, lanes) + update * step, lanes);
    if (job->new_update) store(job->new_update + first + at, choose(rotation > 0.0f, -update, update), lanes);
  })
}

static void sas_task(const void *context, int task, int tasks, int thread) {
  const SasJob job = *(const SasJob *)context;
  const Index width = job.width;
  float *neighbours = job.blocks + thread * sas_block_space(&job);
  float *rotated = neighbours + BLOCK_ROWS * width, *pulled = rotated + BLOCK_ROWS * width;
  const Range nodes = sas_rows(&job, task, tasks);
  EACH_BLOCK(block, nodes) {
    const Index rows = block.end - block.start, first = block.start * width;
    sum_neighbours(&job.adjacency, block, job.state, width, neighbours, width);
    Ahead ahead = {{job.next + first, job.new_update ? job.new_update + first : NULL}, rows * width, ahead_step(rows * width, 2 * rows, width)};
    multiply_ahead((Product){job.state + first, width, 1, job.weights, 2 * width, rotated, width, rows, width, width, false}, &ahead);
    multiply_ahead((Product){neighbours, width, 1, job.weights + width, 2 * width, pulled, width, rows, width, width, false}, &ahead);
    if (!job.gates) sas_entries(&job, first, rows * width, rotated, pulled, job.step);
    for (Index row = 0; job.gates && row < rows; row++) {
      const Index at = row * width;
      sas_entries(&job, first + at, width, rotated + at, pulled + at, job.step * job.gates[block.start + row]);
    }
  }
}

// Arguments: those of take_sas, E or null, update or null, H'.
static void sas_step(Call *call) {
  SasJob job = take_sas(call);
  const int64_t size = (int64_t)job.adjacency.rows * job.width;
  job.drive = take_absent(call) ? NULL : take_floats(call, size);
  job.new_update = take_absent(call) ? NULL : take_output(call, size);
  job.next = take_output(call, size);
  if (!accepted(call) || !(job.blocks = scratch(call, (int64_t)call->threads * sas_block_space(&job)))) return;
  host_parallel(call, sas_task, &job, sas_task_count(&job));
}

// Returns the gradient of `step`, as lanes to be summed.
INLINE Vec sas_inner_gradient(const SasJob *job, Index first, Index length, float step) {
  Vec d_step = {0};
  FOR_VECTORS(at, length, {
    const Vec update = load(job->update + first + at, lanes), d_next = load(job->d_next + first + at, lanes);
    store(job->d_inner + first + at, d_next * where(update != 0.0f, (1.0f - update * update) * step), lanes);
    d_step += d_next * magnitude(update);
  })
  return d_step;
}

static void sas_inner_gradient_task(const void *context, int task, int tasks, int thread) {
  const SasJob job = *(const SasJob *)context;
  const Range nodes = sas_rows(&job, task, tasks);
  if (!job.gates) sas_inner_gradient(&job, nodes.start * job.width, (nodes.end - nodes.start) * job.width, job.step);
  for (Index node = nodes.start; job.gates && node < nodes.end; node++) {
    job.d_gates[node] = job.step * lane_sum(sas_inner_gradient(&job, node * job.width, job.width, job.step * job.gates[node]));
  }
}

// With G = [-dInner where H R > 0 | A^T dInner]: dH = dH' + G [R | S]^T and d[R | S] = H^T G.
static void sas_gradient_task(const void *context, int task, int tasks, int thread) {
  const SasJob job = *(const SasJob *)context;
  const Index width = job.width;
  float *joined = job.blocks + thread * sas_block_space(&job), *d_weights = zeroed_partial(&job.d_weights, task);
  const Range nodes = sas_rows(&job, task, tasks);
  EACH_BLOCK(block, nodes) {
    const Index rows = block.end - block.start, first = block.start * width;
    for (Index row = 0; row < rows; row++) {
      FOR_VECTORS(column, width, {
        const Index at = first + row * width + column;
        store(joined + 2 * row * width + column, where(load(job.update + at, lanes) < 0.0f, -load(job.d_inner + at, lanes)), lanes);
        store(job.d_state + at, load(job.d_next + at, lanes), lanes);
      })
    }
    sum_neighbours(&job.adjacency, block, job.d_inner, width, joined + width, 2 * width);
    const Index next = block.end * width, length = smaller(BLOCK_ROWS, nodes.end - block.end) * width;
    Ahead ahead = {{job.update + next, job.d_next + next, job.d_state + next, job.state + next}, length, ahead_step(length, 2 * rows, width)};
    multiply_ahead((Product){joined, 2 * width, 1, job.transposed, width, job.d_state + first, width, rows, width, 2 * width, true}, &ahead);
    multiply_ahead((Product){job.state + first, 1, width, joined, 2 * width, d_weights, 2 * width, width, 2 * width, rows, true}, &ahead);
  }
}

// Arguments: those of take_sas, update, dH', dE or null, dg (null without g), dH, the weights' gradient.
static void sas_step_gradient(Call *call) {
  SasJob job = take_sas(call);
  const int64_t size = (int64_t)job.adjacency.rows * job.width;
  const Index weight_count = 2 * job.width * job.width;
  job.update = take_floats(call, size);
  job.d_next = take_floats(call, size);
  job.d_inner = take_absent(call) ? NULL : take_output(call, size);
  if (job.gates) job.d_gates = take_output(call, job.adjacency.rows);
  else if (!take_absent(call)) refuse(call, "without gates there is no gradient for them");
  job.d_state = take_output(call, size);
  const int tasks = (int)smaller(sas_task_count(&job), 16);
  job.d_weights = (Partials){NULL, weight_count, tasks, take_output(call, weight_count)};
  const int64_t block_space = (int64_t)call->threads * sas_block_space(&job);
  if (!accepted(call) || !(job.blocks = scratch(call, block_space + (tasks + 1) * padded(weight_count) + size))) return;
  job.transposed = job.blocks + block_space;
  job.d_weights.parts = job.transposed + padded(weight_count);
  if (!job.d_inner) job.d_inner = partial(&job.d_weights, tasks);
  transpose(job.weights, job.transposed, job.width, 2 * job.width);
  host_parallel(call, sas_inner_gradient_task, &job, tasks);
  host_parallel(call, sas_gradient_task, &job, tasks);
  total_partials(call, &job.d_weights);
}
