/* The objective, in whole ticks. Its limits come from a table, which decoders read in the same way. */
#include <math.h>

#include "binding/binding.h"
#include "core/util/arithmetic.h"

static const char TYPE[] = "mpsched.objective";

void mps_lua_read_objective(lua_State *L, int table, mps_objective *objective) {
  objective->max_machines = mps_lua_field(L, table, "max_machines", MPS_UNLIMITED);
  objective->deadline = mps_lua_field(L, table, "deadline", MPS_UNLIMITED);
  objective->max_workspan = mps_lua_field(L, table, "max_workspan", MPS_UNLIMITED);
  objective->machine_step = mps_max(1, mps_lua_field(L, table, "machine_step", 1));
  objective->paid_machines = mps_max(0, mps_lua_field(L, table, "paid_machines", 0));
}

/* core.objective(table) */
static int objective_new(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  mps_lua_read_objective(L, 1, mps_lua_new_object(L, TYPE, sizeof(mps_objective), 0));
  return 1;
}

static int64_t check_machines(lua_State *L) {
  int64_t machines = luaL_checkinteger(L, 2);
  luaL_argcheck(L, machines >= 1 && machines <= MPS_UNLIMITED / 2, 2, "out of range");
  return machines;
}

/* objective:billed(machines) */
static int objective_billed(lua_State *L) {
  lua_pushinteger(L, mps_objective_billed(luaL_checkudata(L, 1, TYPE), check_machines(L)));
  return 1;
}

/* objective:cost(machines, makespan) -> the built-in cost and the billed machines, or only math.huge if the
 * box breaks a limit. */
static int objective_cost(lua_State *L) {
  const mps_objective *self = luaL_checkudata(L, 1, TYPE);
  int64_t machines = check_machines(L), makespan = luaL_checkinteger(L, 3);
  if (makespan < 1 || makespan > mps_objective_longest(self, machines, MPS_UNLIMITED)) {
    lua_pushnumber(L, INFINITY);
    return 1;
  }
  lua_pushinteger(L, mps_objective_rate(self, machines) * makespan);
  lua_pushinteger(L, mps_objective_billed(self, machines));
  return 2;
}

/* objective:longest(machines [, cost]) */
static int objective_longest(lua_State *L) {
  const mps_objective *self = luaL_checkudata(L, 1, TYPE);
  lua_pushinteger(L, mps_objective_longest(self, check_machines(L), luaL_optinteger(L, 3, MPS_UNLIMITED)));
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"objective", objective_new}, {0}};
static const luaL_Reg METHODS[] = {
    {"billed", objective_billed}, {"cost", objective_cost}, {"longest", objective_longest}, {0}};
const mps_lua_part mps_lua_objective_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
