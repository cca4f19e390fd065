// Runs every kernel on arrays of exactly the stated size, so that a sanitizer sees any stray access. Instruction sets
// must agree, thread counts must agree to the bit, and every spoilt argument must be refused.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../c/host/native.h"

typedef struct {
  int rows, width, depth;
  bool huge_row, options;
} Shape;

typedef struct {
  Argument arguments[MAX_ARGUMENTS];
  bool output[MAX_ARGUMENTS];
  int count;
} Case;

static Host *host;
static uint32_t random_state;
static int failures, calls;

static uint32_t random_below(uint32_t end) { return ((random_state = random_state * 1664525u + 1013904223u) >> 8) % end; }

static void number(Case *c, double value) { c->arguments[c->count++] = (Argument){.type = ARGUMENT_NUMBER, .number = value}; }
static void absent(Case *c) { c->arguments[c->count++] = (Argument){.type = ARGUMENT_NONE}; }

static void *array(Case *c, ArgumentType type, size_t length) {
  void *data = length ? malloc(4 * length) : NULL;
  c->arguments[c->count++] = (Argument){.type = (int32_t)type, .data = data, .length = length};
  return data;
}

static void floats_from(Case *c, size_t length, float least) {
  float *values = array(c, ARGUMENT_FLOATS, length);
  for (size_t at = 0; at < length; at++) values[at] = least + (float)random_below(2000) / 1000;
}

static void floats(Case *c, size_t length) { floats_from(c, length, -1); }

// Starts as NaN, which shows any entry that a kernel leaves unwritten.
static void output(Case *c, size_t length) {
  c->output[c->count] = true;
  floats_from(c, length, NAN);
}

static void indices(Case *c, size_t length, int least, int end) {
  int32_t *values = array(c, ARGUMENT_INTEGERS, length);
  for (size_t at = 0; at < length; at++) values[at] = least + (int)random_below((uint32_t)(end - least));
}

static size_t pattern(Case *c, Shape s, int columns) {
  int32_t *offsets = array(c, ARGUMENT_INTEGERS, (size_t)s.rows + 1);
  offsets[0] = 0;
  for (int row = 0; row < s.rows; row++) offsets[row + 1] = offsets[row] + (!columns ? 0 : s.huge_row && row == 1 ? 3001 : row % 6);
  indices(c, (size_t)offsets[s.rows], 0, columns);
  return (size_t)offsets[s.rows];
}

// The numbers below `end`, without every `gap`-th if that is above 0. Returns their count.
static size_t list(Case *c, int end, int gap) {
  const int count = gap ? end - end / gap : end;
  number(c, count);
  int32_t *values = array(c, ARGUMENT_INTEGERS, (size_t)count);
  for (int unit = 0, at = 0; unit < end; unit++) {
    if (!gap || (unit + 1) % gap) values[at++] = unit;
  }
  return (size_t)count;
}

static void probe(Case *c, Shape s, size_t rows, size_t inputs) {
  const int layers = (s.depth + s.options) % 3;
  number(c, layers);
  for (int layer = 0; layer < layers; layer++) {
    const size_t outputs = layer + 1 < layers ? 150 : 1 + (size_t)s.rows % 4;
    number(c, (double)outputs), floats(c, inputs * outputs), floats(c, outputs), number(c, layer == 0);
    inputs = outputs;
  }
  output(c, rows * inputs);
}

// Two bfloat16 numbers between 0.5 and 1 in each word.
static void packed(Case *c, size_t length) {
  uint32_t *words = array(c, ARGUMENT_FLOATS, length);
  for (size_t at = 0; at < length; at++) words[at] = 0x3f003f00u | (random_below(1 << 23) & 0x7f007fu);
}

// An output of which some rows are left alone.
static void partial_output(Case *c, size_t length) { c->output[c->count] = true, floats(c, length); }

static void dropout(Case *c, Shape s) { number(c, s.options ? 0.3 : 0), number(c, 4000000000.0); }

static void finish(Case *c, Shape s, int width) {
  if (s.options) floats(c, (size_t)width), floats(c, (size_t)s.rows * width);
  else absent(c), absent(c);
  number(c, s.options);
  dropout(c, s);
}

// Fills in a kernel's arguments; false if the kernel does not take this shape.
static bool build(Case *c, const char *kernel, Shape s) {
  const size_t rows = (size_t)s.rows, width = (size_t)s.width, depth = (size_t)s.depth, size = rows * width;
#define IS(name) (strcmp(kernel, name) == 0)
#define STARTS(name) (strncmp(kernel, name, strlen(name)) == 0)
  if ((rows == 0 && IS("columnMoments")) || (size == 0 && IS("arithmetic"))) return false;
  if (width == 0 && (STARTS("sasStep") || STARTS("attention") || STARTS("neighbour") || STARTS("radial") || IS("readUnits"))) return false;
  if (IS("arithmetic")) number(c, s.depth % 3);
  number(c, IS("arithmetic") || IS("adam") || IS("squaredError") ? (double)size : s.rows);

  if (IS("denseProduct")) {
    number(c, s.width), number(c, s.depth), number(c, s.options), number(c, s.width % 2);
    floats(c, rows * depth), floats(c, depth * width), finish(c, s, s.width), output(c, size);
  } else if (IS("sparseProduct")) {
    number(c, s.depth), number(c, s.width), floats(c, pattern(c, s, s.depth)), dropout(c, s), number(c, s.width % 2);
    floats(c, depth * width), finish(c, s, s.width), output(c, size);
  } else if (IS("diffusion")) {
    number(c, s.width), floats(c, pattern(c, s, s.rows)), number(c, s.depth % 4), number(c, 0.25 * s.options), floats(c, size), output(c, size);
  } else if (IS("finish")) {
    number(c, s.width), floats(c, size), finish(c, s, s.width), output(c, size);
  } else if (IS("finishGradient")) {
    number(c, s.width), floats(c, size), s.width % 2 ? floats(c, size) : absent(c), dropout(c, s);
    s.options ? output(c, size) : absent(c), output(c, width);
  } else if (IS("arithmetic")) {
    const size_t period = s.options ? width : size;
    number(c, (double)period), floats(c, size), floats(c, period), output(c, size);
  } else if (IS("columnMoments")) {
    number(c, s.width), floats(c, size), output(c, width), output(c, width);
  } else if (STARTS("layerNorm") || STARTS("batchNorm")) {
    number(c, s.width), floats(c, size), floats(c, width), number(c, 1e-2), finish(c, s, s.width);
    if (STARTS("batchNorm")) floats(c, width), floats_from(c, width, 0.1f);
    if (IS("batchNormGradient")) number(c, s.options);
    if (strstr(kernel, "Gradient")) floats(c, size), output(c, size), output(c, width), output(c, width);
    else output(c, size);
  } else if (STARTS("attention")) {
    const size_t heads = 1 + depth % 7, all = size * heads, notes = (heads + 3) / 4 * rows * 16;
    number(c, (double)heads), number(c, s.width);
    const size_t edges = pattern(c, s, s.rows);
    floats(c, all), floats(c, width * heads), floats(c, width * heads), dropout(c, s);
    if (IS("attention")) {
      finish(c, s, s.width * (int)heads);
      if (s.options == s.rows % 2) absent(c);
      else output(c, all), output(c, all), output(c, notes);
      output(c, all);
    } else {
      s.options || !edges ? indices(c, edges, 0, (int)edges) : absent(c);
      floats(c, all), floats(c, all), floats(c, notes), floats(c, all), output(c, all), output(c, width * heads), output(c, width * heads);
    }
  } else if (STARTS("neighbourStatistics")) {
    number(c, s.width), pattern(c, s, s.rows), floats_from(c, size, 2);
    // Y's extremes are none of X's values, since a made-up tie would be shared among no neighbours.
    if (IS("neighbourStatistics")) output(c, 4 * size);
    else pattern(c, s, s.rows), floats(c, 4 * size), floats(c, 4 * size), output(c, size);
  } else if (STARTS("radialFlow")) {
    const size_t flows = 1 + depth % 3, layers = depth % 4, count = flows * layers * (width + 2);
    number(c, s.width), number(c, (double)flows), number(c, (double)layers), floats(c, size), floats_from(c, count, 0.1f);
    if (IS("radialFlow")) output(c, rows * flows);
    else floats(c, rows * flows), output(c, size), output(c, count);
  } else if (IS("sasStepRows")) {
    number(c, s.width), number(c, 0);
    const size_t entries = pattern(c, s, s.rows), words = rows * ((width + 1) / 2);
    c->arguments[2].number = (double)entries;
    floats(c, entries), floats(c, size), floats(c, 2 * width * width), number(c, 0.5), s.options ? floats(c, size) : absent(c);
    // Only rows without entries are left out, singly, so that every spoilt offset and index is one that is read.
    const size_t active = rows > 1 ? rows - (rows - 2) / 6 : rows;
    number(c, (double)active);
    int32_t *listed = array(c, ARGUMENT_INTEGERS, active);
    for (int row = 0, at = 0; row < s.rows; row++) {
      if (row % 6 || row == 0 || row == s.rows - 1) listed[at++] = row;
    }
    // The packed H' hangs on rounding, so it is written but not compared.
    if (s.options) packed(c, words), floats(c, words);
    else absent(c), absent(c);
    s.depth % 5 ? probe(c, s, active, width) : absent(c), partial_output(c, size);
  } else if (IS("freezeRows")) {
    number(c, s.width), list(c, s.rows, s.options ? 0 : 40), list(c, s.rows, s.depth % 2 ? 20 : 1), floats(c, size), partial_output(c, size);
  } else if (IS("packRows")) {
    number(c, s.width), floats(c, size), output(c, rows * ((width + 1) / 2));
  } else if (IS("readUnits")) {
    number(c, s.width), floats(c, size);
    const int units = s.options ? 1 + s.rows / 3 : s.rows;
    if (s.options) {
      number(c, units);
      int32_t *starts = array(c, ARGUMENT_INTEGERS, (size_t)units + 1);
      for (int unit = 0; unit <= units; unit++) starts[unit] = unit < units ? 2 * unit : s.rows;
      s.depth % 2 ? floats(c, (size_t)units) : absent(c), floats(c, (size_t)units);
    } else absent(c);
    probe(c, s, list(c, units, 3), width + s.options);
  } else if (STARTS("sasStep")) {
    number(c, s.width), floats(c, pattern(c, s, s.rows)), floats(c, size), floats(c, 2 * width * width), number(c, 0.5);
    const bool gated = s.depth % 2;
    gated ? floats(c, rows) : absent(c);
    if (IS("sasStepGradient")) floats(c, size), floats(c, size);
    // The drive, or its gradient.
    if (!s.options) absent(c);
    else if (IS("sasStep")) floats(c, size);
    else output(c, size);
    if (IS("sasStep")) absent(c), output(c, size);
    else gated ? output(c, rows) : absent(c), output(c, size), output(c, 2 * width * width);
    // The sign of `update` hangs on rounding where H R is near zero, so it is written but not compared.
    if (IS("sasStep") && s.options) c->count -= 2, floats(c, size), c->count++;
  } else if (STARTS("gumbelExit")) {
    floats(c, rows), floats(c, 2 * rows), s.options ? number(c, 4000000000.0) : absent(c);
    if (IS("gumbelExit")) output(c, rows);
    else floats(c, rows), output(c, rows), output(c, 2 * rows);
  } else if (IS("crossEntropy")) {
    number(c, s.width), floats(c, size), indices(c, rows, -1, s.width), output(c, size), output(c, 1);
  } else if (IS("squaredError")) {
    floats(c, size), floats(c, size), output(c, size), output(c, 1);
  } else if (IS("adam")) {
    number(c, 0.01), number(c, 2), number(c, 0.001), number(c, 1e-8), number(c, 0.9), number(c, 0.999), floats(c, size);
    for (int state = 0; state < 3; state++) c->output[c->count] = true, floats_from(c, size, 0.1f);
  } else {
    printf("%s has no test\n", kernel);
    exit(1);
  }
  return true;
}

static void check(bool holds, const char *what, const Kernel *kernel, Shape s, int argument) {
  if (holds) return;
  failures++;
  printf("%s %dx%dx%d, argument %d: %s\n", kernel->name, s.rows, s.width, s.depth, argument, what);
}

static bool refused(const Kernel *kernel, Case c, int threads) {
  Call call = {.arguments = c.arguments, .count = c.count, .threads = threads, .host = host};
  host_release_scratch(host);
  host_run(kernel, &call);
  calls++;
  return call.error != NULL;
}

static bool run_fresh(Case *c, const Kernel *kernel, Shape s, int threads) {
  *c = (Case){0};
  random_state = 1;
  if (!build(c, kernel->name, s)) return false;
  check(!refused(kernel, *c, threads), "valid arguments were refused", kernel, s, -1);
  return true;
}

static void release(Case *c) {
  for (int at = 0; at < c->count; at++) free(c->arguments[at].data);
}

static void compare(const Case *actual, const Case *expected, float tolerance, const Kernel *kernel, Shape s) {
  for (int at = 0; at < actual->count; at++) {
    if (!actual->output[at]) continue;
    const float *a = actual->arguments[at].data, *b = expected->arguments[at].data;
    float scale = 1;
    bool close = true;
    for (size_t entry = 0; entry < actual->arguments[at].length; entry++) scale = fmaxf(scale, fabsf(b[entry]));
    for (size_t entry = 0; entry < actual->arguments[at].length; entry++) close &= fabsf(a[entry] - b[entry]) <= tolerance * scale;
    check(close, tolerance ? "instruction sets disagree" : "thread counts disagree", kernel, s, at);
  }
}

static void check_refusals(const Case *valid, const Kernel *kernel, Shape s) {
#define REFUSES(what, change)                              \
  do {                                                     \
    Case c = *valid;                                       \
    Argument *argument = &c.arguments[at];                 \
    (void)argument, change;                                \
    check(refused(kernel, c, 2), what, kernel, s, at);     \
  } while (0)
  for (int at = 0; at < valid->count; at++) {
    const Argument own = valid->arguments[at];
    REFUSES("a cut-off call passed", c.count = at);
    REFUSES("a wrong type passed", argument->type = own.type < ARGUMENT_FLOATS ? ARGUMENT_INTEGERS : ARGUMENT_NUMBER);
    if (at == 0) REFUSES("an extra argument passed", c.count++);
    if (own.type == ARGUMENT_NUMBER) {
      REFUSES("NaN passed", argument->number = NAN);
      REFUSES("a negative number passed", argument->number = -1);
      REFUSES("a vast number passed", argument->number = 1e300);
    }
    if (own.length == 0) continue;
    REFUSES("a short array passed", argument->length--);
    REFUSES("the other kind of array passed", argument->type = ARGUMENT_FLOATS + ARGUMENT_INTEGERS - own.type);
    const int last = valid->count - 1;
    if (at < last && valid->arguments[last].length) REFUSES("an overlapping output passed", c.arguments[last].data = own.data);
    if (own.type != ARGUMENT_INTEGERS) continue;
    int32_t *values = own.data;
    for (size_t entry = 0; entry < own.length; entry += own.length / 3 + 1) {
      const int32_t kept = values[entry];
      REFUSES("a negative index passed", values[entry] = -2);
      REFUSES("a vast index passed", values[entry] = INT32_MAX);
      values[entry] = kept;
    }
  }
}

int main(void) {
  static const Shape shapes[] = {{0, 3, 2}, {4, 0, 3}, {5, 2, 0},  {1, 1, 1},    {9, 7, 5},           {50, 16, 13},
                                 {13, 33, 130}, {7, 67, 40}, {3, 5, 2500}, {2300, 19, 21}, {40, 35, 60, true}, {3, 70, 2000, true}};
  KernelSet sets[MAX_KERNEL_SETS];
  const int set_count = supported_kernel_sets(sets);
  host = host_create();
  for (int index = 0; sets[0].kernels[index].name; index++) {
    for (size_t variant = 0; variant < 2 * sizeof shapes / sizeof *shapes; variant++) {
      Shape s = shapes[variant / 2];
      s.options = variant % 2;
      Case reference, alone, threaded;
      if (!run_fresh(&reference, &sets[set_count - 1].kernels[index], s, 1)) continue;
      for (int set = 0; set < set_count; set++) {
        const Kernel *kernel = &sets[set].kernels[index];
        run_fresh(&alone, kernel, s, 1);
        run_fresh(&threaded, kernel, s, 2 + (int)variant % 4);
        compare(&alone, &reference, 2e-4f, kernel, s);
        compare(&threaded, &alone, 0, kernel, s);
        check_refusals(&alone, kernel, s);
        release(&alone), release(&threaded);
      }
      release(&reference);
    }
  }
  host_destroy(host);
  printf("%d calls, %d failures\n", calls, failures);
  return failures > 0;
}
