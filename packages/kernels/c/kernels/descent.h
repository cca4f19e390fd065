// The SAS-GNN step for a list of active rows, with the same bits as sas.h gives them. Other rows of H' are left alone.
// So that the work follows the list, only its rows of the matrix are checked, as they are read: unlike other kernels,
// this one may have written some active rows by the time it refuses.

typedef struct {
  SasJob sas;
  List active;
  // If any row is coarse: a flag for each active row, and the packed copies of H and H'.
  const int32_t *coarse;
  const float *packed;
  float *next_packed;
  bool probed;
  Probe probe;
  Cuts cuts;
  Index space;
  bool *faults;
} DescentJob;

// Some of a block's rows, by their places in it.
typedef struct {
  const int32_t *rows;
  Index count;
  uint8_t places[BLOCK_ROWS + 1];
} Chosen;

INLINE bool sum_chosen_panel(const Csr matrix, const Chosen *chosen, const RowSums sums, const bool packed, Index column, const int vectors, Index last) {
  for (Index at = 0, count = chosen->count; at < count; at++) {
    const Index place = chosen->places[at], row = chosen->rows[place];
    const Range entries = {matrix.offsets[row], matrix.offsets[row + 1]};
    if (entries.start < 0 || entries.end < entries.start || entries.end > matrix.entries) return false;
    float *out = sums.out + place * sums.out_row;
    if (packed ? !sum_packed_row(&sums, entries, (uint32_t)matrix.columns, out, column, vectors, last)
               : !sum_row(&sums, entries, true, (uint32_t)matrix.columns, out, column, vectors, last)) return false;
  }
  return true;
}

// The chosen rows of (matrix x), each at its place in `out`. False if the matrix is faulty.
INLINE bool sum_chosen(const Csr *matrix, const Chosen *chosen, const float *x, const bool packed, Index width, float *out) {
  const RowSums sums = {NULL, matrix->indices, matrix->values, x, packed ? packed_width(width) : width, out, width, 0, width, false};
  const int most = packed ? 2 : 4;
  bool sound = true;
  for (Index column = 0; column < sums.x_row; column += most * LANES) {
#define SUM_CHOSEN(vectors, last) sound &= sum_chosen_panel(*matrix, chosen, sums, packed, column, vectors, last)
    FOR_PANEL_WIDTH(most, smaller(most * LANES, sums.x_row - column), SUM_CHOSEN);
  }
  return sound;
}

static bool sum_active(const DescentJob *job, Range block, float *out) {
  Chosen full = {.rows = job->active.at + block.start}, coarse = full;
  if (job->coarse) {
    Index fulls = 0, coarses = 0;
    for (Index place = 0; place < block.end - block.start; place++) {
      const bool flag = job->coarse[block.start + place];
      full.places[fulls] = coarse.places[coarses] = (uint8_t)place;
      fulls += !flag, coarses += flag;
    }
    full.count = fulls, coarse.count = coarses;
  } else {
    for (int place = 0; place < BLOCK_ROWS; place++) full.places[place] = (uint8_t)place;
    full.count = block.end - block.start;
  }
  return sum_chosen(&job->sas.adjacency, &full, job->sas.state, false, job->sas.width, out) &&
         sum_chosen(&job->sas.adjacency, &coarse, job->packed, true, job->sas.width, out);
}

static void descent_task(const void *context, int task, int tasks, int thread) {
  const DescentJob *job = context;
  const SasJob sas = job->sas;
  const Index width = sas.width, size = BLOCK_ROWS * width;
  float *own = sas.blocks + thread * job->space, *neighbours = own + size, *rotated = neighbours + size, *pulled = rotated + size;
  const Range share = {job->cuts.starts[task], job->cuts.starts[task + 1]};
  EACH_BLOCK(block, share) {
    const int32_t *nodes = job->active.at + block.start;
    const Index rows = block.end - block.start;
    if (!sum_active(job, block, neighbours)) {
      job->faults[task] = true;
      return;
    }
    for (Index row = 0; row < rows; row++) copy(own + row * width, sas.state + nodes[row] * width, width);
    multiply((Product){own, width, 1, sas.weights, 2 * width, rotated, width, rows, width, width, false});
    multiply((Product){neighbours, width, 1, sas.weights + width, 2 * width, pulled, width, rows, width, width, false});
    for (Index row = 0; row < rows; row++) {
      const Index here = row * width, there = nodes[row] * width;
      EACH_VECTOR(at, width) {
        const Vec pull = load(pulled + here + at, lanes);
        const Vec update = sas_update(load(rotated + here + at, lanes), sas.drive ? pull + load(sas.drive + there + at, lanes) : pull);
        const Vec next = load(own + here + at, lanes) + update * sas.step;
        store(own + here + at, next, lanes);
        store(sas.next + there + at, next, lanes);
      }
    }
    for (Index row = 0; job->coarse && row < rows; row++) pack_row(own + row * width, width, job->next_packed + nodes[row] * packed_width(width));
    if (job->probed) probe_block(&job->probe, block, own, neighbours);
  }
}

// Arguments: nodes, width, entries, A, H, weights, step, E or null; the active rows; null, or their coarse flags and the
// packed H and H'; null, or a probe of their new states; H'.
static void sas_step_rows(Call *call) {
  bool faults[MAX_TASKS] = {0};
  DescentJob job = {.faults = faults};
  SasJob *sas = &job.sas;
  const Index nodes = take_size(call), width = sas->width = take_integer(call, 1, 1 << 14);
  const int64_t size = (int64_t)nodes * width;
  sas->adjacency = take_unchecked_csr(call, nodes, nodes);
  sas->state = take_floats(call, size);
  sas->weights = take_floats(call, 2 * width * width);
  sas->step = (float)take_number(call, 0, 1);
  sas->drive = take_absent(call) ? NULL : take_floats(call, size);
  job.active = take_list(call, nodes);
  if (!take_absent(call)) {
    job.coarse = take_indices(call, job.active.count, 0, 2);
    job.packed = take_floats(call, (int64_t)nodes * packed_width(width));
    job.next_packed = take_output(call, (int64_t)nodes * packed_width(width));
  }
  job.probed = !take_absent(call);
  if (job.probed) job.probe = take_probe(call, job.active.count, width);
  sas->next = take_output(call, size);
  // The probe works where the three blocks after the first were.
  job.space = BLOCK_ROWS * width + larger(3 * BLOCK_ROWS * width, probe_space(&job.probe));
  if (!accepted(call) || !(sas->blocks = scratch(call, (int64_t)call->threads * job.space))) return;
  job.cuts = cut_list(call, job.active, sas->adjacency.offsets, width, width);
  host_parallel(call, descent_task, &job, job.cuts.tasks);
  for (int task = 0; task < job.cuts.tasks; task++) {
    if (faults[task]) refuse(call, "an active row's offsets or indices are out of range");
  }
}
