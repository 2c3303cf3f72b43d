/* What the corner decoder's two kinds of strategy share. lua/mpsched/position prepares their arguments. */
#ifndef MPS_BINDING_CORNER_H
#define MPS_BINDING_CORNER_H

#include "binding/binding.h"
#include "core/decode/corner/corner.h"

/* The decoder's user values: what its callbacks need, and the rng of a key that draws. */
enum { MPS_CORNER_HOOKS = 3, MPS_CORNER_RNG = 4 };

/* The name of each mps_input. */
extern const char *const mps_lua_corner_inputs[MPS_INPUTS];

/* Pushes the decoder of the arguments (instance, objective, isa or nil), and gives it the value now on top as
 * its hooks. */
void mps_lua_push_corner(lua_State *L, mps_strategy *strategy);

/* core.corner.by_key(instance, objective, isa or nil, key, make_position, refuse, explain, draws, pure) */
int mps_lua_corner_by_key(lua_State *L);

#endif
