// The Node-API addon. Exports:
//   sets: { [instruction set]: { [kernel]: (threads, ...arguments) => void } }, fastest set first
//   alignment(Float32Array): entries to skip to reach a 64-byte boundary
//   releaseScratch()
// Each JavaScript thread that loads it gets a Host of its own.
#include <stdio.h>

#include "native.h"
#include "node_api_link.h"

// False for a value of a kind that no kernel takes.
static bool read_argument(napi_env env, napi_value value, Argument *argument) {
  *argument = (Argument){0};
  napi_valuetype kind;
  if (napi_typeof(env, value, &kind) != napi_ok) return false;
  if (kind == napi_null) return true;
  if (kind == napi_number) {
    argument->type = ARGUMENT_NUMBER;
    return napi_get_value_double(env, value, &argument->number) == napi_ok;
  }
  napi_typedarray_type element;
  napi_value buffer;
  bool unshared = false;
  if (napi_get_typedarray_info(env, value, &element, &argument->length, &argument->data, &buffer, NULL) != napi_ok) return false;
  argument->type = element == napi_float32_array ? ARGUMENT_FLOATS : ARGUMENT_INTEGERS;
  // Another thread could change indices in shared memory after they were checked.
  napi_is_arraybuffer(env, buffer, &unshared);
  return element == napi_float32_array || (element == napi_int32_array && unshared);
}

static Host *host_of(napi_env env) {
  void *host = NULL;
  napi_get_instance_data(env, &host);
  return host;
}

static napi_value call_kernel(napi_env env, napi_callback_info info) {
  napi_value values[MAX_ARGUMENTS];
  Argument arguments[MAX_ARGUMENTS];
  size_t count = MAX_ARGUMENTS;
  void *data;
  if (napi_get_cb_info(env, info, &count, values, NULL, &data) != napi_ok) return NULL;
  const Kernel *kernel = data;
  Call call = {.arguments = arguments, .host = host_of(env)};
  if (count > MAX_ARGUMENTS) refuse(&call, "too many arguments");
  for (; !call.error && (size_t)call.count < count; call.count++) {
    if (read_argument(env, values[call.count], &arguments[call.count])) continue;
    call.taken = call.count + 1;
    refuse(&call, "expected a number, null, a Float32Array or an unshared Int32Array");
  }
  call.threads = (int)take_integer(&call, 1, MAX_THREADS);
  if (!call.error) host_run(kernel, &call);
  if (!call.error) return NULL;
  char message[200];
  snprintf(message, sizeof message, "Kernel %s, argument %d: %s", kernel->name, call.error_argument - 1, call.error);
  napi_throw_range_error(env, NULL, message);
  return NULL;
}

static napi_value alignment(napi_env env, napi_callback_info info) {
  napi_value value, result = NULL;
  size_t count = 1;
  Argument array;
  if (napi_get_cb_info(env, info, &count, &value, NULL, NULL) != napi_ok) return NULL;
  if (read_argument(env, value, &array)) napi_create_uint32(env, (uint32_t)(-(uintptr_t)array.data % 64 / 4), &result);
  return result;
}

static napi_value release_scratch(napi_env env, napi_callback_info info) {
  host_release_scratch(host_of(env));
  return NULL;
}

static bool define_function(napi_env env, napi_value object, const char *name, napi_callback callback, const void *data) {
  napi_value function;
  return napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, (void *)data, &function) == napi_ok &&
         napi_set_named_property(env, object, name, function) == napi_ok;
}

static bool define_object(napi_env env, napi_value object, const char *name, napi_value *child) {
  return napi_create_object(env, child) == napi_ok && napi_set_named_property(env, object, name, *child) == napi_ok;
}

static void finalise(napi_env env, void *host, void *hint) { host_destroy(host); }

NAPI_MODULE_INIT() {
  if (!link_node_api()) return NULL;
  Host *host = host_create();
  napi_value by_set, by_kernel;
  bool defined = host && napi_set_instance_data(env, host, finalise, NULL) == napi_ok &&
                 define_function(env, exports, "alignment", alignment, NULL) &&
                 define_function(env, exports, "releaseScratch", release_scratch, NULL) &&
                 define_object(env, exports, "sets", &by_set);
  KernelSet sets[MAX_KERNEL_SETS];
  for (int set = 0, count = supported_kernel_sets(sets); defined && set < count; set++) {
    defined = define_object(env, by_set, sets[set].name, &by_kernel);
    for (const Kernel *kernel = sets[set].kernels; defined && kernel->name; kernel++) {
      defined = define_function(env, by_kernel, kernel->name, call_kernel, kernel);
    }
  }
  if (!defined) napi_throw_error(env, NULL, "The kernels could not be set up");
  return exports;
}
