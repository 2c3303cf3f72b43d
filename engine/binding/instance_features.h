/* Reads an instance's features from the table that lua/mpsched/model/engine.lua makes. */
#ifndef MPS_INSTANCE_FEATURES_H
#define MPS_INSTANCE_FEATURES_H

#include "binding/binding.h"

/* Gives them to a plain instance that is being built. The table is at an absolute index, and its times are
 * divided by `tick`. */
void mps_lua_extend_instance(lua_State *L, int table, mps_instance *instance, int64_t tick);

#endif
