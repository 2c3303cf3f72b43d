/* The beam searches. Each takes (instance, settings), and its settings have a table of `weights`. */
#include "binding/binding.h"
#include "core/search/priced/priced.h"
#include "core/search/tight/tight.h"

static float weight(lua_State *L, const char *name) {
  bool given = lua_getfield(L, 2, "weights") == LUA_TTABLE && lua_getfield(L, -1, name) == LUA_TNUMBER;
  float value = (float)lua_tonumber(L, -1);
  if (!given || !(value >= 0 && value <= 1e6F))
    luaL_error(L, "the weight %s must be a number from 0 to a million", name);
  lua_pop(L, 2);
  return value;
}

#define WEIGHT(L, name) .name = weight(L, #name)

static const mps_instance *check_tasks(lua_State *L, uint32_t most) {
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  luaL_argcheck(L, instance->count <= most, 1, "too many tasks");
  luaL_argcheck(L, !(instance->features & ~(unsigned)MPS_SHAPES), 1, "expected independent rectangles");
  luaL_checktype(L, 2, LUA_TTABLE);
  return instance;
}

/* core.priced_search(instance, settings, haste [, prices]) -> search. The prices come from
 * core.priced_outcome. */
static int priced_search(lua_State *L) {
  const mps_instance *instance = check_tasks(L, MPS_PRICED_MOST_TASKS);
  size_t length = 0;
  mps_priced_settings settings = {
      .weights = {WEIGHT(L, step_cost), WEIGHT(L, step_share), WEIGHT(L, room_share), WEIGHT(L, plenty),
                  WEIGHT(L, nearby_pull), WEIGHT(L, lateness_pull), WEIGHT(L, least_rate), WEIGHT(L, shake),
                  WEIGHT(L, flat), WEIGHT(L, taper)},
      .machines = mps_lua_field(L, 2, "machines", 0),
      .makespan = mps_min(mps_lua_field(L, 2, "makespan", 0), instance->total_duration),
      .breadth = (uint32_t)mps_min(mps_max(1, mps_lua_field(L, 2, "breadth", 1)), INT32_MAX),
      .runs = (uint32_t)mps_min(mps_max(1, mps_lua_field(L, 2, "runs", 1)), INT32_MAX),
      .learned = (uint32_t)mps_lua_field(L, 2, "learned", 0),
      .seed = (uint64_t)mps_lua_field(L, 2, "seed", 1),
      .haste = luaL_checknumber(L, 3),
      .prices = (const void *)luaL_optlstring(L, 4, NULL, &length),
  };
  luaL_argcheck(L, settings.machines >= instance->max_size && settings.makespan >= 0, 2,
                "the box is too small");
  luaL_argcheck(L, !settings.prices || length == instance->types * sizeof(float), 4,
                "prices of another instance");
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_priced_new(instance, &settings));
  return 1;
}

/* core.priced_outcome(search) -> runs, the least and the mean makespan, and the prices. */
static int priced_outcome(lua_State *L) {
  const mps_search *search = mps_lua_check_search(L, 1)->search;
  mps_priced_report report;
  luaL_argcheck(L, mps_priced_outcome(search, &report), 1, "expected a priced search that has ended");
  lua_pushinteger(L, report.runs);
  lua_pushinteger(L, report.least_makespan);
  lua_pushnumber(L, report.mean_makespan);
  lua_pushlstring(L, (const char *)report.prices, search->instance->types * sizeof *report.prices);
  return 4;
}

static mps_tight_pass check_pass(lua_State *L, const mps_instance *instance) {
  mps_tight_pass pass = {mps_lua_field(L, 2, "machines", 0), mps_lua_field(L, 2, "makespan", 0),
                         mps_lua_field(L, 2, "states", 0), (uint64_t)mps_lua_field(L, 2, "seed", 1),
                         weight(L, "taper")};
  luaL_argcheck(L, pass.machines >= instance->max_size && pass.makespan >= instance->max_duration, 2,
                "a task does not fit the box");
  luaL_argcheck(L, pass.machines <= MPS_TIGHT_MOST_SIDE && pass.makespan <= MPS_TIGHT_MOST_SIDE, 2,
                "the box is too large");
  luaL_argcheck(L, pass.states >= 1 && pass.taper > 0, 2, "expected at least one state, and a taper");
  return pass;
}

/* core.fill_search(instance, pass) -> search */
static int fill_search(lua_State *L) {
  const mps_instance *instance = check_tasks(L, MPS_FILL_MOST_TASKS);
  mps_tight_pass pass = check_pass(L, instance);
  mps_fill_weights weights = {WEIGHT(L, log_work),   WEIGHT(L, work),       WEIGHT(L, diagonal),
                              WEIGHT(L, noise),      WEIGHT(L, corner),     WEIGHT(L, edge),
                              WEIGHT(L, depth),      WEIGHT(L, ceiling),    WEIGHT(L, strain),
                              WEIGHT(L, band_match), WEIGHT(L, step_match), WEIGHT(L, full_width),
                              WEIGHT(L, gap_match),  WEIGHT(L, spare),      WEIGHT(L, cheap)};
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_fill_new(instance, &pass, &weights));
  return 1;
}

/* core.block_search(instance, pass, pinwheels, turning) -> search */
static int block_search(lua_State *L) {
  const mps_instance *instance = check_tasks(L, MPS_BLOCKS_MOST_TASKS);
  mps_tight_pass pass = check_pass(L, instance);
  mps_block_weights weights = {WEIGHT(L, noise), WEIGHT(L, pinwheel), WEIGHT(L, promise),
                               WEIGHT(L, new_promise)};
  bool pinwheels = lua_toboolean(L, 3), turning = lua_toboolean(L, 4);
  luaL_argcheck(L, !turning || mps_blocks_may_turn(instance), 4, "these tasks cannot be turned");
  mps_search **slot = mps_lua_push_search(L, 1);
  *slot = mps_lua_need(L, mps_blocks_new(instance, &pass, &weights, pinwheels, turning));
  return 1;
}

/* core.blocks_may_turn(instance) -> boolean */
static int blocks_may_turn(lua_State *L) {
  lua_pushboolean(L, mps_blocks_may_turn(mps_lua_check_instance(L, 1)));
  return 1;
}

static void add_limits(lua_State *L) {
  mps_lua_set_integer(L, -1, "PRICED_MOST_TASKS", MPS_PRICED_MOST_TASKS);
  mps_lua_set_integer(L, -1, "FILL_MOST_TASKS", MPS_FILL_MOST_TASKS);
  mps_lua_set_integer(L, -1, "BLOCKS_MOST_TASKS", MPS_BLOCKS_MOST_TASKS);
  mps_lua_set_integer(L, -1, "TIGHT_MOST_SIDE", MPS_TIGHT_MOST_SIDE);
}

static const luaL_Reg FUNCTIONS[] = {{"priced_search", priced_search},     {"priced_outcome", priced_outcome},
                                     {"fill_search", fill_search},         {"block_search", block_search},
                                     {"blocks_may_turn", blocks_may_turn}, {0}};
const mps_lua_part mps_lua_beam_part = {.functions = FUNCTIONS, .finish = add_limits};
