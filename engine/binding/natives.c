/* Functions written in C: which one a value is, and a stand-in that tells an observer of its calls. */
#include <dlfcn.h>
#include <lualib.h>
#include <string.h>

#include "binding/binding.h"

/* The upvalues of a stand-in. The original runs in the stand-in's own frame, so that its errors name the
 * caller and it can yield; it finds its own upvalue, if it has one, in the usual place. */
enum { ORIGINAL_UPVALUE = 1, ORIGINAL, OBSERVER };

static int stand_in(lua_State *L) {
  int count = lua_gettop(L);
  luaL_checkstack(L, count + 1, NULL);
  lua_pushvalue(L, lua_upvalueindex(OBSERVER));
  for (int i = 1; i <= count; i++) lua_pushvalue(L, i);
  lua_call(L, count, 0);
  return lua_tocfunction(L, lua_upvalueindex(ORIGINAL))(L);
}

lua_CFunction mps_lua_original(lua_State *L, int index) {
  lua_CFunction code = lua_tocfunction(L, index);
  if (code != stand_in) return code;
  lua_getupvalue(L, index, ORIGINAL);
  code = lua_tocfunction(L, -1);
  lua_pop(L, 1);
  return code;
}

/* core.observed(original, observer) -> a function that calls the observer with its arguments, and is then the
 * original: a C function with at most one upvalue. */
static int observed(lua_State *L) {
  luaL_checktype(L, 2, LUA_TFUNCTION);
  luaL_argcheck(L, lua_iscfunction(L, 1) && !lua_getupvalue(L, 1, 2), 1, "expected a plain C function");
  lua_settop(L, 2);
  if (!lua_getupvalue(L, 1, 1)) lua_pushnil(L);
  lua_insert(L, ORIGINAL_UPVALUE);
  lua_pushcclosure(L, stand_in, OBSERVER);
  return 1;
}

/* core.native(value) -> one value for all C functions with the same code, stand-ins included; or nothing. */
static int native(lua_State *L) {
  lua_CFunction code = mps_lua_original(L, 1);
  if (code) lua_pushcfunction(L, code);
  return code != NULL;
}

/* core.native_place(function) -> the file that holds its code, and where; nothing if that is not known. */
static int native_place(lua_State *L) {
  lua_CFunction code = mps_lua_original(L, 1);
  const char *address = NULL;
  Dl_info place;
  memcpy((void *)&address, (const void *)&code, sizeof address);
  if (!code || !dladdr(address, &place) || !place.dli_fname) return 0;
  lua_pushstring(L, place.dli_fname);
  lua_pushinteger(L, address - (const char *)place.dli_fbase);
  return 2;
}

enum { MOST_FUNCTIONS = 256, NAME_ROOM = 40 };

typedef struct {
  int count;
  lua_CFunction codes[MOST_FUNCTIONS];
  char names[MOST_FUNCTIONS][NAME_ROOM];
} catalogue;

/* Adds the functions of the table on top. */
static void add_library(lua_State *fresh, catalogue *found, const char *library) {
  for (lua_pushnil(fresh); lua_next(fresh, -2); lua_pop(fresh, 1)) {
    if (!lua_iscfunction(fresh, -1) || found->count == MOST_FUNCTIONS) continue;
    (void)snprintf(found->names[found->count], NAME_ROOM, "%s.%s", library, lua_tostring(fresh, -2));
    found->codes[found->count++] = lua_tocfunction(fresh, -1);
  }
}

static int fill_catalogue(lua_State *fresh) {
  catalogue *found = lua_touserdata(fresh, 1);
  luaL_openlibs(fresh);
  lua_getfield(fresh, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  for (lua_pushnil(fresh); lua_next(fresh, -2); lua_pop(fresh, 1))
    add_library(fresh, found, lua_tostring(fresh, -2));
  luaL_getmetatable(fresh, LUA_FILEHANDLE);
  lua_getfield(fresh, -1, "__index");
  add_library(fresh, found, "file");
  return 0;
}

/* core.standard_functions() -> Lua's own, as core.native gives them, by names such as "io.open" and
 * "file.read". They come from a new Lua state, as a script may have changed this one's libraries. */
static int standard_functions(lua_State *L) {
  catalogue found = {0};
  lua_State *fresh = mps_lua_need(L, luaL_newstate());
  lua_pushcfunction(fresh, fill_catalogue);
  lua_pushlightuserdata(fresh, &found);
  bool done = lua_pcall(fresh, 1, 0, 0) == LUA_OK;
  lua_close(fresh);
  if (!done) mps_lua_raise_for(L, MPS_NOMEM);
  lua_createtable(L, 0, found.count);
  for (int i = 0; i < found.count; i++) {
    lua_pushcfunction(L, found.codes[i]);
    lua_setfield(L, -2, found.names[i]);
  }
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"observed", observed},
                                     {"native", native},
                                     {"native_place", native_place},
                                     {"standard_functions", standard_functions},
                                     {0}};
const mps_lua_part mps_lua_natives_part = {.functions = FUNCTIONS};
