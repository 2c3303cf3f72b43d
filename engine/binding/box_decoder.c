/* The decoders that have a box, and the sorted orders that they start from. */
#include "binding/binding.h"
#include "core/decode/assign.h"
#include "core/decode/backfill.h"
#include "core/decode/serial/serial.h"
#include "core/decode/skyline/skyline_decoder.h"
#include "core/model/order.h"
#include "core/search/single.h"

static const char *const NAMES[] = {"skyline", "backfill", "bottom_left_fill", "earliest_fill", NULL};
static mps_decoder *(*const CREATE[])(const mps_instance *) = {
    mps_skyline_decoder_new, mps_backfill_new, mps_serial_new_contiguous_filler, mps_serial_new_filler};

/* core.box_decoder(instance, name [, objective]) */
static int box_decoder(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  int kind = luaL_checkoption(L, 2, NULL, NAMES);
  lua_settop(L, 3);
  mps_lua_decoder *self = mps_lua_push_decoder(L, 1, 3);
  self->decoder = mps_lua_need(L, CREATE[kind](instance));
  return 1;
}

/* core.serial_head(decoder, places, extra_width) -> the decoder */
static int serial_head(lua_State *L) {
  mps_decoder *decoder = mps_lua_check_decoder(L, 1)->decoder;
  lua_Integer places = luaL_checkinteger(L, 2);
  luaL_argcheck(L, places >= 1 && places <= decoder->instance->count, 2, "out of range");
  luaL_argcheck(L, mps_serial_set_head(decoder, (uint32_t)places, luaL_checknumber(L, 3)), 1,
                "expected a serial decoder");
  lua_settop(L, 1);
  return 1;
}

static int check_power(lua_State *L, int index) {
  lua_Integer power = luaL_checkinteger(L, index);
  luaL_argcheck(L, power >= 0 && power <= MPS_MOST_POWER, index, "out of range");
  return (int)power;
}

/* core.sorted_order(instance, a, b): by descending size^a * duration^b, then by descending work. */
static int sorted_order(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  int size_power = check_power(L, 2), duration_power = check_power(L, 3);
  if (!mps_order_sort(mps_lua_push_order(L, 1), instance, size_power, duration_power))
    mps_lua_raise_for(L, MPS_NOMEM);
  return 1;
}

/* core.single_decode(instance, name, machines, makespan or nil, order) -> a search. In place of the order, it
 * takes the powers of size and duration to sort by. */
static int single_decode(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  mps_single_plan plan = {.create = CREATE[luaL_checkoption(L, 2, NULL, NAMES)],
                          .machines = luaL_checkinteger(L, 3),
                          .makespan = luaL_optinteger(L, 4, MPS_UNLIMITED)};
  luaL_argcheck(L, plan.machines >= instance->max_size && plan.makespan >= 0, 3, "the box is too small");
  if (lua_isuserdata(L, 5)) {
    plan.order = mps_lua_check_order(L, 5, instance);
  } else {
    plan.size_power = check_power(L, 5);
    plan.duration_power = check_power(L, 6);
  }
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_single_new(instance, &plan));
  return 1;
}

/* core.assign(schedule, instance) gives machine numbers to a schedule that has none yet. */
static int assign(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  const mps_instance *instance = mps_lua_check_instance_of(L, 2, schedule);
  mps_lua_raise_for(L, mps_schedule_assign(schedule, instance));
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {
    {"box_decoder", box_decoder},     {"serial_head", serial_head}, {"sorted_order", sorted_order},
    {"single_decode", single_decode}, {"assign", assign},           {0}};
const mps_lua_part mps_lua_box_decoder_part = {.functions = FUNCTIONS};
