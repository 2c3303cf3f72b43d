/* What a search in Lua asks of its decoder. lua/mpsched/solver/scripted has checked the arguments' types. */
#include <math.h>
#include <string.h>

#include "binding/state.h"

/* core.evaluator(decoder, instance, seed, pure, topless) prepares the decoder for the functions below. From
 * now on it takes the orders of `instance`, of which its own may be the transposed. */
static int evaluator_new(lua_State *L) {
  mps_lua_decoder *self = mps_lua_check_decoder(L, 1);
  const mps_instance *instance = mps_lua_check_instance(L, 2);
  luaL_argcheck(L, instance->count == self->decoder->instance->count, 2, "expected the decoder's tasks");
  mps_evaluator_plan plan = {&self->objective, (uint64_t)luaL_checkinteger(L, 3), lua_toboolean(L, 4),
                             lua_toboolean(L, 5)};
  self->evaluator = mps_lua_need(L, mps_evaluator_new(self->decoder, &plan));
  self->tasks = instance;
  return 0;
}

static mps_lua_decoder *check(lua_State *L) {
  mps_lua_decoder *self = mps_lua_check_decoder(L, 1);
  luaL_argcheck(L, self->evaluator, 1, "it has no evaluator");
  return self;
}

/* The third and the fourth argument. */
static mps_box check_box(lua_State *L, const mps_decoder *decoder) {
  mps_box box = {luaL_checkinteger(L, 3), luaL_optinteger(L, 4, MPS_UNLIMITED)};
  luaL_argcheck(L, box.machines >= decoder->instance->max_size && box.makespan >= 0, 3,
                "the box is too small");
  return box;
}

/* core.evaluate(decoder, order, machines, makespan, limit, places, until) -> the energy, and the machines and
 * the makespan if all fit. It gives nothing past the limit, or when it is stopped, which without
 * `until` it never is. */
static int evaluate(lua_State *L) {
  mps_lua_decoder *self = check(L);
  mps_decoder *decoder = self->decoder;
  const uint32_t *order = mps_lua_check_order(L, 2, self->tasks);
  mps_box box = check_box(L, decoder);
  double limit = luaL_optnumber(L, 5, INFINITY);
  luaL_argcheck(L,
                limit == INFINITY || !self->objective.custom || box.makespan < MPS_UNLIMITED ||
                    decoder->class->energy == MPS_COST,
                5, "a custom cost takes none");
  uint32_t places = mps_lua_check_places(L, 6, decoder);
  mps_stop stop = {self->interrupts, luaL_optnumber(L, 7, INFINITY)};
  mps_score score = {0};
  decoder->stop = lua_isnoneornil(L, 7) ? NULL : &stop;
  self->L = L;
  self->index = 1;
  mps_code code = mps_evaluator_score(self->evaluator, order, places, box, limit, &score);
  self->L = NULL;
  decoder->stop = NULL;
  mps_lua_raise_for(L, code);
  return code == MPS_DONE ? mps_lua_push_score(L, &score) : 0;
}

/* core.evaluated(decoder) -> the schedule of the whole order that core.evaluate has just found to fit. */
static int evaluated(lua_State *L) {
  mps_lua_decoder *self = check(L);
  mps_schedule *schedule = mps_lua_push_schedule(L, self->decoder->instance->count);
  self->L = L;
  self->index = 1;
  mps_code code = mps_evaluator_extract(self->evaluator, schedule);
  self->L = NULL;
  mps_lua_raise_for(L, code);
  return 1;
}

/* core.rebase(decoder, order, machines, makespan, state): the order is about to be moved, and the policies'
 * state shows its schedule from now on. */
static int rebase(lua_State *L) {
  mps_lua_decoder *self = check(L);
  mps_lua_state *state = mps_lua_check_state(L, 5);
  luaL_argcheck(L, !state->run, 5, "an annealer is using it");
  mps_evaluator_rebase(self->evaluator, mps_lua_check_order(L, 2, self->tasks), check_box(L, self->decoder));
  mps_lua_show_decoder(L, 5, 1);
  state->sight = &self->evaluator->sight;
  state->flipped = self->decoder->instance != self->tasks;
  state->may_decode = true;
  return 0;
}

/* core.moved(decoder, order, returned) -> whether a move has changed the order since core.rebase. It takes
 * what the move returned, if that is an order. */
static int moved(lua_State *L) {
  mps_lua_decoder *self = check(L);
  uint32_t *order = mps_lua_check_order(L, 2, self->tasks), count = self->decoder->instance->count;
  if (!lua_isnoneornil(L, 3) && !lua_rawequal(L, 2, 3)) mps_lua_adopt_order(L, 3, order, count);
  lua_pushboolean(L, memcmp(order, self->evaluator->base.order, count * sizeof *order) != 0);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"evaluator", evaluator_new}, {"evaluate", evaluate}, {"evaluated", evaluated},
    {"rebase", rebase},           {"moved", moved},       {0}};
const mps_lua_part mps_lua_evaluator_part = {.functions = FUNCTIONS};
