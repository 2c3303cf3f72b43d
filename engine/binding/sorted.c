/* One decode of a sorted order, as a search. */
#include "core/search/sorted.h"

#include "binding/binding.h"
#include "core/model/order.h"
#include "core/util/arithmetic.h"

static int check_power(lua_State *L, int index) {
  lua_Integer power = luaL_checkinteger(L, index);
  luaL_argcheck(L, power >= 0 && power <= MPS_MOST_POWER, index, "out of range");
  return (int)power;
}

/* core.sorted_search(instance, "skyline"|"backfill", size_power, duration_power, machines [, makespan]) */
static int sorted_new(lua_State *L) {
  static const char *const names[] = {"skyline", "backfill", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  mps_sorted_plan plan = {.backfill = luaL_checkoption(L, 2, NULL, names),
                          .size_power = check_power(L, 3),
                          .duration_power = check_power(L, 4),
                          .machines = luaL_checkinteger(L, 5),
                          .makespan = luaL_optinteger(L, 6, MPS_UNLIMITED)};
  luaL_argcheck(L, plan.machines >= instance->max_size && plan.makespan >= 0, 5, "the box is too small");
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_sorted_new(instance, &plan));
  return 1;
}

void mps_lua_open_sorted(lua_State *L) {
  lua_pushcfunction(L, sorted_new);
  lua_setfield(L, -2, "sorted_search");
}
