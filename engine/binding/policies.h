/* The annealer's policies as calls into Lua, from the table that lua/mpsched/policy/policies.lua builds. */
#ifndef MPS_POLICIES_H
#define MPS_POLICIES_H

#include "binding/binding.h"
#include "core/search/anneal.h"

typedef struct {
  mps_policies policies;
  lua_State *L;
  int table; /* the table's place on the stack; its fields follow it there, looked up once */
  int operators;
  const double *weights; /* running totals */
  double unit;           /* what one of the annealer's energy is to the policies */
  const mps_anneal *run;
  const mps_anneal_state *state;
} mps_lua_policies;

/* Binds the table on top of the stack, which must stay there, with what this pushes, until the run ends. */
void mps_lua_bind_policies(lua_State *L, mps_lua_policies *self, const mps_anneal *run,
                           const mps_anneal_state *state);

/* Pushes a table of the state's fields, with its energies and temperatures times `unit`. */
void mps_lua_push_state(lua_State *L, const mps_anneal_state *state, double unit);

/* Reads a run on this decoder from the settings at `index`, and the order to start from at `order_index`. Its
 * stop and schedule are the caller's to set. */
void mps_lua_read_run(lua_State *L, int index, mps_anneal *run, mps_lua_decoder *handle, int order_index);

#endif
