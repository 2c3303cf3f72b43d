/* Orders. Every method keeps an order a permutation, so decoders need not check it. */
#include <string.h>

#include "binding/binding.h"
#include "core/model/order.h"

static const char TYPE[] = "mpsched.order";

/* Its user value keeps the instance alive, so no other instance can have the same address. */
typedef struct {
  const char *tag;
  const mps_instance *instance;
  uint32_t count;
  uint32_t tasks[];
} lua_order;

static lua_order *check(lua_State *L, int index) { return mps_lua_check_tagged(L, index, TYPE); }

uint32_t *mps_lua_push_order(lua_State *L, int instance_index) {
  instance_index = lua_absindex(L, instance_index);
  const mps_instance *instance = mps_lua_check_instance(L, instance_index);
  lua_order *order = mps_lua_new_object(L, TYPE, sizeof *order + instance->count * sizeof *order->tasks, 1);
  order->tag = TYPE;
  order->instance = instance;
  order->count = instance->count;
  for (uint32_t i = 0; i < order->count; i++) order->tasks[i] = i;
  lua_pushvalue(L, instance_index);
  lua_setiuservalue(L, -2, 1);
  return order->tasks;
}

uint32_t *mps_lua_check_order(lua_State *L, int index, const mps_instance *instance) {
  lua_order *order = check(L, index);
  if (order->instance != instance || order->count != instance->count)
    luaL_error(L, "the order was made for another instance");
  return order->tasks;
}

uint32_t *mps_lua_shorten_order(lua_State *L, int index, uint32_t count, uint32_t places) {
  lua_order *order = check(L, index);
  if (order->count != count) luaL_error(L, "the order was made for another instance");
  order->count = places;
  return order->tasks;
}

/* An argument from 1 to `highest`, less one. */
static uint32_t check_place(lua_State *L, int index, uint32_t highest) {
  lua_Integer place = luaL_checkinteger(L, index);
  if (place < 1 || place > highest)
    luaL_error(L, "index %I is out of range; here it must be from 1 to %d", place, (int)highest);
  return (uint32_t)place - 1;
}

static int chain(lua_State *L) {
  lua_settop(L, 1);
  return 1;
}

/* core.order(instance [, indices]) -> the order; or nil and the place of the first index that is wrong. */
static int order_new(lua_State *L) {
  lua_settop(L, 2);
  uint32_t count = mps_lua_check_instance(L, 1)->count, *tasks = mps_lua_push_order(L, 1);
  if (lua_isnil(L, 2)) return 1;
  bool *seen = memset(lua_newuserdatauv(L, count * sizeof *seen, 0), 0, count * sizeof *seen);
  for (uint32_t i = 0; i < count; i++) {
    lua_Integer task = lua_geti(L, 2, (lua_Integer)i + 1) == LUA_TNUMBER ? lua_tointeger(L, -1) : 0;
    lua_pop(L, 1);
    if (task < 1 || task > count || seen[task - 1]) {
      lua_pushnil(L);
      lua_pushinteger(L, (lua_Integer)i + 1);
      return 2;
    }
    seen[task - 1] = true;
    tasks[i] = (uint32_t)task - 1;
  }
  lua_pop(L, 1);
  return 1;
}

/* core.order_of(value, instance) -> whether the order was made for the instance; nil if it is no order. */
static int order_of(lua_State *L) {
  const lua_order *order = luaL_testudata(L, 1, TYPE);
  if (!order) return 0;
  lua_pushboolean(L, order->instance == mps_lua_check_instance(L, 2));
  return 1;
}

static int order_swap(lua_State *L) {
  lua_order *order = check(L, 1);
  uint32_t a = check_place(L, 2, order->count);
  mps_order_swap(order->tasks, a, check_place(L, 3, order->count));
  return chain(L);
}

static int order_reverse(lua_State *L) {
  lua_order *order = check(L, 1);
  uint32_t a = check_place(L, 2, order->count);
  mps_order_reverse(order->tasks, a, check_place(L, 3, order->count));
  return chain(L);
}

/* order:insert(from, to [, count]): the count tasks that begin at `from` move so that they begin at `to`. */
static int order_insert(lua_State *L) {
  lua_order *order = check(L, 1);
  uint32_t extra = lua_isnoneornil(L, 4) ? 0 : check_place(L, 4, order->count);
  uint32_t from = check_place(L, 2, order->count - extra);
  mps_order_move(order->tasks, from, extra + 1, check_place(L, 3, order->count - extra));
  return chain(L);
}

static int order_shuffle(lua_State *L) {
  lua_order *order = check(L, 1);
  mps_order_shuffle(order->tasks, order->count, mps_lua_check_rng(L, 2));
  return chain(L);
}

static int order_copy(lua_State *L) {
  lua_order *order = check(L, 1);
  lua_getiuservalue(L, 1, 1);
  memcpy(mps_lua_push_order(L, -1), order->tasks, order->count * sizeof *order->tasks);
  check(L, -1)->count = order->count;
  return 1;
}

static int order_length(lua_State *L) {
  lua_pushinteger(L, check(L, 1)->count);
  return 1;
}

/* The place just past the end is nil, which is what ends ipairs. */
static int order_index(lua_State *L) {
  if (lua_type(L, 2) == LUA_TSTRING) {
    lua_rawget(L, lua_upvalueindex(1));
    return 1;
  }
  lua_order *order = check(L, 1);
  if (lua_tointeger(L, 2) == (lua_Integer)order->count + 1) return 0;
  lua_pushinteger(L, (lua_Integer)order->tasks[check_place(L, 2, order->count)] + 1);
  return 1;
}

static int order_assign(lua_State *L) {
  return luaL_error(L, "an order cannot be assigned to; change it with swap, reverse, insert or shuffle");
}

static const luaL_Reg FUNCTIONS[] = {{"order", order_new}, {"order_of", order_of}, {0}};
static const luaL_Reg METHODS[] = {
    {"swap", order_swap},       {"reverse", order_reverse},   {"insert", order_insert},
    {"shuffle", order_shuffle}, {"copy", order_copy},         {"__len", order_length},
    {"__index", order_index},   {"__newindex", order_assign}, {0}};
const mps_lua_part mps_lua_order_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
