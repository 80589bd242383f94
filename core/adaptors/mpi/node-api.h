/* The part of Node-API that the addons call. Its ABI is stable, and many clusters have Node without its headers. */
#ifndef CATALYZE_NODE_API_H
#define CATALYZE_NODE_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct napi_env__ *napi_env;
typedef struct napi_value__ *napi_value;
typedef struct napi_callback_info__ *napi_callback_info;
typedef napi_value (*napi_callback)(napi_env, napi_callback_info);

/* Each returns 0 when it succeeds. */
int napi_get_cb_info(napi_env, napi_callback_info, size_t *count, napi_value *arguments, napi_value *self, void **data);
int napi_create_function(napi_env, const char *name, size_t length, napi_callback, void *data, napi_value *result);
int napi_call_function(napi_env, napi_value self, napi_value function, size_t count, const napi_value *arguments,
                       napi_value *result);
int napi_create_object(napi_env, napi_value *result);
int napi_set_named_property(napi_env, napi_value object, const char *name, napi_value value);
int napi_create_double(napi_env, double value, napi_value *result);
int napi_get_value_int32(napi_env, napi_value value, int32_t *result);
int napi_get_element(napi_env, napi_value list, uint32_t index, napi_value *result);
int napi_get_typedarray_info(napi_env, napi_value array, int *type, size_t *length, void **data, napi_value *buffer,
                             size_t *offset);
int napi_get_value_int64(napi_env, napi_value value, int64_t *result);
int napi_create_external_arraybuffer(napi_env, void *data, size_t size, void (*finalize)(napi_env, void *, void *),
                                     void *hint, napi_value *result);
int napi_get_arraybuffer_info(napi_env, napi_value buffer, void **data, size_t *size);
int napi_detach_arraybuffer(napi_env, napi_value buffer);
int napi_throw_error(napi_env, const char *code, const char *message);

#endif
