// z <- A z + restart h, `hops` times from z = h. Columns never mix, so each task takes a strip of them through all hops,
// in its own core's cache.

enum { DIFFUSION_STRIP = 16 };

typedef struct {
  Csr matrix;
  Index width, hops;
  float restart;
  const float *start;
  float *out, *states;
} DiffusionJob;

INLINE int64_t strip_space(const DiffusionJob *job) { return (int64_t)job->matrix.rows * DIFFUSION_STRIP; }

static void diffusion_task(const void *context, int task, int tasks, int thread) {
  const DiffusionJob job = *(const DiffusionJob *)context;
  const Range columns = share(job.width, DIFFUSION_STRIP, task, tasks), rows = {0, job.matrix.rows};
  const Index size = (Index)strip_space(&job);
  float *own = job.states + thread * 3 * size, *state = own + size, *next = state + size;
  EACH_RUN(strip, columns, DIFFUSION_STRIP) {
    if (strip.end - strip.start < DIFFUSION_STRIP) fill_zero(state, size);
    for (Index row = 0; row < rows.end; row++) copy(state + row * DIFFUSION_STRIP, job.start + row * job.width + strip.start, strip.end - strip.start);
    FOR_VECTORS(at, size, store(own + at, load(state + at, lanes) * job.restart, lanes);)
    for (Index hop = 0; hop < job.hops; hop++) {
      EACH_BLOCK(block, rows) {
        float *to = next + block.start * DIFFUSION_STRIP;
        copy(to, own + block.start * DIFFUSION_STRIP, (block.end - block.start) * DIFFUSION_STRIP);
        sum_panel((RowSums){job.matrix.offsets + block.start, job.matrix.indices, job.matrix.values, state, DIFFUSION_STRIP, to, DIFFUSION_STRIP,
                            block.end - block.start, DIFFUSION_STRIP, true, 0}, 0, DIFFUSION_STRIP / LANES, LANES);
      }
      float *last = state;
      state = next, next = last;
    }
    for (Index row = 0; row < rows.end; row++) copy(job.out + row * job.width + strip.start, state + row * DIFFUSION_STRIP, strip.end - strip.start);
  }
}

// Arguments: nodes, width, A, hops, restart, H, Z.
static void diffusion(Call *call) {
  DiffusionJob job;
  const Index nodes = take_size(call);
  job.width = take_size(call);
  job.matrix = take_csr(call, nodes, nodes);
  job.hops = take_integer(call, 0, 1 << 20);
  job.restart = (float)take_number(call, 0, 1);
  job.start = take_floats(call, (int64_t)nodes * job.width);
  job.out = take_output(call, (int64_t)nodes * job.width);
  if (!accepted(call) || nodes == 0 || !(job.states = scratch(call, 3 * call->threads * strip_space(&job)))) return;
  host_parallel(call, diffusion_task, &job, (int)smaller(MAX_TASKS, job.width / DIFFUSION_STRIP + (job.width % DIFFUSION_STRIP > 0 || !job.width)));
}
