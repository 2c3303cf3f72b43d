/* The decoders that honour every feature of an instance. */
#include "core/decode/serial/serial.h"

#include "binding/binding.h"
#include "core/decode/queue/dispatch.h"

mps_serial_plan mps_lua_check_serial(lua_State *L, int table) {
  luaL_checktype(L, table, LUA_TTABLE);
  const int64_t passes = mps_lua_field(L, table, "passes", 0);
  luaL_argcheck(L, passes >= 0 && passes <= INT32_MAX, table, "the passes are out of range");
  lua_getfield(L, table, "contiguous");
  lua_getfield(L, table, "isa");
  const mps_serial_plan plan = {lua_toboolean(L, -2), (uint32_t)passes, NULL,
                                mps_lua_check_isa(L, lua_gettop(L))};
  lua_pop(L, 2);
  return plan;
}

/* core.serial_decoder(instance, objective, { contiguous, passes, isa }) */
static int serial_decoder(lua_State *L) {
  const mps_serial_plan plan = mps_lua_check_serial(L, 3);
  mps_lua_decoder *self = mps_lua_push_decoder(L, 1, 2);
  self->decoder = mps_lua_need(L, mps_serial_new(self->objective.instance, &plan));
  return 1;
}

/* core.serial_list(decoder) -> the order that gives the schedule of its last decode with no rule and no
 * passes. */
static int serial_list(lua_State *L) {
  const mps_decoder *decoder = mps_lua_check_decoder(L, 1)->decoder;
  lua_getiuservalue(L, 1, 1);
  luaL_argcheck(L, mps_serial_list(decoder, mps_lua_push_order(L, lua_gettop(L))), 1,
                "expected a serial decoder");
  return 1;
}

/* core.dispatch_decoder(instance, contiguous) */
static int dispatch_decoder(lua_State *L) {
  const bool contiguous = lua_toboolean(L, 2);
  lua_settop(L, 1);
  lua_pushnil(L);
  mps_lua_decoder *self = mps_lua_push_decoder(L, 1, 2);
  self->decoder = mps_lua_need(L, mps_dispatch_new(self->objective.instance, contiguous));
  return 1;
}

/* core.urgent_order(instance, rule), for a rule from 0. */
static int urgent_order(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  const lua_Integer rule = luaL_checkinteger(L, 2);
  if (!mps_dispatch_order(instance, (uint32_t)rule, (uint64_t)rule, mps_lua_push_order(L, 1)))
    mps_lua_raise_for(L, MPS_NOMEM);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"serial_decoder", serial_decoder},
                                     {"serial_list", serial_list},
                                     {"dispatch_decoder", dispatch_decoder},
                                     {"urgent_order", urgent_order},
                                     {0}};
const mps_lua_part mps_lua_serial_part = {.functions = FUNCTIONS};
