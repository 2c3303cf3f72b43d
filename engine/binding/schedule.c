/* Schedules, in ticks. */
#include "binding/binding.h"
#include "core/check/check.h"
#include "core/util/arithmetic.h"

static const char TYPE[] = "mpsched.schedule";

typedef struct {
  mps_schedule *schedule;
  bool measured; /* false for one given as tables, whose makespan is not known without an instance */
} lua_schedule;

mps_schedule *mps_lua_push_schedule(lua_State *L, uint32_t count) {
  lua_schedule *self = mps_lua_new_object(L, TYPE, sizeof *self, 0);
  self->measured = true;
  return self->schedule = mps_lua_need(L, mps_schedule_new(count));
}

mps_schedule *mps_lua_check_schedule(lua_State *L, int index) {
  mps_schedule *schedule = ((lua_schedule *)mps_lua_check_open(L, index, TYPE, "schedule"))->schedule;
  return mps_lua_need(L, schedule->lost ? NULL : schedule);
}

const mps_instance *mps_lua_check_instance_of(lua_State *L, int index, const mps_schedule *schedule) {
  const mps_instance *instance = mps_lua_check_instance(L, index);
  luaL_argcheck(L, instance->count == schedule->count, index, "the schedule is of another instance");
  for (uint32_t task = 0; task < schedule->count; task++)
    luaL_argcheck(L, schedule->shape[task] < mps_shape_count(instance, task), index,
                  "a task has no such shape");
  return instance;
}

static int64_t integer_at(lua_State *L, int table, lua_Integer i) {
  int whole = 0;
  lua_rawgeti(L, table, i);
  int64_t value = lua_tointegerx(L, -1, &whole);
  if (!whole) luaL_error(L, "a schedule is made of whole numbers");
  lua_pop(L, 1);
  return value;
}

static size_t push_list_at(lua_State *L, int table, size_t i) {
  if (lua_rawgeti(L, table, (lua_Integer)i + 1) != LUA_TTABLE) luaL_error(L, "machines are lists of ranges");
  return lua_rawlen(L, -1);
}

static void read_ranges(lua_State *L, int table, mps_schedule *schedule) {
  size_t *index =
      mps_lua_need(L, MPS_TAKE(&schedule->memory, schedule->range_index, (size_t)schedule->count + 1));
  for (uint32_t i = 0; i < schedule->count; i++, lua_pop(L, 1))
    index[i + 1] = index[i] + push_list_at(L, table, i);
  if (!mps_schedule_reserve(schedule, index[schedule->count])) mps_lua_raise_for(L, MPS_NOMEM);
  for (uint32_t i = 0; i < schedule->count; i++, lua_pop(L, 1)) {
    push_list_at(L, table, i);
    for (size_t k = index[i]; k < index[i + 1]; k++, lua_pop(L, 1)) {
      push_list_at(L, -1, k - index[i]);
      schedule->ranges[k].first = integer_at(L, -1, 1);
      schedule->ranges[k].last = integer_at(L, -1, 2);
    }
  }
}

/* core.schedule(starts, ranges), where ranges[i] is { { first, last }, ... }; or core.schedule(starts,
 * machines), which core.assign deals out. A third argument lists the shapes, from 0. Its box is set by
 * `check`.
 */
static int schedule_new(lua_State *L) {
  lua_settop(L, 3);
  luaL_checktype(L, 1, LUA_TTABLE);
  if (!lua_isinteger(L, 2)) luaL_checktype(L, 2, LUA_TTABLE);
  size_t count = lua_rawlen(L, 1);
  luaL_argcheck(L, count >= 1 && count <= INT32_MAX, 1, "expected at least one task");
  mps_schedule *schedule = mps_lua_push_schedule(L, (uint32_t)count);
  ((lua_schedule *)lua_touserdata(L, -1))->measured = false;
  for (uint32_t i = 0; i < count; i++) schedule->start[i] = integer_at(L, 1, (lua_Integer)i + 1);
  for (uint32_t i = 0; lua_istable(L, 3) && i < count; i++)
    schedule->shape[i] = (uint8_t)integer_at(L, 3, (lua_Integer)i + 1);
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = mps_max(0, lua_tointeger(L, 2));
  if (lua_istable(L, 2)) read_ranges(L, 2, schedule);
  return 1;
}

/* schedule:box() -> machines, makespan */
static int schedule_box(lua_State *L) {
  const mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  lua_pushinteger(L, schedule->machines);
  lua_pushinteger(L, schedule->makespan);
  return 2;
}

static int schedule_transpose(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  luaL_argcheck(L, schedule->layout == MPS_CONTIGUOUS, 1, "only a contiguous schedule can be transposed");
  mps_schedule_transpose(schedule);
  lua_settop(L, 1);
  return 1;
}

/* schedule:widen(factor, shift): each machine becomes `factor` of them, and then all move up by `shift`. */
static int schedule_widen(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  int64_t factor = luaL_checkinteger(L, 2), shift = luaL_checkinteger(L, 3);
  luaL_argcheck(L,
                factor >= 1 && shift >= 0 && mps_product(schedule->machines, factor) < MPS_UNLIMITED - shift,
                2, "out of range");
  mps_schedule_widen(schedule, factor, shift);
  return 0;
}

/* schedule:narrow(factor) -> the schedule, for the instance whose sizes are divided by `factor`. */
static int schedule_narrow(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  int64_t factor = luaL_checkinteger(L, 2);
  luaL_argcheck(L, factor >= 1, 2, "out of range");
  luaL_argcheck(L, factor == 1 || schedule->layout != MPS_RANGES, 1, "its machines are lists of ranges");
  if (factor > 1) mps_schedule_narrow(schedule, factor);
  lua_settop(L, 1);
  return 1;
}

static void push_machines(lua_State *L, const mps_schedule *schedule, uint32_t task, int64_t size) {
  mps_range whole = {schedule->first[task], schedule->first[task] + size - 1};
  bool listed = schedule->layout == MPS_RANGES;
  const mps_range *ranges = listed ? schedule->ranges + schedule->range_index[task] : &whole;
  int count = listed ? (int)(schedule->range_index[task + 1] - schedule->range_index[task]) : 1;
  lua_createtable(L, count, 0);
  for (int k = 0; k < count; k++) {
    mps_lua_push_integers(L, (int64_t[]){ranges[k].first, ranges[k].last}, 2);
    lua_rawseti(L, -2, k + 1);
  }
}

/* schedule:read(instance) -> starts, ranges; no ranges while machines are unassigned. */
static int schedule_read(lua_State *L) {
  const mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  const mps_instance *instance = mps_lua_check_instance_of(L, 2, schedule);
  mps_lua_push_integers(L, schedule->start, schedule->count);
  if (schedule->layout == MPS_UNASSIGNED) return 1;
  lua_createtable(L, (int)schedule->count, 0);
  for (uint32_t i = 0; i < schedule->count; i++) {
    push_machines(L, schedule, i, mps_schedule_shape(schedule, instance, i).size);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 2;
}

/* schedule:shapes() -> each task's shape, from 0. */
static int schedule_shapes(lua_State *L) {
  const mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  lua_createtable(L, (int)schedule->count, 0);
  for (uint32_t i = 0; i < schedule->count; i++) {
    lua_pushinteger(L, schedule->shape[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

/* schedule:check(instance, contiguous) -> nil, or the first fault as a table. */
static int schedule_check(lua_State *L) {
  static const char *const kinds[] = {"",      "start",   "range", "size",     "split",    "overlap",
                                      "shape", "release", "after", "capacity", "machines", "makespan"};
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  const mps_instance *instance = mps_lua_check_instance_of(L, 2, schedule);
  luaL_argcheck(L, schedule->layout != MPS_UNASSIGNED, 1, "its machines are not assigned");
  mps_fault fault;
  mps_lua_raise_for(L, mps_schedule_check(schedule, instance, lua_toboolean(L, 3), &fault));
  if (fault.kind >= MPS_FAULT_MACHINES && !((lua_schedule *)lua_touserdata(L, 1))->measured) {
    schedule->machines = fault.machine;
    schedule->makespan = fault.time;
    fault.kind = MPS_FAULT_NONE;
  }
  if (fault.kind == MPS_FAULT_NONE) {
    lua_pushnil(L);
    return 1;
  }
  lua_createtable(L, 0, 5);
  lua_pushstring(L, kinds[fault.kind]);
  lua_setfield(L, -2, "kind");
  mps_lua_set_integer(L, -1, "task", (int64_t)fault.task + 1);
  mps_lua_set_integer(L, -1, "other", (int64_t)fault.other + 1);
  mps_lua_set_integer(L, -1, "machine", fault.machine);
  mps_lua_set_integer(L, -1, "time", fault.time);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"schedule", schedule_new}, {0}};
static const luaL_Reg METHODS[] = {{"box", schedule_box},     {"transpose", schedule_transpose},
                                   {"widen", schedule_widen}, {"narrow", schedule_narrow},
                                   {"read", schedule_read},   {"shapes", schedule_shapes},
                                   {"check", schedule_check}, {"close", mps_lua_close},
                                   {"__gc", mps_lua_close},   {0}};
const mps_lua_part mps_lua_schedule_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
