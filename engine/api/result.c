#include "api/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "binding/binding.h"

/* A script may have changed its result, so nothing about its shape is taken for granted. */
static size_t expect_list(lua_State *L, int type) {
  if (type != LUA_TTABLE || lua_getmetatable(L, -1)) luaL_error(L, "the result's tasks have been changed");
  return lua_rawlen(L, -1);
}

/* Moves the value on top of the stack into the list at `kept`, so that pointers into it last. */
static void keep(lua_State *L, int kept) { lua_rawseti(L, kept, (lua_Integer)lua_rawlen(L, kept) + 1); }

static const char *keep_text(lua_State *L, int kept) {
  if (lua_type(L, -1) != LUA_TSTRING) luaL_error(L, "the result's tasks have been changed");
  const char *text = lua_tostring(L, -1);
  keep(L, kept);
  return text;
}

static void *keep_array(lua_State *L, int kept, size_t count, size_t size) {
  void *array = lua_newuserdatauv(L, count * size, 0);
  keep(L, kept);
  return array;
}

/* Each of these copies a field of the task on top of the stack. */
static void copy_after(lua_State *L, int kept, mps_task *task) {
  const int type = lua_getfield(L, -1, "after");
  task->after_count = type == LUA_TNIL ? 0 : expect_list(L, type);
  const char **after = task->after_count ? keep_array(L, kept, task->after_count, sizeof *after) : NULL;
  for (size_t k = 0; k < task->after_count; k++) {
    lua_rawgeti(L, -1, (lua_Integer)k + 1);
    after[k] = keep_text(L, kept);
  }
  task->after = after;
  lua_pop(L, 1);
}

static int by_resource(const void *a, const void *b) {
  return strcmp(((const mps_need *)a)->resource, ((const mps_need *)b)->resource);
}

static void copy_needs(lua_State *L, int kept, mps_task *task) {
  size_t count = 0;
  if (lua_getfield(L, -1, "needs") == LUA_TTABLE)
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) count++;
  if (count) {
    mps_need *needs = keep_array(L, kept, count, sizeof *needs);
    const int top = lua_gettop(L);
    for (lua_pushnil(L); task->need_count < count && lua_next(L, top); lua_pop(L, 1)) {
      lua_pushvalue(L, -2);
      const char *resource = keep_text(L, kept);
      needs[task->need_count++] = (mps_need){resource, lua_tonumber(L, -1)};
    }
    lua_settop(L, top);
    qsort(needs, task->need_count, sizeof *needs, by_resource);
    task->needs = needs;
  }
  lua_pop(L, 1);
}

/* Copies the task on top of the stack. It leaves a userdata there instead, which keeps the ranges and the id
 * alive. */
static mps_task copy_task(lua_State *L, int kept) {
  mps_task task = {.size = mps_lua_field(L, -1, "size", 0),
                   .duration = mps_lua_number(L, -1, "duration", NAN),
                   .start = mps_lua_number(L, -1, "start", NAN),
                   .release = mps_lua_number(L, -1, "release", 0)};
  copy_after(L, kept, &task);
  copy_needs(L, kept, &task);
  task.range_count = expect_list(L, lua_getfield(L, -1, "machines"));
  mps_machines *ranges = lua_newuserdatauv(L, task.range_count * sizeof *ranges, 1);
  for (size_t k = 0; k < task.range_count; k++) {
    expect_list(L, lua_rawgeti(L, -2, (lua_Integer)k + 1));
    lua_rawgeti(L, -1, 1);
    lua_rawgeti(L, -2, 2);
    ranges[k] = (mps_machines){lua_tointeger(L, -2), lua_tointeger(L, -1)};
    lua_pop(L, 3);
  }
  task.ranges = ranges;
  task.id = lua_getfield(L, -3, "id") == LUA_TSTRING ? lua_tostring(L, -1) : "";
  lua_setiuservalue(L, -2, 1);
  lua_replace(L, -3);
  lua_pop(L, 1);
  return task;
}

static mps_summary read_summary(lua_State *L, int index, size_t count) {
  lua_getfield(L, index, "optimal");
  bool optimal = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return (mps_summary){.tasks = count,
                       .machines = mps_lua_field(L, index, "machines", 0),
                       .billed_machines = mps_lua_field(L, index, "billed_machines", 0),
                       .makespan = mps_lua_number(L, index, "makespan", NAN),
                       .workspan = mps_lua_number(L, index, "workspan", NAN),
                       .work = mps_lua_number(L, index, "work", NAN),
                       .accuracy = mps_lua_number(L, index, "accuracy", NAN),
                       .cost = mps_lua_number(L, index, "cost", NAN),
                       .lower_bound = mps_lua_number(L, index, "lower_bound", NAN),
                       .optimal = optimal,
                       .evaluations = mps_lua_field(L, index, "evaluations", 0),
                       .seconds = mps_lua_number(L, index, "seconds", NAN)};
}

const mps_host_result *mps_host_result_push(lua_State *L, int index) {
  size_t count = expect_list(L, lua_getfield(L, index, "tasks"));
  int tasks = lua_gettop(L);
  mps_host_result *result = lua_newuserdatauv(L, sizeof *result + count * sizeof(mps_task), 1);
  result->summary = read_summary(L, index, count);
  lua_createtable(L, (int)count, 0); /* keeps what each task points to */
  for (size_t i = 0; i < count; i++) {
    expect_list(L, lua_rawgeti(L, tasks, (lua_Integer)i + 1));
    result->tasks[i] = copy_task(L, tasks + 2);
    keep(L, tasks + 2);
  }
  lua_setiuservalue(L, -2, 1);
  lua_remove(L, tasks);
  return result;
}

mps_progress mps_host_progress_read(lua_State *L, int index) {
  return (mps_progress){.seconds = mps_lua_number(L, index, "seconds", 0),
                        .evaluations = mps_lua_field(L, index, "evaluations", 0),
                        .fraction = mps_lua_number(L, index, "fraction", 0),
                        .best = mps_lua_number(L, index, "best", INFINITY),
                        .lower_bound = mps_lua_number(L, index, "lower_bound", 0)};
}
