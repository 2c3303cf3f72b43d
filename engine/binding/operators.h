/* The operators of a table of policies: which to draw, and how their moves fared. */
#ifndef MPS_OPERATORS_H
#define MPS_OPERATORS_H

#include "binding/binding.h"
#include "core/search/anneal.h"

typedef struct {
  double weights; /* the sum of its own and those before it */
  int64_t tried, accepted, improved;
  int64_t waiting; /* moves of a search in Lua that have no verdict yet */
  bool changed;    /* some move changed the order */
} mps_lua_operator;

/* Of the policies at an absolute index. It is one or more. */
int mps_lua_count_operators(lua_State *L, int table);
void mps_lua_read_operators(lua_State *L, int table, mps_lua_operator *operators, int count);

static inline int mps_lua_draw_operator(const mps_lua_operator *operators, int count, mps_rng *rng) {
  int chosen = 0, last = count - 1;
  if (last == 0) return 0;
  double drawn = mps_rng_float(rng) * operators[last].weights;
  while (chosen < last && drawn >= operators[chosen].weights) chosen++;
  return chosen;
}

/* Counts a move of the order at an absolute index, whose tasks are `order` and were `before`. It pops what
 * the move returned, and takes that for the new order if it is one. It never raises. */
void mps_lua_end_move(lua_State *L, mps_lua_operator *maker, int index, uint32_t *order,
                      const uint32_t *before, uint32_t places);

static inline void mps_lua_count_fate(mps_lua_operator *maker, mps_fate fate, int64_t moves) {
  maker->accepted += fate >= MPS_ACCEPTED ? moves : 0;
  maker->improved += fate >= MPS_IMPROVED ? moves : 0;
}

/* Gives the table on top the list `operators`, of their counts. */
void mps_lua_set_operators(lua_State *L, const mps_lua_operator *operators, int count);

#endif
