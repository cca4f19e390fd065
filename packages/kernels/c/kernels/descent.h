// The SAS-GNN step for a list of active rows, with the same bits as sas.h gives them. Other rows of H' are left alone.
// So that the work follows the list, only its rows of the matrix are checked, as they are read: unlike other kernels,
// this one may have written some active rows by the time it refuses.

typedef struct {
  SasJob sas;
  List active;
  // The packed H if neighbours are read from it, and the packed H' if it is kept up.
  const float *packed;
  float *next_packed;
  bool probed;
  Probe probe;
  Cuts cuts;
  Index space;
  bool *faults;
} DescentJob;

INLINE void prefetch_entries(const Csr *matrix, Index row) {
  const Index start = matrix->offsets[row], end = smaller(matrix->offsets[row + 1], matrix->entries);
  if (start < 0 || start >= end) return;
  for (Index at = start; at < start + smaller(end - start, 128); at += 16) {
    __builtin_prefetch(matrix->indices + at), __builtin_prefetch(matrix->values + at);
  }
}

INLINE bool sum_listed_panel(const Csr matrix, List rows, const RowSums sums, const bool packed, Index column, const int vectors, Index last) {
  for (Index at = 0; at < rows.count; at++) {
    const Range entries = {matrix.offsets[rows.at[at]], matrix.offsets[rows.at[at] + 1]};
    if (entries.start < 0 || entries.end < entries.start || entries.end > matrix.entries) return false;
    // Among long rows, a gap in the list is too wide for the processor to fetch across.
    if (entries.end - entries.start > 16 && at + 2 < rows.count && rows.at[at + 2] > rows.at[at + 1] + 1) prefetch_entries(&matrix, rows.at[at + 2]);
    float *out = sums.out + at * sums.out_row;
    if (packed ? !sum_packed_row(&sums, entries, (uint32_t)matrix.columns, out, column, vectors, last)
               : !sum_row(&sums, entries, true, (uint32_t)matrix.columns, out, column, vectors, last)) return false;
  }
  return true;
}

// The listed rows of (matrix x). False if the matrix is faulty.
INLINE bool sum_listed(const Csr *matrix, List rows, const float *x, const bool packed, Index width, float *out) {
  const RowSums sums = {NULL, matrix->indices, matrix->values, x, packed ? packed_width(width) : width, out, width, 0, width, false, 0};
  const int most = packed ? 2 : 4;
  bool sound = true;
  Index column = 0;
  // The panels of sum_rows, which round alike.
  for (; !packed && column + 8 * LANES <= width; column += 8 * LANES) sound &= sum_listed_panel(*matrix, rows, sums, false, column, 8, LANES);
  for (; column < sums.x_row; column += most * LANES) {
#define SUM_LISTED(vectors, last) sound &= sum_listed_panel(*matrix, rows, sums, packed, column, vectors, last)
    FOR_PANEL_WIDTH(most, smaller(most * LANES, sums.x_row - column), SUM_LISTED);
  }
  return sound;
}

// A tile holds both products for this many rows, two vectors wide. It divides BLOCK_ROWS.
enum { STEP_ROWS = TILE_VECTORS == 4 ? 6 : 3 };

// Steps a tile from row `first` of the list on, straight from registers, given the rows' sums over `neighbours`. The
// new states go to H', and to `kept` unless it is NULL. Rows past the end of the list are dropped.
INLINE void step_tile(const SasJob *job, List rows, Index first, Index width, const float *neighbours, float *kept, Index column, const int vectors, Index last) {
  Vec sums[2][STEP_ROWS][2] = {0};
  const float *own[STEP_ROWS];
  UNROLLED for (int i = 0; i < STEP_ROWS; i++) own[i] = job->state + rows.at[smaller(first + i, rows.count - 1)] * width;
  _Pragma("GCC unroll 1") for (Index k = 0; k < width; k++) {
    UNROLLED for (int part = 0; part < 2; part++) {
      Vec right[2];
      UNROLLED for (int v = 0; v < vectors; v++) {
        right[v] = load(job->weights + (2 * k + part) * width + column + v * LANES, v + 1 < vectors ? LANES : last);
      }
      UNROLLED for (int i = 0; i < STEP_ROWS; i++) {
        const Vec left = splat(part ? neighbours[(first + i) * width + k] : own[i][k]);
        UNROLLED for (int v = 0; v < vectors; v++) sums[part][i][v] += left * right[v];
      }
    }
  }
  UNROLLED for (int i = 0; i < STEP_ROWS; i++) {
    if (first + i >= rows.count) break;
    UNROLLED for (int v = 0; v < vectors; v++) {
      const Index lanes = v + 1 < vectors ? LANES : last, at = own[i] - job->state + column + v * LANES;
      const Vec update = sas_update(sums[0][i][v], job->drive ? sums[1][i][v] + load(job->drive + at, lanes) : sums[1][i][v]);
      const Vec next = load(job->state + at, lanes) + update * job->step;
      store(job->next + at, next, lanes);
      if (kept) store(kept + (first + i) * width + column + v * LANES, next, lanes);
    }
  }
}

INLINE void descend(const DescentJob *job, int task, int thread, const Index width) {
  const SasJob sas = job->sas;
  float *states = sas.blocks + thread * job->space, *neighbours = states + BLOCK_ROWS * width;
  float *kept = job->probed || job->next_packed ? states : NULL;
  const Range share = {job->cuts.starts[task], job->cuts.starts[task + 1]};
  EACH_BLOCK(block, share) {
    const List rows = {block.end - block.start, job->active.at + block.start};
    if (job->packed ? !sum_listed(&sas.adjacency, rows, job->packed, true, width, neighbours)
                    : !sum_listed(&sas.adjacency, rows, sas.state, false, width, neighbours)) {
      job->faults[task] = true;
      return;
    }
    for (Index first = 0; first < rows.count; first += STEP_ROWS) {
      // The processor cannot foresee a list's rows, so the next block's are fetched while this one is multiplied.
      for (Index at = block.end + first; at < smaller(share.end, block.end + first + STEP_ROWS); at++) {
        prefetch(sas.state + job->active.at[at] * width, width), prefetch(sas.next + job->active.at[at] * width, width);
      }
      for (Index column = 0; column < width; column += 2 * LANES) {
#define STEP(vectors, last) step_tile(&sas, rows, first, width, neighbours, kept, column, vectors, last)
        FOR_PANEL_WIDTH(2, smaller(2 * LANES, width - column), STEP);
      }
    }
    for (Index row = 0; job->next_packed && row < rows.count; row++) {
      pack_row(states + row * width, width, job->next_packed + rows.at[row] * packed_width(width));
    }
    if (job->probed) probe_block(&job->probe, block, states, neighbours);
  }
}

static void descent_task(const void *context, int task, int tasks, int thread) {
  const DescentJob *job = context;
  // As a constant, SAS-GNN's default width unrolls every loop along a row.
  if (job->sas.width == 32) descend(job, task, thread, 32);
  else descend(job, task, thread, job->sas.width);
}

// Arguments: nodes, width, entries, A, H, weights, step, E or null, the active rows, the packed H or null, the packed H'
// or null, a probe of the new states or null, H'.
static void sas_step_rows(Call *call) {
  bool faults[MAX_TASKS] = {0};
  DescentJob job = {.faults = faults};
  SasJob *sas = &job.sas;
  const Index nodes = take_size(call), width = sas->width = take_integer(call, 1, 1 << 14);
  const int64_t size = (int64_t)nodes * width, words = (int64_t)nodes * packed_width(width);
  sas->adjacency = take_unchecked_csr(call, nodes, nodes);
  sas->state = take_floats(call, size);
  sas->weights = take_floats(call, 2 * width * width);
  sas->step = (float)take_number(call, 0, 1);
  sas->drive = take_absent(call) ? NULL : take_floats(call, size);
  job.active = take_list(call, nodes);
  job.packed = take_absent(call) ? NULL : take_floats(call, words);
  job.next_packed = take_absent(call) ? NULL : take_output(call, words);
  job.probed = !take_absent(call);
  if (job.probed) job.probe = take_probe(call, job.active.count, width);
  sas->next = take_output(call, size);
  // The probe works where the sums over neighbours were.
  job.space = BLOCK_ROWS * width + larger(BLOCK_ROWS * width, probe_space(&job.probe));
  if (!accepted(call) || !(sas->blocks = scratch(call, (int64_t)call->threads * job.space))) return;
  job.cuts = cut_list(call, job.active, sas->adjacency.offsets, width, width);
  host_parallel(call, descent_task, &job, job.cuts.tasks);
  for (int task = 0; task < job.cuts.tasks; task++) {
    if (faults[task]) refuse(call, "an active row's offsets or indices are out of range");
  }
}
