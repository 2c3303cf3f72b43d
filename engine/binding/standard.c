/* What Lua's own standard libraries cannot tell or do. */
#include <lualib.h>
#include <string.h>

#include "binding/binding.h"

static const void *stream_of(lua_State *L) {
  return lua_rawlen(L, -1) == sizeof(luaL_Stream) ? ((luaL_Stream *)lua_touserdata(L, -1))->f : NULL;
}

/* Whether the values on top of two states are the same C function, constant or stream. */
static bool same_value(lua_State *L, lua_State *fresh) {
  if (lua_type(L, -1) != lua_type(fresh, -1)) return false;
  switch (lua_type(L, -1)) {
  case LUA_TFUNCTION:
    return lua_tocfunction(L, -1) == lua_tocfunction(fresh, -1);
  case LUA_TNUMBER:
    return lua_tonumber(L, -1) == lua_tonumber(fresh, -1);
  case LUA_TSTRING:
    return strcmp(lua_tostring(L, -1), lua_tostring(fresh, -1)) == 0;
  case LUA_TUSERDATA:
    return stream_of(L) == stream_of(fresh);
  default:
    return false;
  }
}

/* The same for tables. The field `exit` may differ, since hosts and workers each have their own. */
static bool same_fields(lua_State *L, lua_State *fresh) {
  int unmatched = 0;
  for (lua_pushnil(fresh); lua_next(fresh, -2); lua_pop(fresh, 1)) unmatched++;
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1), lua_pop(fresh, 1), unmatched--) {
    const char *name = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
    if (lua_getfield(fresh, -1, name) == LUA_TNIL) return false;
    if (!same_value(L, fresh) && strcmp(name, "exit") != 0) return false;
  }
  return unmatched == 0 && !lua_getmetatable(L, -1);
}

/* Runs protected in the fresh state. It only reads the caller's, which therefore raises nothing. */
static int compare(lua_State *fresh) {
  lua_State *L = lua_touserdata(fresh, 1);
  luaL_openlibs(fresh);
  bool tables = lua_getglobal(fresh, lua_tostring(L, 1)) == LUA_TTABLE && lua_istable(L, 2);
  lua_pushboolean(fresh, tables ? same_fields(L, fresh) : same_value(L, fresh));
  return 1;
}

/* core.is_standard(name, value) -> whether the value is what a new Lua state has in that global. A
 * stand-in passes for its function, but a library that holds one is not standard. */
static int is_standard(lua_State *L) {
  luaL_checkstring(L, 1);
  lua_settop(L, 2);
  if (lua_iscfunction(L, 2)) {
    lua_pushcfunction(L, mps_lua_original(L, 2));
    lua_replace(L, 2);
  }
  lua_State *fresh = mps_lua_need(L, luaL_newstate());
  lua_pushcfunction(fresh, compare);
  lua_pushlightuserdata(fresh, L);
  bool done = lua_pcall(fresh, 1, 1, 0) == LUA_OK, same = lua_toboolean(fresh, -1);
  lua_close(fresh);
  if (!done) mps_lua_raise_for(L, MPS_NOMEM);
  lua_pushboolean(L, same);
  return 1;
}

/* core.random_state(math.random [, state]) -> the generator's state as bytes; or sets it. Nothing if the
 * function is not Lua's own. */
static int random_state(lua_State *L) {
  size_t length = 0;
  const char *given = luaL_optlstring(L, 2, NULL, &length);
  lua_settop(L, 2);
  luaopen_math(L);
  lua_getfield(L, -1, "random");
  if (lua_tocfunction(L, 1) != lua_tocfunction(L, -1) || !lua_getupvalue(L, 1, 1)) return 0;
  void *state = lua_touserdata(L, -1);
  size_t size = lua_rawlen(L, -1);
  if (state && given && length == size) memcpy(state, given, size);
  if (!state || given) return 0;
  lua_pushlstring(L, state, size);
  return 1;
}

/* core.inherit_hook(coroutine) gives it the main thread's hook again, which may be a host's and so be out of
 * the debug library's reach. */
static int inherit_hook(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTHREAD);
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  lua_State *first = lua_tothread(L, -1);
  lua_sethook(lua_tothread(L, 1), lua_gethook(first), lua_gethookmask(first), lua_gethookcount(first));
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {
    {"inherit_hook", inherit_hook}, {"is_standard", is_standard}, {"random_state", random_state}, {0}};
const mps_lua_part mps_lua_standard_part = {.functions = FUNCTIONS};
