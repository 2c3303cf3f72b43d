/* The beam search. */
#include "core/search/beam/beam.h"

#include "binding/binding.h"
#include "core/util/arithmetic.h"

/* core.beam(instance, settings, haste [, prices]) -> a search. The prices come from core.beam_outcome. */
static int beam_new(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  size_t length = 0;
  mps_beam_settings settings = {
      .machines = mps_lua_field(L, 2, "machines", 0),
      .makespan = mps_min(mps_lua_field(L, 2, "makespan", 0), instance->total_duration),
      .breadth = (uint32_t)mps_min(mps_max(1, mps_lua_field(L, 2, "breadth", 1)), INT32_MAX),
      .runs = (uint32_t)mps_min(mps_max(1, mps_lua_field(L, 2, "runs", 1)), INT32_MAX),
      .learned = (uint32_t)mps_lua_field(L, 2, "learned", 0),
      .seed = (uint64_t)mps_lua_field(L, 2, "seed", 1),
      .haste = luaL_checknumber(L, 3),
      .prices = (const void *)luaL_optlstring(L, 4, NULL, &length),
  };
  luaL_argcheck(L, instance->count <= MPS_BEAM_MOST_TASKS, 1, "too many tasks");
  luaL_argcheck(L, settings.machines >= instance->max_size && settings.makespan >= 0, 2,
                "the box is too small");
  luaL_argcheck(L, !settings.prices || length == instance->types * sizeof(float), 4,
                "prices of another instance");
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_beam_new(instance, &settings));
  return 1;
}

/* core.beam_outcome(search) -> runs, the least and the mean makespan, and the prices. */
static int beam_outcome(lua_State *L) {
  const mps_search *search = mps_lua_check_search(L, 1)->search;
  mps_beam_report report;
  luaL_argcheck(L, mps_beam_outcome(search, &report), 1, "expected a beam search that has ended");
  lua_pushinteger(L, report.runs);
  lua_pushinteger(L, report.least_makespan);
  lua_pushnumber(L, report.mean_makespan);
  lua_pushlstring(L, (const char *)report.prices, search->instance->types * sizeof *report.prices);
  return 4;
}

void mps_lua_open_beam(lua_State *L) {
  static const luaL_Reg module[] = {{"beam", beam_new}, {"beam_outcome", beam_outcome}, {0}};
  luaL_setfuncs(L, module, 0);
  mps_lua_set_integer(L, -1, "BEAM_MOST_TASKS", MPS_BEAM_MOST_TASKS);
}
