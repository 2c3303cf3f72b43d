/* Orders and pairs as Lua holds them, for order.c and pair.c. They have one type. */
#ifndef MPS_ORDERS_H
#define MPS_ORDERS_H

#include "binding/binding.h"

/* Its first user value keeps the instance alive, so no other instance can have the same address. In a side of
 * a pair that is the pair, and a pair has its sides as the next two. */
typedef struct {
  const char *tag;
  const mps_instance *instance;
  const void *family;
  uint32_t count, total; /* the places in view, and the instance's tasks */
  bool paired;           /* a second order follows */
  uint32_t *tasks;       /* its own, or a pair's */
  uint32_t own[];
} mps_lua_order;

/* Pushes an order with room for so many of its own: none for a side, and two for a pair. It pops the value
 * that keeps the instance alive. */
mps_lua_order *mps_lua_new_order(lua_State *L, const mps_instance *instance, int orders);

/* The order at `index`, or NULL. */
mps_lua_order *mps_lua_test_order(lua_State *L, int index);

/* If arguments 1 and 2 are both pairs, the second perhaps as a list of two orders, calls the method on each
 * of their sides with the further arguments. */
bool mps_lua_call_on_sides(lua_State *L, lua_CFunction method);

#endif
