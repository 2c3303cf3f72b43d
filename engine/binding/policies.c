#include "binding/policies.h"

#include <math.h>

#include "core/util/arithmetic.h"

/* Places on the stack, counted from the table. The operators' functions come last. */
enum { ORDER = 1, RNG, COOL, THRESHOLD, PROBABILITY, OBSERVE, REPORT, REJECT, STATE, WEIGHTS, OPERATORS };
static const char *const FIELDS[] = {"order",       "rng",     "temperature", "threshold",
                                     "probability", "observe", "report",      "reject"};

static void push(const mps_lua_policies *self, int place) { lua_pushvalue(self->L, self->table + place); }

static mps_code call(const mps_lua_policies *self, int arguments, int results) {
  return lua_pcall(self->L, arguments, results, 0) == LUA_OK ? MPS_DONE : MPS_RAISED;
}

/* Calls a policy that must give a number of 0 or more, which is then counted in `unit`s. For anything
 * else, `reject` words the error. */
static mps_code call_for_number(const mps_lua_policies *self, int place, int arguments, double unit,
                                double *number) {
  lua_State *L = self->L;
  if (call(self, arguments, 1) != MPS_DONE) return MPS_RAISED;
  *number = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
  if (*number >= 0) {
    *number /= unit;
    lua_pop(L, 1);
    return MPS_DONE;
  }
  push(self, REJECT);
  push(self, place);
  lua_pushvalue(L, -3);
  lua_pushinteger(L, self->state->iteration);
  call(self, 3, 1);
  return MPS_RAISED;
}

static mps_code move(void *context) {
  mps_lua_policies *self = context;
  int chosen = 0, last = self->operators - 1;
  if (last > 0) {
    double drawn = mps_rng_float(self->policies.rng) * self->weights[last];
    while (chosen < last && drawn >= self->weights[chosen]) chosen++;
  }
  push(self, OPERATORS + chosen);
  push(self, ORDER);
  push(self, RNG);
  return call(self, 2, 0);
}

static void set_number(lua_State *L, const char *name, double value) {
  lua_pushnumber(L, value);
  if (!(fabs(value) < INFINITY)) {
    lua_pop(L, 1);
    lua_pushnil(L);
  }
  lua_setfield(L, -2, name);
}

static void fill_state(lua_State *L, const mps_anneal_state *state, double unit) {
  set_number(L, "initial", state->initial * unit);
  set_number(L, "final", state->final * unit);
  set_number(L, "temperature", state->temperature * unit);
  set_number(L, "progress", state->progress);
  set_number(L, "acceptance_rate", state->acceptance_rate);
  set_number(L, "cost", state->energy * unit);
  set_number(L, "best", state->best);
  mps_lua_set_integer(L, -1, "iteration", state->iteration);
  mps_lua_set_integer(L, -1, "evaluations", state->evaluations);
  mps_lua_set_integer(L, -1, "since_best", state->since_best);
}

void mps_lua_push_state(lua_State *L, const mps_anneal_state *state, double unit) {
  lua_createtable(L, 0, 16);
  fill_state(L, state, unit);
  set_number(L, "least_energy", state->least_energy * unit);
  mps_lua_set_integer(L, -1, "box_makespan", state->box_makespan);
  mps_lua_set_integer(L, -1, "steps", state->steps);
}

/* (function, table, policies): filling the table can allocate, so it happens inside the protected call. */
static int call_with_state(lua_State *L) {
  const mps_lua_policies *self = lua_touserdata(L, 3);
  lua_pop(L, 1);
  fill_state(L, self->state, self->unit);
  if (self->run->iterations != MPS_UNLIMITED) mps_lua_set_integer(L, -1, "iterations", self->run->iterations);
  lua_call(L, 1, 1);
  return 1;
}

static void push_call_with_state(mps_lua_policies *self, int place) {
  lua_pushcfunction(self->L, call_with_state);
  push(self, place);
  push(self, STATE);
  lua_pushlightuserdata(self->L, self);
}

static mps_code cool(void *context, double *temperature) {
  mps_lua_policies *self = context;
  push_call_with_state(self, COOL);
  return call_for_number(self, COOL, 3, self->unit, temperature);
}

static mps_code watch(mps_lua_policies *self, int place) {
  push_call_with_state(self, place);
  if (call(self, 3, 1) != MPS_DONE) return MPS_RAISED;
  bool stop = lua_toboolean(self->L, -1);
  lua_pop(self->L, 1);
  return stop ? MPS_STOPPED : MPS_DONE;
}

static mps_code observe(void *context) { return watch(context, OBSERVE); }
static mps_code report(void *context) { return watch(context, REPORT); }

static mps_code threshold(void *context, double temperature, double *worsening) {
  mps_lua_policies *self = context;
  push(self, THRESHOLD);
  lua_pushnumber(self->L, temperature * self->unit);
  push(self, RNG);
  return call_for_number(self, THRESHOLD, 2, self->unit, worsening);
}

static mps_code probability(void *context, double worsening, double temperature, double *chance) {
  mps_lua_policies *self = context;
  /* e^(-0/0) has no value, and an equal order is no worse. */
  *chance = 1;
  if (worsening == 0 && temperature == 0) return MPS_DONE;
  push(self, PROBABILITY);
  lua_pushnumber(self->L, worsening * self->unit);
  lua_pushnumber(self->L, temperature * self->unit);
  return call_for_number(self, PROBABILITY, 2, 1, chance);
}

static void push_operators(lua_State *L, mps_lua_policies *self) {
  lua_getfield(L, self->table, "weights");
  self->operators = (int)luaL_len(L, -1);
  luaL_checkstack(L, self->operators + LUA_MINSTACK, "too many operators");
  double *weights = lua_newuserdatauv(L, (size_t)self->operators * sizeof *weights, 0);
  for (int i = 0; i < self->operators; i++, lua_pop(L, 1)) {
    lua_geti(L, -2, i + 1);
    weights[i] = lua_tonumber(L, -1) + (i ? weights[i - 1] : 0);
  }
  self->weights = weights;
  lua_remove(L, -2);
  for (int i = 0; i < self->operators; i++) lua_geti(L, self->table, i + 1);
}

void mps_lua_bind_policies(lua_State *L, mps_lua_policies *self, const mps_anneal *run,
                           const mps_anneal_state *state) {
  luaL_checkstack(L, OPERATORS + LUA_MINSTACK, NULL);
  int table = lua_gettop(L);
  *self = (mps_lua_policies){.L = L, .table = table, .run = run, .state = state};
  self->unit = mps_lua_number(L, table, "unit", 1);
  for (size_t i = 0; i < sizeof FIELDS / sizeof *FIELDS; i++) lua_getfield(L, table, FIELDS[i]);
  lua_createtable(L, 0, 16);
  push_operators(L, self);
  bool by_threshold = !lua_isnil(L, table + THRESHOLD);
  self->policies = (mps_policies){
      .context = self,
      .trial = mps_lua_shorten_order(L, table + ORDER, run->decoder->instance->count, run->decoder->places),
      .rng = mps_lua_check_rng(L, table + RNG),
      .move = move,
      .cool = cool,
      .threshold = by_threshold ? threshold : NULL,
      .probability = by_threshold ? NULL : probability,
      .observe = lua_isnil(L, table + OBSERVE) ? NULL : observe,
      .report = lua_isnil(L, table + REPORT) ? NULL : report,
  };
}

void mps_lua_read_run(lua_State *L, int index, mps_anneal *run, mps_lua_decoder *handle, int order_index) {
  mps_decoder *decoder = handle->decoder;
  luaL_checktype(L, index, LUA_TTABLE);
  *run = (mps_anneal){
      .decoder = decoder,
      .objective = &handle->objective,
      .order = mps_lua_check_order(L, order_index, decoder->instance),
      .machines = mps_lua_field(L, index, "machines", 0),
      .makespan = mps_lua_field(L, index, "makespan", MPS_UNLIMITED),
      .least_makespan = mps_lua_field(L, index, "least_makespan", 1),
      .goal = mps_lua_number(L, index, "goal", -INFINITY),
      .to_beat = mps_lua_number(L, index, "to_beat", INFINITY),
      .iterations = mps_lua_field(L, index, "iterations", MPS_UNLIMITED),
      .evaluations = mps_lua_field(L, index, "evaluations", MPS_UNLIMITED),
      .seconds = mps_lua_number(L, index, "seconds", INFINITY),
      .from = mps_lua_number(L, index, "from", 0),
      .to = mps_lua_number(L, index, "to", 1),
      .neighbours = (uint32_t)mps_max(1, mps_lua_field(L, index, "neighbours", 1)),
      .plateau = (uint32_t)mps_max(1, mps_lua_field(L, index, "plateau", 1)),
      .initial = mps_lua_number(L, index, "initial", NAN),
      .final = mps_lua_number(L, index, "final", NAN),
      .initial_share = mps_lua_number(L, index, "initial_share", 1),
      .final_share = mps_lua_number(L, index, "final_share", 0),
      .threads = (int)mps_lua_field(L, index, "threads", 1),
  };
  if (decoder->class->energy != MPS_COST &&
      (run->machines < decoder->instance->max_size || run->makespan < 0))
    luaL_error(L, "the box is too small");
  if (lua_getfield(L, index, "best_order") != LUA_TNIL)
    run->best_order = mps_lua_check_order(L, -1, decoder->instance);
  lua_pop(L, 1);
}
