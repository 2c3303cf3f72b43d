/* Random numbers for scripts and policies. */
#include "binding/binding.h"

static const char TYPE[] = "mpsched.rng";

typedef struct {
  const char *tag;
  mps_rng rng;
} lua_rng;

mps_rng *mps_lua_push_rng(lua_State *L, uint64_t seed) {
  lua_rng *self = mps_lua_new_object(L, TYPE, sizeof *self, 0);
  self->tag = TYPE;
  mps_rng_seed(&self->rng, seed);
  return &self->rng;
}

mps_rng *mps_lua_check_rng(lua_State *L, int index) {
  return &((lua_rng *)mps_lua_check_tagged(L, index, TYPE))->rng;
}

/* core.rng([seed]) */
static int rng_new(lua_State *L) {
  mps_lua_push_rng(L, (uint64_t)luaL_optinteger(L, 1, 1));
  return 1;
}

/* rng:int(low, high), or rng:int(high) from 1: both ends included. */
static int rng_int(lua_State *L) {
  mps_rng *rng = mps_lua_check_rng(L, 1);
  int last = lua_gettop(L) > 2 ? 3 : 2;
  lua_Integer low = last == 3 ? luaL_checkinteger(L, 2) : 1, high = luaL_checkinteger(L, last);
  if (low > high) return luaL_error(L, "rng:int has no number to draw from %I to %I", low, high);
  uint64_t span = (uint64_t)high - (uint64_t)low + 1;
  uint64_t drawn = (uint64_t)low + (span ? mps_rng_below(rng, span) : mps_rng_next(rng));
  lua_pushinteger(L, (lua_Integer)drawn);
  return 1;
}

/* rng:float(), in [0, 1). */
static int rng_float(lua_State *L) {
  lua_pushnumber(L, mps_rng_float(mps_lua_check_rng(L, 1)));
  return 1;
}

/* core.rng_state(rng) -> its state, as bytes. */
static int rng_state(lua_State *L) {
  lua_pushlstring(L, (const char *)mps_lua_check_rng(L, 1), sizeof(mps_rng));
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"rng", rng_new}, {"rng_state", rng_state}, {0}};
static const luaL_Reg METHODS[] = {{"int", rng_int}, {"float", rng_float}, {0}};
const mps_lua_part mps_lua_rng_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
