// Lists of units, which are rows of a state or graphs of consecutive rows: reading them, and freezing those that leave.

typedef struct {
  Index count;
  const int32_t *at;
} List;

// Arguments: count, that many ascending numbers below `end`.
static List take_list(Call *call, Index end) {
  List list = {.count = take_size(call)};
  list.at = take_integers(call, list.count);
  if (call->error || list.count == 0) return list;
  int disordered = list.at[0] < 0 || list.at[list.count - 1] >= end;
  for (Index at = 1; at < list.count; at++) disordered |= list.at[at] <= list.at[at - 1];
  if (disordered) refuse(call, "the units must ascend and be in range");
  return list;
}

typedef struct {
  int tasks;
  Index starts[MAX_TASKS + 1];
} Cuts;

// Cuts a list into tasks of equal cost, where unit u costs offsets[u + 1] - offsets[u] + unit_cost, and a cost of 1
// touches `width` entries. The cuts are valid whatever the offsets hold. No unit's result depends on them.
static Cuts cut_list(const Call *call, List list, const int32_t *offsets, int64_t unit_cost, Index width) {
  Cuts cuts = {1, {0, list.count}};
  if (call->threads == 1) return cuts;
#define COST(unit) (unit_cost + (offsets ? (uint32_t)offsets[(unit) + 1] - (uint32_t)offsets[unit] : 0))
  int64_t total = 0, before = 0;
  for (Index at = 0; at < list.count; at++) total += COST(list.at[at]);
  cuts.tasks = task_count((total < INT32_MAX ? total : INT32_MAX) * (width / 4 + 4));
  Index at = 0;
  for (int task = 1; task < cuts.tasks; task++) {
    // Whole blocks, which the products are fastest on, unless a few units make up a task.
    const Index round = list.count >= 2 * BLOCK_ROWS * cuts.tasks ? BLOCK_ROWS : 1;
    for (const int64_t goal = total / cuts.tasks * task; at < list.count && before < goal; at++) before += COST(list.at[at]);
    cuts.starts[task] = at - at % round;
  }
  cuts.starts[cuts.tasks] = list.count;
  return cuts;
}

// Copies the rows that are in `before` but no longer `active`, so that both of a descent's buffers hold them for good.
// Arguments: rows, width, before, active, the newer buffer, the older one.
static void freeze_rows(Call *call) {
  const Index rows = take_size(call), width = take_size(call);
  const List before = take_list(call, rows), active = take_list(call, rows);
  const float *from = take_floats(call, (int64_t)rows * width);
  float *to = take_output(call, (int64_t)rows * width);
  int32_t *leaving = accepted(call) ? (int32_t *)scratch(call, before.count) : NULL;
  if (!leaving) return;
  Index kept = 0, left = 0;
  for (Index at = 0; at < before.count;) {
    // Skips up to a vector of rows that stay.
    const Index lanes = smaller(LANES, active.count - kept), most = smaller(lanes, before.count - at);
    const Index same = most == 0 ? 0 : leading_lanes(((Mask)load(before.at + at, most) == (Mask)load(active.at + kept, most)) & first_lanes(most));
    at += same, kept += same;
    if (same == LANES || at == before.count) continue;
    prefetch(from + before.at[at] * width, width), prefetch(to + before.at[at] * width, width);
    leaving[left++] = before.at[at++];
  }
  if (kept < active.count) refuse(call, "a frozen unit cannot become active again");
  for (Index at = 0; at < left && !call->error; at++) copy(to + leaving[at] * width, from + leaving[at] * width, width);
}

typedef struct {
  Index width;
  const float *state;
  // For graphs: their first rows, what each one's sum is multiplied by (or NULL for the maximum), and one more column.
  const int32_t *starts;
  const float *scales, *extra;
  List units;
  Probe probe;
  Cuts cuts;
  float *blocks;
} ReadJob;

INLINE Index read_space(const ReadJob *job) { return BLOCK_ROWS * job->probe.inputs + probe_space(&job->probe); }

static void pool_graph(const ReadJob *job, Index graph, float *out) {
  const Index width = job->width, start = job->starts[graph], end = job->starts[graph + 1];
  EACH_VECTOR(column, width) {
    Vec pooled = start < end ? load(job->state + start * width + column, lanes) : (Vec){0};
    for (Index row = start + 1; row < end; row++) {
      const Vec x = load(job->state + row * width + column, lanes);
      pooled = job->scales ? pooled + x : choose((x > pooled) | (x != x), x, pooled);
    }
    store(out + column, job->scales ? pooled * job->scales[graph] : pooled, lanes);
  }
  out[width] = job->extra[graph];
}

static void read_task(const void *context, int task, int tasks, int thread) {
  const ReadJob *job = context;
  const Index inputs = job->probe.inputs;
  float *states = job->blocks + thread * read_space(job);
  const Range share = {job->cuts.starts[task], job->cuts.starts[task + 1]};
  EACH_BLOCK(block, share) {
    for (Index at = block.start; at < block.end; at++) {
      float *out = states + (at - block.start) * inputs;
      if (job->starts) pool_graph(job, job->units.at[at], out);
      else copy(out, job->state + job->units.at[at] * inputs, inputs);
    }
    probe_block(&job->probe, block, states, states + BLOCK_ROWS * inputs);
  }
}

// Arguments: rows, width, state; null, or starts' count - 1, starts, scales or null, and extra; units; a probe.
static void read_units(Call *call) {
  ReadJob job = {0};
  const Index rows = take_size(call);
  job.width = take_integer(call, 1, 1 << 14);
  job.state = take_floats(call, (int64_t)rows * job.width);
  const bool pooled = !take_absent(call);
  const Index units = pooled ? take_size(call) : rows;
  if (pooled) {
    job.starts = take_offsets(call, units);
    if (!call->error && job.starts[units] != rows) refuse(call, "the graphs must end at the last row");
    job.scales = take_absent(call) ? NULL : take_floats(call, units);
    job.extra = take_floats(call, units);
  }
  job.units = take_list(call, units);
  job.probe = take_probe(call, job.units.count, job.width + pooled);
  if (!accepted(call) || !(job.blocks = scratch(call, (int64_t)call->threads * read_space(&job)))) return;
  job.cuts = cut_list(call, job.units, job.starts, 4, job.width);
  host_parallel(call, read_task, &job, job.cuts.tasks);
}
