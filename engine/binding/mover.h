/* The user's operators, as a search in Lua applies them. The next evaluation is the verdict on a move. */
#ifndef MPS_MOVER_H
#define MPS_MOVER_H

#include "binding/operators.h"

/* User values: 1 the table of the policies, 2 their rng, 3 their state. */
typedef struct {
  const char *tag;
  double current; /* what the last evaluation within its limit gave; NAN before the first */
  bool waiting;   /* some move has no verdict yet */
  int count;
  mps_lua_operator operators[];
} mps_lua_mover;

mps_lua_mover *mps_lua_check_mover(lua_State *L, int index);

/* `value` is NAN if it was past its limit. */
mps_fate mps_lua_judge_moves(mps_lua_mover *self, double value, bool best);

#endif
