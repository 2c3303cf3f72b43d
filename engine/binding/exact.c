/* The complete search. */
#include "core/exact/exact.h"

#include "binding/binding.h"
#include "core/exact/timeline/timeline.h"

static const char *const MODELS[] = {"any", "contiguous", NULL};

/* core.exact(instance, machines, makespan, "any"|"contiguous", "sweep"|"narrow") -> search */
static int exact_new(lua_State *L) {
  static const char *const methods[] = {[MPS_SWEEP] = "sweep", [MPS_NARROW] = "narrow", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, instance->count <= MPS_EXACT_MAX_TASKS, 1, "too many tasks for the complete search");
  luaL_argcheck(L, !instance->features, 1, "the tasks are not plain rectangles");
  mps_exact_question question = {luaL_checkinteger(L, 2), luaL_checkinteger(L, 3),
                                 luaL_checkoption(L, 4, NULL, MODELS) == 1,
                                 (mps_exact_method)luaL_checkoption(L, 5, NULL, methods)};
  mps_search **search = mps_lua_push_search(L, 1);
  *search = mps_lua_need(L, mps_exact_new(instance, question));
  return 1;
}

/* core.timeline_suits(instance) -> boolean */
static int timeline_suits(lua_State *L) {
  lua_pushboolean(L, mps_timeline_suits(mps_lua_check_instance(L, 1)));
  return 1;
}

/* core.timeline(instance, machines, makespan, "any"|"contiguous", "forward"|"backward", bytes) -> search */
static int timeline_new(lua_State *L) {
  static const char *const directions[] = {"forward", "backward", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, mps_timeline_suits(instance), 1, "the tasks do not suit the search in order of time");
  mps_timeline_question question = {
      luaL_checkinteger(L, 2), luaL_checkinteger(L, 3), luaL_checkoption(L, 4, NULL, MODELS) == 1,
      luaL_checkoption(L, 5, NULL, directions) == 1, (size_t)mps_max(luaL_checkinteger(L, 6), 0)};
  mps_search **search = mps_lua_push_search(L, 1);
  *search = mps_lua_need(L, mps_timeline_new(instance, question));
  return 1;
}

static mps_search *check_exact(lua_State *L) {
  mps_search *search = mps_lua_check_search(L, 1)->search;
  luaL_argcheck(L, mps_exact_is(search) || mps_timeline_is(search), 1, "not a complete search");
  return search;
}

/* core.exact_split(search) -> a search that takes over some of its branches, or nil */
static int exact_split(lua_State *L) {
  mps_search *search = check_exact(L);
  if (mps_timeline_is(search)) return 0;
  lua_getiuservalue(L, 1, 1);
  mps_search **part = mps_lua_push_search(L, -1);
  mps_lua_raise_for(L, mps_exact_split(search, part));
  if (!*part) lua_pushnil(L);
  return 1;
}

/* core.exact_remaining(search) -> the share of the box's tree that it has yet to visit, roughly */
static int exact_remaining(lua_State *L) {
  const mps_search *search = check_exact(L);
  lua_pushnumber(L, mps_timeline_is(search) ? mps_timeline_remaining(search) : mps_exact_remaining(search));
  return 1;
}

static void add_limits(lua_State *L) {
  mps_lua_set_integer(L, -1, "EXACT_MAX_TASKS", MPS_EXACT_MAX_TASKS);
  mps_lua_set_integer(L, -1, "NARROW_MAX_MAKESPAN", MPS_NARROW_MAX_MAKESPAN);
}

static const luaL_Reg FUNCTIONS[] = {
    {"exact", exact_new},       {"exact_split", exact_split},       {"exact_remaining", exact_remaining},
    {"timeline", timeline_new}, {"timeline_suits", timeline_suits}, {0}};
const mps_lua_part mps_lua_exact_part = {.functions = FUNCTIONS, .finish = add_limits};
