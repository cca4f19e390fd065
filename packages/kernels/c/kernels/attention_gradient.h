// Attention's gradient, in one pass over the reversed edges. With i over the nodes that attend to j:
//   dt_j = dm_j . tilt_j
//   ds_j = z_j . sum_i dropout(a_ij) c_ij dm_i - sum_i a_ij c_ij (dm_i . m_i)
//   dz_j = sum_i dropout(a_ij) dm_i + ds_j source + dt_j target

static void attention_notes_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob job = *(const AttentionJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  EACH_GROUP(group, job) for (Index node = nodes.start; node < nodes.end; node++) {
    const Index place = group.number * job.edges.rows + node, first = node * job.width + group.first;
    Note note;
    __builtin_memcpy(&note, job.kept_notes + place * NOTE_FLOATS, sizeof note);
    job.sources[place] = note.other;
    note.other = head_dots(job.dm + first, job.means + first, group.heads, job.head_width);
    job.notes[place] = note;
  }
}

// Writes the two sets of weights that `node` was given, and returns the second sum of its ds.
INLINE Quad weigh_attenders(const AttentionJob *job, Group group, Index node, float *weights) {
  const Index start = job->edges.offsets[node], degree = job->edges.offsets[node + 1] - start;
  const Quad *notes = (const Quad *)(job->notes + group.number * job->edges.rows);
  const Vec source = repeated(job->sources[group.number * job->edges.rows + node]);
  Vec sum = {0};
  for (Index at = 0; at < degree; at += QUADS) {
#define NOTED(field) gathered(notes + offsetof(Note, field) / sizeof(Quad), NOTE_QUADS, job->edges.indices + start + at, degree - at)
    const Vec raw = source + NOTED(target), slope = leaky_slope(raw);
    const Vec weight = where(first_lanes(QUAD * smaller(QUADS, degree - at)), exp_nonpositive(raw * slope - NOTED(largest)) * NOTED(inverse_sum));
    const Vec kept = drop_weights(job, group, weight, start + at, degree - at);
    store(weights + QUAD * at, kept, LANES);
    store(weights + job->weight_space + QUAD * at, kept * slope, LANES);
    sum += weight * slope * NOTED(other);
  }
  return edge_sum(sum);
}

// Passes the scores' gradients on to z and to the two sides.
INLINE void through_scores(const AttentionJob *job, Group group, Index node, Quad d_source, float *d_sides) {
  const Index first = node * job->width;
  const Quad d_target = head_dots(job->dm + first + group.first, job->tilts + first + group.first, group.heads, job->head_width);
  UNROLLED for (int head = 0; head < QUAD; head++) {
    if (head < group.heads) EACH_VECTOR(at, job->head_width) {
      const Index column = group.first + head * job->head_width + at;
      const Vec z = load(job->z + first + column, lanes);
      add_to(job->dz + first + column, d_source[head] * load(job->source + column, lanes) + d_target[head] * load(job->target + column, lanes), lanes);
      add_to(d_sides + column, d_source[head] * z, lanes);
      add_to(d_sides + job->width + column, d_target[head] * z, lanes);
    }
  }
}

static void attention_gradient_task(const void *context, int task, int tasks, int thread) {
  const AttentionJob job = *(const AttentionJob *)context;
  const Range nodes = share_rows(&job.edges, 8, task, tasks);
  float *weights = job.blocks + thread * attention_block_space(&job), *sloped = weights + 2 * job.weight_space;
  float *d_sides = zeroed_partial(&job.d_sides, task);
  Quad centres[ATTENTION_ROWS];
  EACH_ATTENTION_BLOCK(block, nodes) EACH_GROUP(group, job) {
    for (Index node = block.start; node < block.end; node++) {
      centres[node - block.start] = weigh_attenders(&job, group, node, weights + QUAD * (Index)(job.edges.offsets[node] - job.edges.offsets[block.start]));
    }
    sum_heads(block_sums(&job, group, block, job.dm, weights, job.dz + block.start * job.width, sloped));
    for (Index row = 0; row < block.end - block.start; row++) {
      const Quad dots = head_dots(job.z + (block.start + row) * job.width + group.first, sloped + row * job.width + group.first, group.heads, job.head_width);
      through_scores(&job, group, block.start + row, dots - centres[row], d_sides);
    }
  }
}

// Arguments: those of take_attention with the edges reversed, their origins (null will do without dropout), means, tilts,
// notes, dM, dZ, and the gradients of source and of target.
static void attention_gradient(Call *call) {
  AttentionJob job = take_attention(call);
  const int64_t size = (int64_t)job.edges.rows * job.width;
  if (!take_absent(call)) job.origins = take_indices(call, job.edges.entries, 0, job.edges.entries);
  else if (job.dropout.threshold) refuse(call, "dropout needs the edges' origins");
  job.means = take_floats(call, size);
  job.tilts = take_floats(call, size);
  job.kept_notes = take_floats(call, note_floats(&job));
  job.dm = take_floats(call, size);
  job.dz = take_output(call, size);
  float *d_source = take_output(call, job.width), *d_target = take_output(call, job.width);
  if (!accepted(call)) return;
  const int tasks = sparse_task_count(&job.edges, job.width);
  float *space = attention_scratch(call, &job, (tasks + 1) * padded(2 * job.width));
  if (!space) return;
  job.d_sides = (Partials){space + padded(2 * job.width), 2 * job.width, tasks, space};
  host_parallel(call, attention_notes_task, &job, tasks);
  host_parallel(call, attention_gradient_task, &job, tasks);
  total_partials(call, &job.d_sides);
  copy(d_source, space, job.width);
  copy(d_target, space + job.width, job.width);
}
