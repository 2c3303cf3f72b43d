/* The annealer's policies as calls into Lua, from the table that lua/mpsched/policy/policies.lua builds. */
#ifndef MPS_POLICIES_H
#define MPS_POLICIES_H

#include "binding/operators.h"
#include "binding/state.h"

typedef struct {
  mps_policies policies;
  lua_State *L;
  int table; /* the table's place on the stack; its fields follow it there, looked up once */
  int operator_count;
  mps_lua_operator *operators; /* in a userdata on the stack */
  bool tells;                  /* the table has a `feedback` */
  mps_lua_state *state;
  double began;   /* when the clock of the `trace` started */
  int64_t traced; /* the evaluations of its last point */
} mps_lua_policies;

/* Binds the table on top of the stack, which must stay there, with what this pushes, until the run ends.
 * `decoder_index` is 0 if another Lua state holds the decoder. */
void mps_lua_bind_policies(lua_State *L, mps_lua_policies *self, const mps_anneal *run, int decoder_index);

/* Makes the run for which they were bound. */
mps_code mps_lua_run_policies(mps_lua_policies *self, const mps_anneal *run, mps_anneal_state *numbers);

/* Reads a run on this decoder from the settings at `index`, and the order to start from at `order_index`. Its
 * stop and schedule are the caller's to set. */
void mps_lua_read_run(lua_State *L, int index, mps_anneal *run, mps_lua_decoder *handle, int order_index);

#endif
