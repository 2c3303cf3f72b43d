/* One annealing run on the caller's thread, and the box decoders. */
#include <math.h>

#include "binding/policies.h"
#include "core/decode/assign.h"
#include "core/decode/backfill.h"
#include "core/decode/skyline/skyline.h"

/* core.box_decoder(instance, "skyline"|"backfill" [, objective]) */
static int box_decoder(lua_State *L) {
  static const char *const names[] = {"skyline", "backfill", NULL};
  const mps_instance *instance = mps_lua_check_instance(L, 1);
  int backfill = luaL_checkoption(L, 2, NULL, names);
  lua_settop(L, 3);
  mps_lua_decoder *self = mps_lua_push_decoder(L, 1, 3);
  self->decoder = mps_lua_need(L, backfill ? mps_backfill_new(instance) : mps_skyline_new(instance));
  return 1;
}

/* core.assign(schedule, instance) gives machine numbers to a schedule that has none yet. */
static int assign(lua_State *L) {
  mps_schedule *schedule = mps_lua_check_schedule(L, 1);
  const mps_instance *instance = mps_lua_check_instance(L, 2);
  luaL_argcheck(L, schedule->count == instance->count, 2, "the schedule is of another instance");
  if (schedule->layout == MPS_UNASSIGNED) mps_lua_raise_for(L, mps_schedule_assign(schedule, instance));
  return 0;
}

/* core.anneal(decoder, order, settings, policies) -> the last state, and the best schedule if there is one.
 * The order becomes the one of least energy. */
static int anneal(lua_State *L) {
  mps_lua_decoder *decoder = mps_lua_check_decoder(L, 1);
  mps_stop stop = {mps_lua_interrupts(L), INFINITY};
  mps_anneal run;
  mps_lua_read_run(L, 3, &run);
  mps_lua_aim_run(L, &run, decoder->decoder, 2);
  run.objective = &decoder->objective;
  run.stop = &stop;
  run.finish_first = true;
  lua_settop(L, 4);
  run.schedule = mps_lua_push_schedule(L, decoder->decoder->instance->count);

  mps_anneal_state state;
  mps_lua_policies policies;
  lua_pushvalue(L, 4);
  mps_lua_bind_policies(L, &policies, &run, &state);
  decoder->L = L;
  decoder->index = 1;
  mps_code code = mps_anneal_run(&run, &policies.policies, &state);
  decoder->L = NULL;
  mps_lua_raise_for(L, code);
  mps_lua_push_state(L, &state, policies.unit);
  lua_pushvalue(L, 5);
  if (state.best < INFINITY) return 2;
  lua_pop(L, 1);
  return 1;
}

void mps_lua_open_anneal(lua_State *L) {
  static const luaL_Reg module[] = {
      {"box_decoder", box_decoder}, {"assign", assign}, {"anneal", anneal}, {0}};
  luaL_setfuncs(L, module, 0);
}
