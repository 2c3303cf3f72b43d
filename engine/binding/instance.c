/* The engine's copy of an instance. lua/mpsched/model/builder.lua has checked the limits. */
#include "binding/instance_features.h"
#include "core/space/sums.h"

static const char TYPE[] = "mpsched.engine_instance";

typedef struct {
  const mps_instance *instance;
  mps_instance *owned; /* the same, unless it is borrowed */
} lua_instance;

void mps_lua_borrow_instance(lua_State *L, const mps_instance *instance) {
  ((lua_instance *)mps_lua_new_object(L, TYPE, sizeof(lua_instance), 0))->instance = instance;
}

const mps_instance *mps_lua_check_instance(lua_State *L, int index) {
  const mps_instance *instance = ((lua_instance *)luaL_checkudata(L, index, TYPE))->instance;
  luaL_argcheck(L, instance, index, "the instance is closed");
  return instance;
}

static int64_t positive_at(lua_State *L, int table, lua_Integer i) {
  lua_geti(L, table, i);
  int64_t value = lua_tointeger(L, -1);
  luaL_argcheck(L, value > 0, table, "expected whole numbers above 0");
  lua_pop(L, 1);
  return value;
}

/* Its user value is the instance whose family it has joined. */
static lua_instance *push_instance(lua_State *L) {
  return mps_lua_new_object(L, TYPE, sizeof(lua_instance), 1);
}

/* core.instance(sizes, durations [, tick_units, tick_divisor, features]): times are divided by tick_units. */
static int instance_new(lua_State *L) {
  lua_settop(L, 5);
  lua_Integer count = luaL_len(L, 1), tick = luaL_optinteger(L, 3, 1);
  double divisor = luaL_optnumber(L, 4, 1);
  luaL_argcheck(L, count >= 1 && count <= INT32_MAX, 1, "expected at least one task");
  luaL_argcheck(L, tick >= 1, 3, "expected a tick above 0");
  int64_t *size = lua_newuserdatauv(L, 2 * (size_t)count * sizeof *size, 0), *duration = size + count;
  int64_t room = INT64_MAX / 2;
  for (lua_Integer i = 0; i < count; i++) {
    size[i] = positive_at(L, 1, i + 1);
    duration[i] = positive_at(L, 2, i + 1) / tick;
    luaL_argcheck(L, duration[i] > 0 && size[i] <= room / duration[i], 2, "the work is out of range");
    room -= size[i] * duration[i];
  }
  lua_instance *self = push_instance(L);
  mps_instance *instance = self->owned = mps_lua_need(L, mps_instance_new((uint32_t)count, size, duration));
  instance->tick_units = (double)tick;
  instance->tick_divisor = divisor;
  if (lua_istable(L, 5)) {
    mps_lua_extend_instance(L, 5, instance, tick);
    if (lua_getfield(L, 5, "kin") != LUA_TNIL) instance->family = mps_lua_check_instance(L, -1)->family;
    lua_setiuservalue(L, -2, 1);
  }
  self->instance = instance;
  return 1;
}

/* instance:transposed(): the same tasks with size and duration exchanged. */
static int instance_transposed(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, !(instance->features & ~(unsigned)MPS_SHAPES), 1, "only rectangles can be transposed");
  lua_instance *self = push_instance(L);
  self->instance = self->owned = mps_lua_need(L, mps_instance_transposed(instance));
  return 1;
}

/* instance:figures() -> a table of the totals and extremes, in ticks. */
static int instance_figures(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  lua_createtable(L, 0, 9);
  mps_lua_set_integer(L, -1, "count", instance->count);
  mps_lua_set_integer(L, -1, "types", instance->types);
  mps_lua_set_integer(L, -1, "work", instance->work);
  mps_lua_set_integer(L, -1, "min_size", instance->min_size);
  mps_lua_set_integer(L, -1, "max_size", instance->max_size);
  mps_lua_set_integer(L, -1, "total_size", instance->total_size);
  mps_lua_set_integer(L, -1, "min_duration", instance->min_duration);
  mps_lua_set_integer(L, -1, "max_duration", instance->max_duration);
  mps_lua_set_integer(L, -1, "total_duration", instance->total_duration);
  return 1;
}

/* core.subset_sums(instance, limit, most) -> the sums of sizes up to limit, or nil if there are more than
 * most. */
static int subset_sums(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  lua_Integer limit = luaL_checkinteger(L, 2), most = luaL_checkinteger(L, 3);
  luaL_argcheck(L, most >= 0 && most <= INT32_MAX, 3, "out of range");
  int64_t *sums = lua_newuserdatauv(L, (size_t)most * sizeof *sums, 0);
  size_t found = 0;
  mps_code code = mps_sums_list(instance->size, instance->count, limit, sums, (size_t)most, &found);
  mps_lua_raise_for(L, code);
  if (code == MPS_CUT) return 0;
  mps_lua_push_integers(L, sums, found);
  return 1;
}

static int instance_collect(lua_State *L) {
  lua_instance *self = luaL_checkudata(L, 1, TYPE);
  mps_object_free(self->owned);
  *self = (lua_instance){0};
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {{"instance", instance_new}, {"subset_sums", subset_sums}, {0}};
static const luaL_Reg METHODS[] = {
    {"transposed", instance_transposed}, {"figures", instance_figures}, {"__gc", instance_collect}, {0}};
const mps_lua_part mps_lua_instance_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
