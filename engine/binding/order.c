/* Orders. Every method keeps an order a permutation, so decoders need not check it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "binding/orders.h"
#include "core/model/crossover.h"
#include "core/model/order.h"
#include "core/util/sort.h"

static const char TYPE[] = "mpsched.order";

static mps_lua_order *check(lua_State *L, int index) { return mps_lua_check_tagged(L, index, TYPE); }

mps_lua_order *mps_lua_test_order(lua_State *L, int index) {
  mps_lua_order *order = lua_touserdata(L, index);
  return order && lua_rawlen(L, index) >= sizeof *order && order->tag == TYPE ? order : NULL;
}

mps_lua_order *mps_lua_new_order(lua_State *L, const mps_instance *instance, int orders) {
  size_t bytes = sizeof(mps_lua_order) + (size_t)orders * instance->count * sizeof(uint32_t);
  mps_lua_order *order = mps_lua_new_object(L, TYPE, bytes, orders == 2 ? 3 : 1);
  order->tag = TYPE;
  order->instance = instance;
  order->family = instance->family;
  order->count = order->total = instance->count;
  order->paired = orders == 2;
  order->tasks = order->own;
  lua_insert(L, -2);
  lua_setiuservalue(L, -2, 1);
  return order;
}

uint32_t *mps_lua_push_order(lua_State *L, int instance_index) {
  const mps_instance *instance = mps_lua_check_instance(L, instance_index);
  lua_pushvalue(L, instance_index);
  uint32_t *tasks = mps_lua_new_order(L, instance, 1)->tasks;
  for (uint32_t i = 0; i < instance->count; i++) tasks[i] = i;
  return tasks;
}

uint32_t *mps_lua_check_order(lua_State *L, int index, const mps_instance *instance) {
  mps_lua_order *order = check(L, index);
  if (order->family != instance->family || order->count != instance->count)
    luaL_error(L, "the order was made for another instance");
  return order->tasks;
}

uint32_t *mps_lua_shorten_order(lua_State *L, int index, uint32_t count, uint32_t places) {
  mps_lua_order *order = check(L, index);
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

/* Scratch space for orders of ordinary length lies on the C stack, and so makes no garbage. */
enum { ORDINARY = 1024 };

/* `local`, which has room for ORDINARY items; or else a userdata, which it pushes. */
static void *scratch(lua_State *L, void *local, uint32_t count, size_t size) {
  return count <= ORDINARY ? local : lua_newuserdatauv(L, count * size, 0);
}

/* Reads a list of task indices up to `total`. Gives the first place that has none, or
 * repeats one; `length` if all is well. */
static uint32_t read_list(lua_State *L, int index, uint32_t *list, uint32_t length, uint32_t *seen,
                          uint32_t total, int (*get)(lua_State *, int, lua_Integer)) {
  memset(seen, 0, total * sizeof *seen);
  for (uint32_t i = 0; i < length; i++) {
    lua_Integer task = get(L, index, (lua_Integer)i + 1) == LUA_TNUMBER ? lua_tointeger(L, -1) : 0;
    lua_pop(L, 1);
    if (task < 1 || task > total || seen[task - 1]) return i;
    seen[task - 1] = true;
    list[i] = (uint32_t)task - 1;
  }
  return length;
}

/* core.order(instance [, indices]) -> the order; or nil and the place of the first index that is wrong. */
static int order_new(lua_State *L) {
  lua_settop(L, 2);
  uint32_t count = mps_lua_check_instance(L, 1)->count, *tasks = mps_lua_push_order(L, 1);
  if (lua_isnil(L, 2)) return 1;
  uint32_t local[ORDINARY], *seen = scratch(L, local, count, sizeof *seen);
  uint32_t wrong = read_list(L, 2, tasks, count, seen, count, lua_geti);
  lua_settop(L, 3);
  if (wrong == count) return 1;
  lua_pushnil(L);
  lua_pushinteger(L, (lua_Integer)wrong + 1);
  return 2;
}

/* core.order_of(value, instance) -> whether the order was made for the instance; nil if it is no order. */
static int order_of(lua_State *L) {
  const mps_lua_order *order = mps_lua_test_order(L, 1);
  if (!order) return 0;
  lua_pushboolean(L, order->family == mps_lua_check_instance(L, 2)->family);
  return 1;
}

/* Which orders of a pair a move changes follows from the sum of its two places alone, so that a search can
 * make the move again, or undo it, as it would in one order. */
enum { FIRST = 1, SECOND = 2 };
static unsigned sides_of(const mps_lua_order *order, uint32_t a, uint32_t b) {
  return order->paired ? (a + b + 1) % 3 + 1 : FIRST;
}

static int order_swap(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  uint32_t count = order->count, a = check_place(L, 2, count), b = check_place(L, 3, count);
  uint32_t *first = order->tasks, *second = first + count;
  unsigned sides = sides_of(order, a, b);
  if (sides & SECOND) mps_order_exchange(second, count, first[a], first[b]);
  if (sides & FIRST) mps_order_swap(first, a, b);
  return chain(L);
}

/* order:exchange(task, task) does nothing if a shortened order hides one of them. */
static int order_exchange(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  uint32_t count = order->count, a = check_place(L, 2, order->total), b = check_place(L, 3, order->total);
  mps_order_exchange(order->tasks, count, a, b);
  if (order->paired) mps_order_exchange(order->tasks + count, count, a, b);
  return chain(L);
}

static int order_reverse(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  uint32_t a = check_place(L, 2, order->count), b = check_place(L, 3, order->count);
  unsigned sides = sides_of(order, a, b);
  if (sides & FIRST) mps_order_reverse(order->tasks, a, b);
  if (sides & SECOND) mps_order_reverse(order->tasks + order->count, a, b);
  return chain(L);
}

/* order:insert(from, to [, count]): the count tasks that begin at `from` move so that they begin at `to`. */
static int order_insert(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  uint32_t extra = lua_isnoneornil(L, 4) ? 0 : check_place(L, 4, order->count);
  uint32_t from = check_place(L, 2, order->count - extra), to = check_place(L, 3, order->count - extra);
  unsigned sides = sides_of(order, from, to);
  if (sides & FIRST) mps_order_move(order->tasks, from, extra + 1, to);
  if (sides & SECOND) mps_order_move(order->tasks + order->count, from, extra + 1, to);
  return chain(L);
}

static int order_shuffle(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  mps_rng *rng = mps_lua_check_rng(L, 2);
  mps_order_shuffle(order->tasks, order->count, rng);
  if (order->paired) mps_order_shuffle(order->tasks + order->count, order->count, rng);
  return chain(L);
}

/* order:find(task) -> its place; nil if a shortened order hides it. */
static int order_find(lua_State *L) {
  const mps_lua_order *order = check(L, 1);
  uint32_t place = mps_order_find(order->tasks, order->count, check_place(L, 2, order->total));
  lua_pushinteger(L, (lua_Integer)place + 1);
  if (place == order->count) lua_pushnil(L);
  return 1;
}

static void refuse_place(lua_State *L, uint32_t place, uint32_t total) {
  lua_Integer shown = (lua_Integer)place + 1;
  lua_Integer task = lua_geti(L, 2, shown) == LUA_TNUMBER ? lua_tointeger(L, -1) : 0;
  if (task >= 1 && task <= total) luaL_error(L, "place %I of the order repeats task %I", shown, task);
  luaL_error(L, "place %I of the order is %s, out of range: it must be from 1 to %d", shown,
             luaL_tolstring(L, -1, NULL), (int)total);
}

/* Pairs the order with the order or list that is argument 2. Of that, a shortened order sees its own tasks.
 */
static mps_parents check_mate(lua_State *L, mps_lua_order *order, uint32_t local[2 * ORDINARY]) {
  const mps_lua_order *other = mps_lua_test_order(L, 2);
  if (!other && !lua_istable(L, 2))
    luaL_error(L, "expected an order or a list of task indices, but got %s", luaL_typename(L, 2));
  if (other && other->total != order->total) luaL_error(L, "the order was made for another instance");
  lua_Integer given = other ? other->count : luaL_len(L, 2);
  if (given < order->count || given > order->total)
    luaL_error(L, "the order has %I places, but there are %d tasks", given, (int)order->count);
  uint32_t length = (uint32_t)given, *mate = scratch(L, local, order->total, 2 * sizeof *mate);
  uint32_t *by_task = mate + order->total;
  if (other) memcpy(mate, other->tasks, length * sizeof *mate);
  uint32_t wrong = other ? length : read_list(L, 2, mate, length, by_task, order->total, lua_geti);
  if (wrong < length) refuse_place(L, wrong, order->total);
  if (order->count < order->total && !mps_order_select(mate, length, order->tasks, order->count, by_task))
    luaL_error(L, "this order holds only some of the tasks, and the other lacks one of them");
  return (mps_parents){order->tasks, mate, order->count, by_task};
}

/* order:set(order or list) */
static int order_set(lua_State *L) {
  if (mps_lua_call_on_sides(L, order_set)) return chain(L);
  uint32_t local[2 * ORDINARY];
  mps_parents pair = check_mate(L, check(L, 1), local);
  memcpy(pair.order, pair.mate, pair.count * sizeof *pair.order);
  return chain(L);
}

/* order:cross(order or list, rng [, kind]) */
static int order_cross(lua_State *L) {
  static const char *const KINDS[] = {"ox", "pmx", "cx", "position", NULL};
  if (mps_lua_call_on_sides(L, order_cross)) return chain(L);
  mps_lua_order *order = check(L, 1);
  mps_rng *rng = mps_lua_check_rng(L, 3);
  const char *name = luaL_optstring(L, 4, KINDS[0]);
  int kind = 0;
  while (KINDS[kind] && strcmp(KINDS[kind], name) != 0) kind++;
  if (!KINDS[kind]) luaL_error(L, "the crossover must be one of ox, pmx, cx, position, not \"%s\"", name);
  uint32_t local[2 * ORDINARY];
  mps_parents parents = check_mate(L, order, local);
  mps_order_cross(&parents, (mps_crossover)kind, rng);
  return chain(L);
}

/* The key of a task, from the list or the function that is argument 2. */
static double check_key(lua_State *L, lua_Integer task) {
  if (lua_istable(L, 2)) {
    lua_geti(L, 2, task);
  } else {
    lua_pushvalue(L, 2);
    lua_pushinteger(L, task);
    lua_call(L, 1, 1);
  }
  bool number = lua_type(L, -1) == LUA_TNUMBER;
  double key = number ? lua_tonumber(L, -1) : NAN;
  if (isnan(key))
    luaL_error(L, "the key of task %I is %s%s; each task needs a number", task,
               number || lua_isnil(L, -1) ? "" : "a ", number ? "NaN" : luaL_typename(L, -1));
  lua_pop(L, 1);
  return key;
}

/* order:sort(list or function). It sorts a copy, since the function may change the order. */
static int order_sort(lua_State *L) {
  mps_lua_order *order = check(L, 1);
  luaL_argexpected(L, lua_istable(L, 2) || lua_isfunction(L, 2), 2, "a list of keys or a function");
  int64_t local_keys[ORDINARY], *keys = scratch(L, local_keys, order->total, sizeof *keys);
  uint32_t count = order->count, local[ORDINARY], *tasks = scratch(L, local, count, sizeof *tasks);
  memcpy(tasks, order->tasks, count * sizeof *tasks);
  for (uint32_t i = 0; i < count; i++) keys[tasks[i]] = mps_sort_key(check_key(L, (lua_Integer)tasks[i] + 1));
  if (!mps_sort_indices(tasks, count, keys)) mps_lua_raise_for(L, MPS_NOMEM);
  memcpy(order->tasks, tasks, count * sizeof *tasks);
  return chain(L);
}

bool mps_lua_adopt_order(lua_State *L, int index, uint32_t *tasks, uint32_t places) {
  const mps_lua_order *other = mps_lua_test_order(L, index);
  if (other ? other->count != places : !lua_istable(L, index) || lua_rawlen(L, index) != places) return false;
  if (other && other->tasks == tasks) return true;
  uint32_t total = other ? other->total : 1, local[2 * ORDINARY];
  for (uint32_t i = 0; i < places; i++) total = (uint32_t)mps_max(total, (int64_t)tasks[i] + 1);
  uint32_t *list = total <= ORDINARY ? local : calloc(total, 2 * sizeof *list);
  if (!list) return false;
  if (other) memcpy(list, other->tasks, places * sizeof *list);
  bool same = (other || read_list(L, index, list, places, list + total, total, lua_rawgeti) == places) &&
              mps_order_select(list, places, tasks, places, list + total);
  if (same) memcpy(tasks, list, places * sizeof *list);
  if (list != local) free(list);
  return same;
}

static int order_copy(lua_State *L) {
  const mps_lua_order *order = check(L, 1);
  size_t bytes = (order->paired ? 2 : 1) * (size_t)order->total * sizeof *order->tasks;
  mps_lua_order *copy = lua_newuserdatauv(L, sizeof *copy + bytes, order->paired ? 3 : 1);
  *copy = *order;
  copy->tasks = memcpy(copy->own, order->tasks, bytes);
  lua_getmetatable(L, 1);
  lua_setmetatable(L, -2);
  lua_getiuservalue(L, 1, 1);
  lua_setiuservalue(L, -2, 1);
  return 1;
}

/* pair:orders() -> the two, which change with it. One order gives itself. */
static int order_orders(lua_State *L) {
  if (!check(L, 1)->paired) return chain(L);
  mps_lua_push_side(L, 1, false);
  mps_lua_push_side(L, 1, true);
  return 2;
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
  mps_lua_order *order = check(L, 1);
  if (lua_tointeger(L, 2) == (lua_Integer)order->count + 1) return 0;
  lua_pushinteger(L, (lua_Integer)order->tasks[check_place(L, 2, order->count)] + 1);
  return 1;
}

static int order_assign(lua_State *L) {
  return luaL_error(L,
                    "an order cannot be assigned to; change it with a method, such as swap, insert or set");
}

static const luaL_Reg FUNCTIONS[] = {{"order", order_new}, {"order_of", order_of}, {0}};
static const luaL_Reg METHODS[] = {
    {"swap", order_swap},     {"exchange", order_exchange}, {"reverse", order_reverse},
    {"insert", order_insert}, {"shuffle", order_shuffle},   {"set", order_set},
    {"sort", order_sort},     {"cross", order_cross},       {"find", order_find},
    {"copy", order_copy},     {"orders", order_orders},     {"__len", order_length},
    {"__index", order_index}, {"__newindex", order_assign}, {0}};
const mps_lua_part mps_lua_order_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
