/* The population search. */
#include "core/search/population/population.h"

#include "binding/binding.h"

enum { MOST_MEMBERS = 100000 };

static double weight(lua_State *L, const char *name) {
  const double value = mps_lua_number(L, 3, name, -1);
  if (!(value >= 0 && value <= 1000)) luaL_error(L, "the weight %s must be a number from 0 to 1000", name);
  return value;
}

/* core.population(instance, { machines, contiguous, members, seed }, weights) -> search */
static int population_new(lua_State *L) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  luaL_checktype(L, 3, LUA_TTABLE);
  const int64_t members = mps_lua_field(L, 2, "members", 0);
  lua_getfield(L, 2, "contiguous");
  const mps_population_plan plan = {
      {weight(L, "window"), weight(L, "shifts"), weight(L, "reshapes"), weight(L, "slack")},
      mps_lua_field(L, 2, "machines", 0),
      lua_toboolean(L, -1),
      (uint32_t)members,
      (uint64_t)mps_lua_field(L, 2, "seed", 1)};
  luaL_argcheck(L, members >= 1 && members <= MOST_MEMBERS && plan.machines >= instance->max_size, 2,
                "out of range");
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_population_new(instance, &plan));
  return 1;
}

static mps_search *check(lua_State *L, int index) {
  mps_search *search = mps_lua_check_search(L, index)->search;
  luaL_argcheck(L, mps_population_plan_of(search), index, "expected a population");
  return search;
}

/* The second argument, which must be another population of the same tasks and machines. */
static mps_search *check_home(lua_State *L, const mps_search *island) {
  mps_search *home = check(L, 2);
  luaL_argcheck(L,
                home != island && home->instance == island->instance &&
                    mps_population_plan_of(home)->machines == mps_population_plan_of(island)->machines,
                2, "expected another population like it");
  return home;
}

/* core.population_take(island, home, spread) */
static int population_take(lua_State *L) {
  mps_search *island = check(L, 1), *home = check_home(L, island);
  const double spread = luaL_checknumber(L, 3);
  luaL_argcheck(L, mps_population_plan_of(home)->members == mps_population_plan_of(island)->members, 2,
                "expected as many members");
  luaL_argcheck(L, spread >= 0 && spread <= 1, 3, "out of range");
  mps_population_take(island, home, spread);
  return 0;
}

/* core.population_give(island, home [, all]) -> the island's best schedule, if that is new. */
static int population_give(lua_State *L) {
  mps_search *island = check(L, 1);
  mps_population_give(island, check_home(L, island), lua_toboolean(L, 3));
  const mps_schedule *news = mps_population_news(island);
  if (news) mps_schedule_copy(mps_lua_push_schedule(L, news->count), news);
  return news != NULL;
}

/* core.population_suggest(island, order) */
static int population_suggest(lua_State *L) {
  mps_search *island = check(L, 1);
  mps_population_suggest(island, mps_lua_check_order(L, 2, island->instance));
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {{"population", population_new},
                                     {"population_take", population_take},
                                     {"population_give", population_give},
                                     {"population_suggest", population_suggest},
                                     {0}};
const mps_lua_part mps_lua_population_part = {.functions = FUNCTIONS};
