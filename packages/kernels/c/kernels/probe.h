// A probe: a few small dense layers on a block of rows that is in cache. The block is transposed first, so that lanes
// hold rows and a layer of one output fills its vectors as well as a wide one.

enum { MAX_PROBE_LAYERS = 3, WIDEST_LAYER = 1 << 15 };

typedef struct {
  Index inputs, outputs;
  const float *weights, *bias;
  bool relu;
} Layer;

typedef struct {
  Layer layers[MAX_PROBE_LAYERS];
  Index count, inputs, outputs, widest;
  float *out;
} Probe;

// Arguments: the number of layers; for each, its outputs, weights, bias and relu; the result, of [rows, the last width].
static Probe take_probe(Call *call, Index rows, Index inputs) {
  Probe probe = {.count = take_integer(call, 0, MAX_PROBE_LAYERS), .inputs = inputs, .outputs = inputs, .widest = inputs};
  for (Index at = 0; at < probe.count; at++) {
    Layer *layer = &probe.layers[at];
    layer->inputs = probe.outputs;
    layer->outputs = probe.outputs = take_integer(call, 1, WIDEST_LAYER);
    layer->weights = take_floats(call, (int64_t)layer->inputs * layer->outputs);
    layer->bias = take_floats(call, layer->outputs);
    layer->relu = take_flag(call);
    if (probe.outputs > probe.widest) probe.widest = probe.outputs;
  }
  probe.out = take_output(call, (int64_t)rows * probe.outputs);
  return probe;
}

INLINE Index probe_space(const Probe *probe) { return 2 * BLOCK_ROWS * probe->widest; }

// Interleaves a and b, from lane `from` on.
#define ZIP_2(from) from, from + LANES, from + 1, from + 1 + LANES
#define ZIP_4(from) ZIP_2(from), ZIP_2(from + 2)
#if LANES == 16
#define ZIP(a, b, from) __builtin_shufflevector(a, b, ZIP_4(from), ZIP_4(from + 4))
#elif LANES == 8
#define ZIP(a, b, from) __builtin_shufflevector(a, b, ZIP_4(from))
#else
#define ZIP(a, b, from) __builtin_shufflevector(a, b, ZIP_2(from))
#endif

// Transposes up to LANES x LANES entries, by log2(LANES) perfect shuffles.
INLINE void transpose_tile(const float *from, Index from_row, float *to, Index to_row, Index rows, Index columns) {
  Vec tile[LANES], zipped[LANES];
  UNROLLED for (int i = 0; i < LANES; i++) tile[i] = i < rows ? load(from + i * from_row, columns) : (Vec){0};
  UNROLLED for (int round = 1; round < LANES; round *= 2) {
    UNROLLED for (int i = 0; i < LANES / 2; i++) {
      zipped[2 * i] = ZIP(tile[i], tile[i + LANES / 2], 0);
      zipped[2 * i + 1] = ZIP(tile[i], tile[i + LANES / 2], LANES / 2);
    }
    UNROLLED for (int i = 0; i < LANES; i++) tile[i] = zipped[i];
  }
  UNROLLED for (int i = 0; i < LANES; i++) {
    if (i < columns) store(to + i * to_row, tile[i], rows);
  }
}

static void transpose_block(const float *from, Index from_row, float *to, Index to_row, Index rows, Index columns) {
  for (Index row = 0; row < rows; row += LANES) {
    EACH_VECTOR(column, columns) {
      const float *source = from + row * from_row + column;
      float *target = to + column * to_row + row;
      if (lanes == LANES && rows - row >= LANES) transpose_tile(source, from_row, target, to_row, LANES, LANES);
      else transpose_tile(source, from_row, target, to_row, smaller(LANES, rows - row), lanes);
    }
  }
}

// Writes the result's rows `block` from `x`, which holds those rows alone. `space` has probe_space entries.
static void probe_block(const Probe *probe, Range block, const float *x, float *space) {
  const Index rows = block.end - block.start;
  float *out = probe->out + block.start * probe->outputs, *from = space, *to = space + BLOCK_ROWS * probe->widest;
  if (probe->count == 0) {
    copy(out, x, rows * probe->inputs);
    return;
  }
  transpose_block(x, probe->inputs, from, BLOCK_ROWS, rows, probe->inputs);
  for (Index at = 0; at < probe->count; at++) {
    const Layer layer = probe->layers[at];
    multiply((Product){layer.weights, 1, layer.outputs, from, BLOCK_ROWS, to, BLOCK_ROWS, layer.outputs, rows, layer.inputs, false});
    // Past `rows`, this finishes leftovers that nothing reads.
    for (Index output = 0; output < layer.outputs; output++) {
      const float bias = layer.bias[output];
      UNROLLED for (Index row = 0; row < BLOCK_ROWS; row += LANES) {
        const Vec sum = load(to + output * BLOCK_ROWS + row, LANES) + bias;
        store(to + output * BLOCK_ROWS + row, layer.relu ? relu(sum) : sum, LANES);
      }
    }
    float *const used = from;
    from = to, to = used;
  }
  if (probe->outputs == 1) copy(out, from, rows);
  else transpose_block(from, BLOCK_ROWS, out, probe->outputs, probe->outputs, rows);
}
