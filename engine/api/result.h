/* A Lua result, copied into the structs of the public header. */
#ifndef MPS_API_RESULT_H
#define MPS_API_RESULT_H

#include <lua.h>

#include "mpsched.h"

typedef struct {
  mps_summary summary;
  mps_task tasks[];
} mps_host_result;

/* Pushes a userdata that holds the copy of the result at the absolute `index`. May raise. */
const mps_host_result *mps_host_result_push(lua_State *L, int index);

/* Reads the table that a search gives to its `progress` function. May raise. */
mps_progress mps_host_progress_read(lua_State *L, int index);

#endif
