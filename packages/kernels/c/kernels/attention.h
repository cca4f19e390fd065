// Graph attention. For each head, with j over the neighbours of i:
//   a_ij = softmax_j(leaky(source_j + target_i)),  y_i = finish(sum_j dropout(a_ij) z_j)
// Z is [nodes, heads * head_width], the scores are [nodes, heads], and the weights a are [heads, edges].

#define LEAKY_SLOPE 0.2f

typedef struct {
  Csr edges, reversed;
  const int32_t *origins;
  Index heads, head_width, width;
  const float *z, *source, *target;
  Dropout dropout;
  Finish finish;
  float *new_weights, *y;
  const float *weights, *dy;
  float *dz, *d_source, *d_target;
  // Scratch space: the weights of one head as a sum uses them, [edges], and the logits' gradients, [heads, edges].
  float *applied, *d_logits;
} AttentionJob;

// Arguments: nodes, heads, head width, offsets, indices, Z, source scores, target scores, rate, seed.
static AttentionJob take_attention(Call *call) {
  AttentionJob job = {0};
  const Index nodes = take_size(call);
  job.heads = take_integer(call, 1, 1024);
  job.head_width = take_integer(call, 1, 1 << 20);
  job.width = job.heads * job.head_width;
  job.edges = take_pattern(call, nodes, nodes);
  job.z = take_floats(call, (int64_t)nodes * job.width);
  job.source = take_floats(call, (int64_t)nodes * job.heads);
  job.target = take_floats(call, (int64_t)nodes * job.heads);
  job.dropout = take_dropout(call);
  return job;
}

// One head's columns of y[block] = (the pattern, with the values job->applied) x.
INLINE void sum_head(const AttentionJob *job, const Csr *pattern, Range block, Index head, const float *x, float *y) {
  const Index first = head * job->head_width;
  sum_rows((RowSums){pattern->offsets + block.start, pattern->indices, job->applied, x + first, job->width,
                     y + block.start * job->width + first, job->width, block.end - block.start, job->head_width, false});
}

static void weigh_neighbours(const AttentionJob *job, Index node, Index head) {
  const Index start = job->edges.offsets[node], degree = job->edges.offsets[node + 1] - start;
  const Index position = head * job->edges.entries + start;
  float *weights = job->new_weights + position;
  const float target = job->target[node * job->heads + head];
  float largest = -__builtin_inff();
  for (Index at = 0; at < degree; at++) {
    const float raw = job->source[job->edges.indices[start + at] * job->heads + head] + target;
    weights[at] = raw;
    largest = raw > largest ? raw : largest;
  }
  if (largest < 0) largest *= LEAKY_SLOPE;
  Vec sum = {0};
  EACH_VECTOR(at, degree) {
    const Vec raw = load(weights + at, lanes);
    const Vec power = where(first_lanes(lanes), exp_nonpositive(choose(raw > 0.0f, raw, raw * LEAKY_SLOPE) - largest));
    store(weights + at, power, lanes);
    sum += power;
  }
  const float inverse = 1 / lane_sum(sum);
  EACH_VECTOR(at, degree) {
    const Vec weight = load(weights + at, lanes) * inverse;
    store(weights + at, weight, lanes);
    store(job->applied + start + at, drop(job->dropout, weight, position + at), lanes);
  }
}

static void attention_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob *job = context;
  const Range nodes = share_rows(&job->edges, 8, task, tasks);
  EACH_BLOCK(block, nodes) {
    for (Index head = 0; head < job->heads; head++) {
      for (Index node = block.start; node < block.end; node++) weigh_neighbours(job, node, head);
      sum_head(job, &job->edges, block, head, job->z, job->y);
    }
    finish_rows(job->finish, job->y, job->y, block, job->width);
  }
}

// Arguments: those of take_attention, finish, weights, Y.
static void attention(Call *call) {
  AttentionJob job = take_attention(call);
  job.finish = take_finish(call, job.edges.rows, job.width);
  job.new_weights = take_output(call, (int64_t)job.heads * job.edges.entries);
  job.y = take_output(call, (int64_t)job.edges.rows * job.width);
  if (!accepted(call) || !(job.applied = scratch(call, job.edges.entries))) return;
  host_parallel(call, attention_task, &job, sparse_task_count(&job.edges, job.width));
}

// With d_ij = dropout(dy_i . z_j): the logit's gradient is a_ij (d_ij - sum_k a_ik d_ik), times the leaky slope.
static void logit_gradients(const AttentionJob *job, Index node, Index head) {
  const Index start = job->edges.offsets[node], degree = job->edges.offsets[node + 1] - start;
  const Index position = head * job->edges.entries + start, first = head * job->head_width;
  const int32_t *neighbours = job->edges.indices + start;
  const float *weights = job->weights + position, *dy = job->dy + node * job->width + first;
  const float target = job->target[node * job->heads + head];
  float *gradients = job->d_logits + position, *raw = job->applied + start;
  for (Index at = 0; at < degree; at++) {
    const float *z = job->z + neighbours[at] * job->width + first;
    Vec dot = {0};
    EACH_VECTOR(column, job->head_width) dot += load(dy + column, lanes) * load(z + column, lanes);
    gradients[at] = lane_sum(dot);
    raw[at] = job->source[neighbours[at] * job->heads + head] + target;
  }
  Vec weighted = {0}, sum = {0};
  EACH_VECTOR(at, degree) weighted += load(weights + at, lanes) * drop(job->dropout, load(gradients + at, lanes), position + at);
  const float mean = lane_sum(weighted);
  EACH_VECTOR(at, degree) {
    const Vec centred = load(weights + at, lanes) * (drop(job->dropout, load(gradients + at, lanes), position + at) - mean);
    const Vec gradient = choose(load(raw + at, lanes) > 0.0f, centred, centred * LEAKY_SLOPE);
    store(gradients + at, gradient, lanes);
    sum += gradient;
  }
  job->d_target[node * job->heads + head] = lane_sum(sum);
}

static void attention_targets_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob *job = context;
  const Range nodes = share_rows(&job->edges, 8, task, tasks);
  for (Index node = nodes.start; node < nodes.end; node++) {
    for (Index head = 0; head < job->heads; head++) logit_gradients(job, node, head);
  }
}

// Collects, along the reversed edges, the weights that `node` was given and its source score's gradient.
static void collect_outgoing(const AttentionJob *job, Index node, Index head) {
  const Index start = job->reversed.offsets[node], degree = job->reversed.offsets[node + 1] - start;
  const Index first = head * job->edges.entries;
  float sum = 0;
  for (Index entry = start; entry < start + degree; entry++) {
    job->applied[entry] = job->weights[first + job->origins[entry]];
    sum += job->d_logits[first + job->origins[entry]];
  }
  job->d_source[node * job->heads + head] = sum;
  if (job->dropout.threshold == 0) return;
  EACH_VECTOR(at, degree) {
    const Mask kept = kept_at(job->dropout, (Bits)load(job->origins + start + at, lanes) + (uint32_t)first);
    store(job->applied + start + at, where(kept, load(job->applied + start + at, lanes) * job->dropout.scale), lanes);
  }
}

static void attention_sources_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob *job = context;
  const Range nodes = share_rows(&job->reversed, 8, task, tasks);
  for (Index head = 0; head < job->heads; head++) {
    EACH_BLOCK(block, nodes) {
      for (Index node = block.start; node < block.end; node++) collect_outgoing(job, node, head);
      sum_head(job, &job->reversed, block, head, job->dy, job->dz);
    }
  }
}

// Arguments: those of take_attention, the reversed edges' offsets and indices, each one's position among the edges,
// weights, dY, dZ, and the gradients of the source and target scores.
static void attention_gradient(Call *call) {
  AttentionJob job = take_attention(call);
  const int64_t nodes = job.edges.rows, edges = job.edges.entries;
  job.reversed = take_pattern(call, job.edges.rows, job.edges.rows);
  if (job.reversed.entries != edges) refuse(call, "the reversed edges differ in number from the edges");
  job.origins = take_indices(call, job.edges.entries, 0, job.edges.entries);
  job.weights = take_floats(call, job.heads * edges);
  job.dy = take_floats(call, nodes * job.width);
  job.dz = take_output(call, nodes * job.width);
  job.d_source = take_output(call, nodes * job.heads);
  job.d_target = take_output(call, nodes * job.heads);
  if (!accepted(call) || !(job.applied = scratch(call, (job.heads + 1) * edges))) return;
  job.d_logits = job.applied + edges;
  host_parallel(call, attention_targets_task, &job, sparse_task_count(&job.edges, job.width));
  host_parallel(call, attention_sources_task, &job, sparse_task_count(&job.edges, job.width));
}
