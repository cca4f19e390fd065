// Graph attention. For each head, with j over the neighbours of i, and scores s_j = source . z_j and t_i = target . z_i:
//   a_ij = softmax_j(leaky(s_j + t_i)),  m_i = sum_j dropout(a_ij) z_j,  y_i = finish(m_i)
// Nothing is kept for each edge. With c_ij the leaky slope, the gradient needs the means m, the tilts
//   dm_i / dt_i = sum_j dropout(a_ij) (c_ij - sum_k a_ik c_ik) z_j,
// and for each node a note from which a_ij is made again. Heads go in groups of four.

#define LEAKY_SLOPE 0.2f

enum { ATTENTION_ROWS = 16 };

// One node's, for one group. The last field is s in the forward pass, and dm_i . m_i in the gradient's copy.
typedef struct {
  Quad target, largest, inverse_sum, other;
} Note;

enum { NOTE_FLOATS = sizeof(Note) / sizeof(float), NOTE_QUADS = NOTE_FLOATS / QUAD };

typedef struct {
  // The edges, reversed for the gradient; `origins` then has each one's place among the edges, if there is dropout.
  Csr edges;
  const int32_t *origins;
  Index heads, head_width, width, groups;
  const float *z, *source, *target;
  Dropout dropout;
  Finish finish;
  float *new_means, *new_tilts, *new_notes, *y;
  const float *means, *tilts, *kept_notes, *dm;
  float *dz;
  Partials d_sides;
  // Scratch space: [groups, nodes] of s and of notes, and for each thread two sets of weights and a block of rows.
  Quad *sources;
  Note *notes;
  float *blocks;
  int64_t weight_space;
} AttentionJob;

// A group of heads, and its first column.
typedef struct {
  Index number, heads, first;
} Group;

#define EACH_GROUP(group, job) \
  for (Group group = {0}; group.heads = smaller(QUAD, (job).heads - QUAD * group.number), group.heads > 0; group.number++, group.first += QUAD * (job).head_width)

#define EACH_ATTENTION_BLOCK(block, nodes) EACH_RUN(block, nodes, ATTENTION_ROWS)

// Arguments: nodes, heads, head width, offsets, indices, Z, source [width], target [width], rate, seed.
static AttentionJob take_attention(Call *call) {
  AttentionJob job = {0};
  const Index nodes = take_size(call);
  job.heads = take_integer(call, 1, 1024);
  job.head_width = take_integer(call, 1, 1 << 20);
  job.width = job.heads * job.head_width;
  job.groups = (job.heads + QUAD - 1) / QUAD;
  job.edges = take_pattern(call, nodes, nodes);
  job.z = take_floats(call, (int64_t)nodes * job.width);
  job.source = take_floats(call, job.width);
  job.target = take_floats(call, job.width);
  job.dropout = take_dropout(call);
  return job;
}

INLINE int64_t note_floats(const AttentionJob *job) { return (int64_t)job->groups * job->edges.rows * NOTE_FLOATS; }
INLINE int64_t attention_block_space(const AttentionJob *job) { return 2 * job->weight_space + padded((int64_t)ATTENTION_ROWS * job->width); }

// Shares out the scratch space, and returns the `extra` floats after it.
static float *attention_scratch(Call *call, AttentionJob *job, int64_t extra) {
  const Csr *edges = &job->edges;
  Index most = 0;
  for (Index row = 0; row < edges->rows; row++) most = larger(most, edges->offsets[smaller(edges->rows, row + ATTENTION_ROWS)] - edges->offsets[row]);
  job->weight_space = padded((int64_t)QUAD * most + LANES);
  const int64_t notes = note_floats(job), sources = padded(notes / NOTE_QUADS), blocks = call->threads * attention_block_space(job);
  float *space = scratch(call, notes + sources + blocks + extra);
  if (!space) return NULL;
  job->notes = (Note *)space;
  job->sources = (Quad *)(space + notes);
  job->blocks = space + notes + sources;
  return job->blocks + blocks;
}

INLINE Vec leaky_slope(Vec raw) { return choose(raw > 0.0f, splat(1), splat(LEAKY_SLOPE)); }

// Dropout of the weights of QUADS of `count` edges from `entry` on. The mask is laid out head by head.
INLINE Vec drop_weights(const AttentionJob *job, Group group, Vec weights, Index entry, Index count) {
  if (job->dropout.threshold == 0) return weights;
  Bits places = ((Bits)lane_numbers() % QUAD + (uint32_t)(QUAD * group.number)) * (uint32_t)job->edges.entries;
  UNROLLED for (int lane = 0; lane < LANES; lane++) {
    const Index own = entry + smaller(lane / QUAD, count - 1);
    places[lane] += (uint32_t)(job->origins ? job->origins[own] : own);
  }
  return where(kept_at(job->dropout, places), weights * job->dropout.scale);
}

INLINE HeadSums block_sums(const AttentionJob *job, Group group, Range block, const float *x, const float *weights, float *first, float *second) {
  return (HeadSums){job->edges.offsets + block.start, job->edges.indices, block.end - block.start, job->width, group.heads, job->head_width,
                    x + group.first, {weights, weights + job->weight_space}, {first + group.first, second ? second + group.first : NULL}};
}

static void attention_scores_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob job = *(const AttentionJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  EACH_GROUP(group, job) for (Index node = nodes.start; node < nodes.end; node++) {
    const float *z = job.z + node * job.width + group.first;
    job.sources[group.number * job.edges.rows + node] = head_dots(z, job.source + group.first, group.heads, job.head_width);
  }
}

// Writes a node's weights for its mean and, if a gradient is wanted, those for its tilt, and its note.
INLINE void weigh_neighbours(const AttentionJob *job, Group group, Index node, float *weights) {
  const Index start = job->edges.offsets[node], degree = job->edges.offsets[node + 1] - start;
  const int32_t *neighbours = job->edges.indices + start;
  const Quad *sources = job->sources + group.number * job->edges.rows;
  const Quad own = head_dots(job->z + node * job->width + group.first, job->target + group.first, group.heads, job->head_width);
  Quad highest = degree ? sources[neighbours[degree - 1]] : (Quad){0}, other = highest;
  for (Index at = 0; at + 1 < degree; at += 2) {
    highest = larger_quad(highest, sources[neighbours[at]]);
    other = larger_quad(other, sources[neighbours[at + 1]]);
  }
  const Vec target = repeated(own), raw_largest = repeated(larger_quad(highest, other)) + target;
  const Quads largest = {raw_largest * leaky_slope(raw_largest)};
  float *slopes = weights + job->weight_space;
  Vec sum = {0}, sloped = {0};
  for (Index at = 0; at < degree; at += QUADS) {
    const Vec raw = gathered(sources, 1, neighbours + at, degree - at) + target, slope = leaky_slope(raw);
    const Vec power = where(first_lanes(QUAD * smaller(QUADS, degree - at)), exp_nonpositive(raw * slope - largest.all));
    store(weights + QUAD * at, power, LANES);
    if (job->new_tilts) store(slopes + QUAD * at, slope, LANES);
    sum += power;
    sloped += power * slope;
  }
  const Quad inverse = degree ? 1.0f / edge_sum(sum) : (Quad){0};
  const Vec mean_slope = repeated(edge_sum(sloped) * inverse);
  for (Index at = 0; at < degree; at += QUADS) {
    const Vec weight = drop_weights(job, group, load(weights + QUAD * at, LANES) * repeated(inverse), start + at, degree - at);
    store(weights + QUAD * at, weight, LANES);
    if (job->new_tilts) store(slopes + QUAD * at, weight * (load(slopes + QUAD * at, LANES) - mean_slope), LANES);
  }
  const Note note = {own, largest.edges[0], inverse, sources[node]};
  if (job->new_notes) __builtin_memcpy(job->new_notes + (group.number * job->edges.rows + node) * NOTE_FLOATS, &note, sizeof note);
}

static void attention_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob job = *(const AttentionJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  float *weights = job.blocks + thread * attention_block_space(&job), *means = job.new_means ? job.new_means : job.y;
  EACH_ATTENTION_BLOCK(block, nodes) {
    const Index first = block.start * job.width;
    EACH_GROUP(group, job) {
      for (Index node = block.start; node < block.end; node++) {
        weigh_neighbours(&job, group, node, weights + QUAD * (Index)(job.edges.offsets[node] - job.edges.offsets[block.start]));
      }
      sum_heads(block_sums(&job, group, block, job.z, weights, means + first, job.new_tilts ? job.new_tilts + first : NULL));
    }
    finish_rows(job.finish, means, job.y, block, job.width);
  }
}

// Arguments: those of take_attention, finish, then null or else means, tilts and notes [groups, nodes, 16], then Y.
static void attention(Call *call) {
  AttentionJob job = take_attention(call);
  const int64_t size = (int64_t)job.edges.rows * job.width;
  job.finish = take_finish(call, job.edges.rows, job.width);
  if (!take_absent(call)) {
    job.new_means = take_output(call, size);
    job.new_tilts = take_output(call, size);
    job.new_notes = take_output(call, note_floats(&job));
  }
  job.y = take_output(call, size);
  if (!accepted(call) || !attention_scratch(call, &job, 0)) return;
  const int tasks = sparse_task_count(&job.edges, job.width);
  host_parallel(call, attention_scores_task, &job, tasks);
  host_parallel(call, attention_task, &job, tasks);
}
