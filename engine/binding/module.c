/* The module's entry point, and what all its types share. */
#include <string.h>

#include "binding/binding.h"

static void define_type(lua_State *L, const char *name, const luaL_Reg *functions) {
  luaL_newmetatable(L, name);
  lua_newtable(L);
  lua_pushvalue(L, -1);
  lua_setfield(L, -3, "__index");
  for (; functions->name; functions++) {
    /* Every function has the methods as its first upvalue, so that an __index of the type's own can reach
     * them. The second is the type's name. */
    lua_pushvalue(L, -1);
    lua_pushstring(L, name);
    lua_pushcclosure(L, functions->func, 2);
    lua_setfield(L, strncmp(functions->name, "__", 2) ? -2 : -3, functions->name);
  }
  lua_pushstring(L, name);
  lua_setfield(L, -3, "__metatable");
  lua_pop(L, 2);
}

void *mps_lua_new_object(lua_State *L, const char *name, size_t size, int user_values) {
  void *object = memset(lua_newuserdatauv(L, size, user_values), 0, size);
  luaL_setmetatable(L, name);
  return object;
}

void *mps_lua_check_open(lua_State *L, int index, const char *name, const char *noun) {
  void **handle = luaL_checkudata(L, index, name);
  if (!*handle) luaL_error(L, "the %s is closed", noun);
  return (void *)handle;
}

int mps_lua_close(lua_State *L) {
  void **handle = luaL_checkudata(L, 1, lua_tostring(L, lua_upvalueindex(2)));
  mps_object_free(*handle);
  *handle = NULL;
  return 0;
}

void *mps_lua_need(lua_State *L, void *pointer) {
  if (pointer) return pointer;
  lua_pushliteral(L, "not enough memory");
  lua_error(L);
  __builtin_unreachable();
}

void mps_lua_raise_for(lua_State *L, mps_code code) {
  if (code == MPS_NOMEM) mps_lua_need(L, NULL);
  if (code == MPS_RAISED) lua_error(L);
}

int mps_lua_fail(lua_State *L, const char *reason) {
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

void mps_lua_push_integers(lua_State *L, const int64_t *values, size_t count) {
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    lua_pushinteger(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

void *mps_lua_check_tagged(lua_State *L, int index, const char *name) {
  const char **object = lua_touserdata(L, index);
  if (!object || lua_rawlen(L, index) < sizeof name || *object != name) luaL_typeerror(L, index, name);
  return (void *)object;
}

void mps_lua_set_integer(lua_State *L, int index, const char *name, int64_t value) {
  index = lua_absindex(L, index);
  lua_pushinteger(L, value);
  lua_setfield(L, index, name);
}

int64_t mps_lua_field(lua_State *L, int index, const char *name, int64_t absent) {
  int whole = 1;
  int64_t value = lua_getfield(L, index, name) == LUA_TNIL ? absent : lua_tointegerx(L, -1, &whole);
  if (!whole) luaL_error(L, "%s must be a whole number", name);
  lua_pop(L, 1);
  return value;
}

double mps_lua_number(lua_State *L, int index, const char *name, double absent) {
  double value = lua_getfield(L, index, name) == LUA_TNUMBER ? lua_tonumber(L, -1) : absent;
  lua_pop(L, 1);
  return value;
}

atomic_int *mps_lua_interrupts(lua_State *L) {
  static const char *const KEY = "mpsched.interrupts";
  if (lua_getfield(L, LUA_REGISTRYINDEX, KEY) == LUA_TNIL) {
    lua_pop(L, 1);
    atomic_init((atomic_int *)lua_newuserdatauv(L, sizeof(atomic_int), 0), 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, KEY);
  }
  atomic_int *requests = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return requests;
}

/* core.interrupted() -> boolean */
static int interrupted(lua_State *L) {
  lua_pushboolean(L, atomic_load(mps_lua_interrupts(L)));
  return 1;
}

static int clock_now(lua_State *L) {
  lua_pushnumber(L, mps_clock_now());
  return 1;
}

int luaopen_mpsched_core(lua_State *L) {
  static const mps_lua_part *const parts[] = {
      &mps_lua_anneal_part,     &mps_lua_beam_part,      &mps_lua_bounds_part,   &mps_lua_box_decoder_part,
      &mps_lua_decoder_part,    &mps_lua_evaluator_part, &mps_lua_exact_part,    &mps_lua_express_part,
      &mps_lua_files_part,      &mps_lua_formula_part,   &mps_lua_instance_part, &mps_lua_json_part,
      &mps_lua_mover_part,      &mps_lua_objective_part, &mps_lua_order_part,    &mps_lua_pool_part,
      &mps_lua_population_part, &mps_lua_process_part,   &mps_lua_rng_part,      &mps_lua_schedule_part,
      &mps_lua_search_part,     &mps_lua_shapes_part,    &mps_lua_standard_part, &mps_lua_state_part,
      &mps_lua_strategy_part,   &mps_lua_text_part,      &mps_lua_worker_part,   &mps_lua_encode_part,
      &mps_lua_natives_part,    &mps_lua_pair_part,      &mps_lua_serial_part,   NULL};
  static const luaL_Reg module[] = {{"now", clock_now}, {"interrupted", interrupted}, {0}};
  luaL_checkversion(L);
  lua_newtable(L);
  lua_pushliteral(L, MPS_VERSION);
  lua_setfield(L, -2, "version");
  lua_pushstring(L, mps_build_digest);
  lua_setfield(L, -2, "build");
  lua_pushstring(L, mps_build_compiler);
  lua_setfield(L, -2, "compiler");
  luaL_setfuncs(L, module, 0);
  for (size_t i = 0; parts[i]; i++) {
    if (parts[i]->functions) luaL_setfuncs(L, parts[i]->functions, 0);
    if (parts[i]->type) define_type(L, parts[i]->type, parts[i]->methods);
    if (parts[i]->finish) parts[i]->finish(L);
  }
  return 1;
}
