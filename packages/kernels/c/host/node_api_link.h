// Node-API, and its link to the program that loads the addon.
#ifndef GRAPHSURE_NODE_API_LINK_H
#define GRAPHSURE_NODE_API_LINK_H

#define NAPI_VERSION 8

#if defined(_WIN32)
// A DLL's import table names the file that each function comes from, and the program need not be called node.exe. So
// the addon fills in the table's slots, __imp_NAME, itself. A function that is missing from this list fails the link.
#define NAPI_EXTERN __declspec(dllimport)
#define WIN32_LEAN_AND_MEAN
#include <node_api.h>
#include <windows.h>

#define EACH_FUNCTION(X)                                                                                            \
  X(napi_create_function) X(napi_create_object) X(napi_create_uint32) X(napi_get_cb_info) X(napi_get_instance_data) \
  X(napi_get_typedarray_info) X(napi_get_value_double) X(napi_is_arraybuffer) X(napi_set_instance_data)             \
  X(napi_set_named_property) X(napi_throw_error) X(napi_throw_range_error) X(napi_typeof)

#define DEFINE_SLOT(name) FARPROC slot_##name __asm__("__imp_" #name);
EACH_FUNCTION(DEFINE_SLOT)

static BOOL CALLBACK fill_slots(INIT_ONCE *once, void *program, void **unused) {
#define FILL_SLOT(name) (slot_##name = GetProcAddress(program, #name)) &&
  return EACH_FUNCTION(FILL_SLOT) true;
}

// False if the program lacks a function.
static bool link_node_api(void) {
  static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
  return InitOnceExecuteOnce(&once, fill_slots, GetModuleHandleW(NULL), NULL);
}

#else
#include <node_api.h>

// The system's loader has done it.
static bool link_node_api(void) { return true; }

#endif
#endif
