/* A choice of shapes, for the teams that plan for one and for those that cannot make one. */
#include "binding/binding.h"
#include "core/model/menu.h"
#include "core/util/rng.h"

/* The machines and the makespan at 2 and 3. Without a makespan, it is the least that the work allows. */
static mps_shape check_box(lua_State *L, const mps_instance *instance) {
  const int64_t machines = luaL_checkinteger(L, 2);
  luaL_argcheck(L, machines >= instance->max_size, 2, "the box is too small");
  return (mps_shape){machines, lua_isnoneornil(L, 3) ? mps_balanced_makespan(instance, machines)
                                                     : luaL_checkinteger(L, 3)};
}

/* core.menu(instance, machines, makespan or nil) -> the kinds and the ways in that box. */
static int menu(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  const mps_shape box = check_box(L, instance);
  mps_arena scratch = {0};
  mps_menu made;
  const bool ready = mps_menu_init(&made, &scratch, instance, box);
  mps_arena_free(scratch);
  if (!ready) mps_lua_raise_for(L, MPS_NOMEM);
  lua_pushinteger(L, made.kinds);
  lua_pushinteger(L, made.ways);
  return 2;
}

/* core.thriftiest_shapes(instance, machines, makespan or nil, lean) -> sizes, durations, and a hash of both.
 */
static int thriftiest_shapes(lua_State *L) {
  static const char *const leans[] = {"first", "wide", "narrow", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  const mps_shape box = check_box(L, instance);
  const mps_lean lean = (mps_lean)luaL_checkoption(L, 4, NULL, leans);
  lua_createtable(L, (int)instance->count, 0);
  lua_createtable(L, (int)instance->count, 0);
  uint64_t hash = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    const mps_shape shape = mps_thriftiest_shape(instance, task, box, lean);
    hash = mps_rng_mix(mps_rng_mix(hash + (uint64_t)shape.size) + (uint64_t)shape.duration);
    lua_pushinteger(L, shape.size);
    lua_rawseti(L, -3, task + 1);
    lua_pushinteger(L, shape.duration);
    lua_rawseti(L, -2, task + 1);
  }
  lua_pushinteger(L, (lua_Integer)hash);
  return 3;
}

/* core.number_shapes(schedule, plain, instance) -> the schedule. It was one of `plain`, whose tasks are
 * shapes of the instance's, and becomes one of the instance. */
static int number_shapes(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  const mps_instance *plain = mps_lua_check_instance_of(L, 2, schedule);
  const mps_instance *instance = mps_lua_check_instance_of(L, 3, schedule);
  for (uint32_t task = 0; task < instance->count; task++) {
    const uint8_t number = mps_shape_number(instance, task, mps_shape_of(plain, task, 0));
    luaL_argcheck(L, number < mps_shape_count(instance, task), 2, "a task has no such shape");
    schedule->shape[task] = number;
  }
  lua_settop(L, 1);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"menu", menu}, {"thriftiest_shapes", thriftiest_shapes}, {"number_shapes", number_shapes}, {0}};
const mps_lua_part mps_lua_shapes_part = {.functions = FUNCTIONS};
