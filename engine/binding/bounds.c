/* Lower bounds on the makespan. */
#include "binding/binding.h"
#include "core/bounds/project/destructive.h"
#include "core/bounds/project/project.h"
#include "core/bounds/quick.h"
#include "core/bounds/relaxation.h"

static const char TYPE[] = "mpsched.bounds";

typedef struct {
  mps_bounds *bounds; /* owned */
  int64_t max_size;
} lua_bounds;

static int64_t check_machines(lua_State *L, int index, int64_t max_size) {
  int64_t machines = luaL_checkinteger(L, index);
  luaL_argcheck(L, machines >= max_size, index, "too few machines for the largest task");
  return machines;
}

/* core.bounds(instance [, simple]) */
static int bounds_new(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  bool simple = lua_toboolean(L, 2);
  lua_bounds *self = mps_lua_new_object(L, TYPE, sizeof *self, 0);
  self->max_size = instance->max_size;
  self->bounds = mps_lua_need(L, mps_bounds_new(instance, simple));
  return 1;
}

/* bounds:makespan(machines) */
static int bounds_makespan(lua_State *L) {
  const lua_bounds *self = mps_lua_check_open(L, 1, TYPE, "table of bounds");
  lua_pushinteger(L, mps_bounds_makespan(self->bounds, check_machines(L, 2, self->max_size)));
  return 1;
}

/* core.relaxation(instance, machines, known) -> search */
static int relaxation_new(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, !(instance->features & (MPS_NEEDS | MPS_SHAPES)), 1, "the tasks are not rigid and whole");
  int64_t machines = check_machines(L, 2, instance->max_size), known = luaL_checkinteger(L, 3);
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_relaxation_new(instance, machines, known));
  return 1;
}

/* core.destructive(instance, machines, known, target) -> search, or nil if the instance does not suit */
static int destructive_new(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  int64_t machines = check_machines(L, 2, instance->max_size);
  int64_t known = luaL_checkinteger(L, 3), target = luaL_checkinteger(L, 4);
  if (!mps_project_suits(instance)) return 0;
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_destructive_new(instance, machines, known, target));
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"bounds", bounds_new}, {"destructive", destructive_new}, {"relaxation", relaxation_new}, {0}};
static const luaL_Reg METHODS[] = {{"makespan", bounds_makespan}, {"__gc", mps_lua_close}, {0}};
const mps_lua_part mps_lua_bounds_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
