#include "call.h"

// Leaves room below 2^31 for a loop to step past the end.
#define LARGEST_SIZE 2000000000

void refuse(Call *call, const char *cause) {
  if (call->error) return;
  call->error = cause;
  call->error_argument = call->taken;
}

static Argument *take(Call *call, ArgumentType type, const char *cause) {
  if (call->error) return NULL;
  if (call->taken == call->count) {
    refuse(call, "too few arguments");
    return NULL;
  }
  Argument *argument = &call->arguments[call->taken++];
  if (argument->type == (int32_t)type) return argument;
  refuse(call, cause);
  return NULL;
}

double take_number(Call *call, double least, double most) {
  const Argument *argument = take(call, ARGUMENT_NUMBER, "expected a number");
  if (argument && argument->number >= least && argument->number <= most) return argument->number;
  refuse(call, "the number is out of range");
  return least;
}

static int64_t take_whole(Call *call, double least, double most) {
  const double number = take_number(call, least, most);
  if (number != (double)(int64_t)number) refuse(call, "expected a whole number");
  return (int64_t)number;
}

Index take_integer(Call *call, Index least, Index most) { return (Index)take_whole(call, (double)least, (double)most); }
Index take_size(Call *call) { return take_integer(call, 0, LARGEST_SIZE); }
bool take_flag(Call *call) { return take_whole(call, 0, 1); }
uint32_t take_seed(Call *call) { return (uint32_t)take_whole(call, 0, UINT32_MAX); }

bool take_absent(Call *call) {
  if (call->error || call->taken == call->count || call->arguments[call->taken].type != ARGUMENT_NONE) return false;
  call->taken++;
  return true;
}

static void *take_array(Call *call, ArgumentType type, int64_t length, bool written) {
  // An empty array may have no address, but kernels use NULL for "absent" and do arithmetic on the rest.
  static float empty;
  Argument *argument = take(call, type, type == ARGUMENT_FLOATS ? "expected a Float32Array" : "expected an Int32Array");
  if (argument && (int64_t)argument->length != length) refuse(call, "the array's length does not match the shape");
  if (call->error) return NULL;
  argument->written = written;
  return length == 0 ? &empty : argument->data;
}

const float *take_floats(Call *call, int64_t length) { return take_array(call, ARGUMENT_FLOATS, length, false); }
const int32_t *take_integers(Call *call, int64_t length) { return take_array(call, ARGUMENT_INTEGERS, length, false); }
float *take_output(Call *call, int64_t length) { return take_array(call, ARGUMENT_FLOATS, length, true); }

static bool overlap(const Argument *a, const Argument *b) {
  if (b->type < ARGUMENT_FLOATS || a->length == 0 || b->length == 0) return false;
  const uintptr_t a_start = (uintptr_t)a->data, b_start = (uintptr_t)b->data;
  return a_start < b_start + 4 * b->length && b_start < a_start + 4 * a->length;
}

bool accepted(Call *call) {
  if (call->taken != call->count) refuse(call, "too many arguments");
  for (int output = 0; output < call->count && !call->error; output++) {
    if (!call->arguments[output].written) continue;
    for (int other = 0; other < call->count; other++) {
      if (other == output || !overlap(&call->arguments[output], &call->arguments[other])) continue;
      call->taken = output + 1;
      refuse(call, "the output overlaps another argument");
    }
  }
  return !call->error;
}

float *scratch(Call *call, int64_t floats) {
  float *space = host_scratch(call, floats + 1);
  if (!space) refuse(call, "out of memory");
  return space;
}
