/* What every resumable search can do, whoever made it. */
#include <math.h>

#include "binding/binding.h"

static const char TYPE[] = "mpsched.search";

mps_search **mps_lua_push_search(lua_State *L, int instance_index) {
  instance_index = lua_absindex(L, instance_index);
  mps_lua_search *self = mps_lua_new_object(L, TYPE, sizeof *self, 1);
  lua_pushvalue(L, instance_index);
  lua_setiuservalue(L, -2, 1);
  return &self->search;
}

mps_lua_search *mps_lua_check_search(lua_State *L, int index) {
  mps_lua_search *self = mps_lua_check_open(L, index, TYPE, "search");
  luaL_argcheck(L, !self->busy, index, "the search is running");
  return self;
}

/* search:verdict() -> "open", "fits", "impossible" or "gave_up" */
static int search_verdict(lua_State *L) {
  static const char *const names[] = {"open", "fits", "impossible", "gave_up"};
  lua_pushstring(L, names[mps_lua_check_search(L, 1)->search->verdict]);
  return 1;
}

/* search:advance(effort) -> verdict, on the caller's thread. */
static int search_advance(lua_State *L) {
  mps_search *search = mps_lua_check_search(L, 1)->search;
  mps_stop stop = {mps_lua_interrupts(L), INFINITY};
  int64_t effort = luaL_checkinteger(L, 2);
  mps_lua_raise_for(L, mps_search_advance(search, effort, &stop));
  return search_verdict(L);
}

static int search_spent(lua_State *L) {
  lua_pushinteger(L, mps_lua_check_search(L, 1)->search->spent);
  return 1;
}

static int search_value(lua_State *L) {
  lua_pushinteger(L, mps_lua_check_search(L, 1)->search->value);
  return 1;
}

static int search_schedule(lua_State *L) {
  mps_search *search = mps_lua_check_search(L, 1)->search;
  luaL_argcheck(L, search->verdict == MPS_FITS, 1, "the search has no schedule");
  search->class->extract(search, mps_lua_push_schedule(L, search->instance->count));
  return 1;
}

static int search_close(lua_State *L) {
  luaL_argcheck(L, !((mps_lua_search *)luaL_checkudata(L, 1, TYPE))->busy, 1, "the search is running");
  return mps_lua_close(L);
}

static const luaL_Reg METHODS[] = {{"advance", search_advance},   {"verdict", search_verdict},
                                   {"spent", search_spent},       {"value", search_value},
                                   {"schedule", search_schedule}, {"close", search_close},
                                   {"__gc", mps_lua_close},       {0}};
const mps_lua_part mps_lua_search_part = {.type = TYPE, .methods = METHODS};
