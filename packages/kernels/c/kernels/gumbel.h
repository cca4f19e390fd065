// One straight-through Gumbel exit. A unit's gate holds its exit logit z and a raw temperature r; n is logistic noise.
// The value is alive * [z + n <= 0]. The gate's gradient is that of alive * sigmoid(-(z + n) / (softplus(r) + 0.3)).

typedef struct {
  Index units;
  const float *alive, *gate;
  bool noisy;
  uint32_t seed;
} GumbelJob;

// Arguments: units, alive, gate, seed or null.
static GumbelJob take_gumbel(Call *call) {
  GumbelJob job = {.units = take_size(call)};
  job.alive = take_floats(call, job.units);
  job.gate = take_floats(call, 2 * (int64_t)job.units);
  job.noisy = !take_absent(call);
  // Hashed, or the next seed would give the same noise one unit along.
  if (job.noisy) job.seed = hashed((Bits){take_seed(call)})[0];
  return job;
}

INLINE Vec gate_column(const GumbelJob *job, Index at, Index lanes, const int column) {
  const Vec low = load(job->gate + 2 * at, 2 * lanes);
  const Vec high = 2 * lanes > LANES ? load(job->gate + 2 * at + LANES, 2 * lanes - LANES) : (Vec){0};
  Vec result = {0};
  UNROLLED for (int lane = 0; lane < LANES; lane++) result[lane] = (2 * lane < LANES ? low : high)[(2 * lane + column) % LANES];
  return result;
}

// z + n. src/ops/gumbel-exit.ts defines the same noise.
INLINE Vec noisy_logits(const GumbelJob *job, Index at, Index lanes) {
  const Vec logits = gate_column(job, at, lanes, 0);
  if (!job->noisy) return logits;
  const Vec drawn = __builtin_convertvector((Mask)(hashed((Bits)lane_numbers() + (uint32_t)at + job->seed) >> 9), Vec) + 0.5f;
  return logits + log_positive(drawn / (8388608.0f - drawn));
}

// `value` where the unit stays, 0 where it leaves, and NaN where its logit is.
INLINE Vec where_staying(Vec logits, Vec value) { return choose(logits != logits, logits, where(logits <= 0.0f, value)); }

// Arguments: those of take_gumbel, the units still alive.
static void gumbel_exit(Call *call) {
  const GumbelJob job = take_gumbel(call);
  float *staying = take_output(call, job.units);
  if (!accepted(call)) return;
  EACH_VECTOR(at, job.units) store(staying + at, where_staying(noisy_logits(&job, at, lanes), load(job.alive + at, lanes)), lanes);
}

// Arguments: those of take_gumbel, the output's gradient, alive's gradient, the gate's gradient.
static void gumbel_exit_gradient(Call *call) {
  const GumbelJob job = take_gumbel(call);
  const float *d_staying = take_floats(call, job.units);
  float *d_alive = take_output(call, job.units), *d_gate = take_output(call, 2 * (int64_t)job.units);
  if (!accepted(call)) return;
  EACH_VECTOR(at, job.units) {
    const Vec logits = noisy_logits(&job, at, lanes), raw = gate_column(&job, at, lanes, 1), upstream = load(d_staying + at, lanes);
    const Vec raw_decay = exp_nonpositive(-magnitude(raw));
    const Vec coldness = 1.0f / (relu(raw) + log_positive(1.0f + raw_decay) + 0.3f), scaled = logits * coldness;
    const Vec decay = exp_nonpositive(-magnitude(scaled));
    const Vec d_logit = -upstream * load(job.alive + at, lanes) * coldness * decay / ((1.0f + decay) * (1.0f + decay));
    const Vec d_raw = -d_logit * scaled * choose(raw < 0.0f, raw_decay, splat(1)) / (1.0f + raw_decay);
    store(d_alive + at, where_staying(logits, upstream), lanes);
    float pairs[2 * LANES];
    UNROLLED for (int lane = 0; lane < LANES; lane++) pairs[2 * lane] = d_logit[lane], pairs[2 * lane + 1] = d_raw[lane];
    store(d_gate + 2 * at, load(pairs, LANES), 2 * lanes);
    if (2 * lanes > LANES) store(d_gate + 2 * at + LANES, load(pairs + LANES, LANES), 2 * lanes - LANES);
  }
}
