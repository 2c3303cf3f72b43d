/* The complete search. */
#include "core/exact/exact.h"

#include "binding/binding.h"

/* core.exact(instance, machines, makespan, "any"|"contiguous", "sweep"|"narrow") -> search */
static int exact_new(lua_State *L) {
  static const char *const models[] = {"any", "contiguous", NULL};
  static const char *const methods[] = {[MPS_SWEEP] = "sweep", [MPS_NARROW] = "narrow", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, instance->count <= MPS_EXACT_MAX_TASKS, 1, "too many tasks for the complete search");
  mps_exact_question question = {luaL_checkinteger(L, 2), luaL_checkinteger(L, 3),
                                 luaL_checkoption(L, 4, NULL, models) == 1,
                                 (mps_exact_method)luaL_checkoption(L, 5, NULL, methods)};
  mps_search **search = mps_lua_push_search(L, 1);
  *search = mps_lua_need(L, mps_exact_new(instance, question));
  return 1;
}

static mps_search *check_exact(lua_State *L) {
  mps_search *search = mps_lua_check_search(L, 1)->search;
  luaL_argcheck(L, mps_exact_is(search), 1, "not a complete search");
  return search;
}

/* core.exact_split(search) -> a search that takes over some of its branches, or nil */
static int exact_split(lua_State *L) {
  mps_search *search = check_exact(L);
  lua_getiuservalue(L, 1, 1);
  mps_search **part = mps_lua_push_search(L, -1);
  mps_lua_raise_for(L, mps_exact_split(search, part));
  if (!*part) lua_pushnil(L);
  return 1;
}

/* core.exact_remaining(search) -> the share of the box's tree that it has yet to visit, roughly */
static int exact_remaining(lua_State *L) {
  lua_pushnumber(L, mps_exact_remaining(check_exact(L)));
  return 1;
}

static void add_limits(lua_State *L) {
  mps_lua_set_integer(L, -1, "EXACT_MAX_TASKS", MPS_EXACT_MAX_TASKS);
  mps_lua_set_integer(L, -1, "NARROW_MAX_MAKESPAN", MPS_NARROW_MAX_MAKESPAN);
}

static const luaL_Reg FUNCTIONS[] = {
    {"exact", exact_new}, {"exact_split", exact_split}, {"exact_remaining", exact_remaining}, {0}};
const mps_lua_part mps_lua_exact_part = {.functions = FUNCTIONS, .finish = add_limits};
