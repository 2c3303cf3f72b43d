/* The decoders that take a position strategy, as formulas or as a Lua key. lua/mpsched/policy/position
 * prepares the arguments. */
#include <math.h>
#include <string.h>

#include "binding/binding.h"
#include "core/decode/corner/corner.h"
#include "core/decode/skyline/scripted/scripted.h"

/* The decoder's user values: what its callbacks need, and the rng of a key that draws. */
enum { HOOKS_VALUE = 3, RNG_VALUE = 4 };

/* The hook is a function of (formula, step) that raises. */
static void not_a_number(void *context, uint32_t formula, uint32_t step) {
  mps_lua_decoder *self = context;
  lua_getiuservalue(self->L, self->index, HOOKS_VALUE);
  lua_pushinteger(self->L, (lua_Integer)formula + 1);
  lua_pushinteger(self->L, step);
  (void)lua_pcall(self->L, 2, 1, 0);
}

/* The arguments of both constructors: the instance, the objective, an isa or nil, the decoder's name or a
 * serial decoder's plan, how many rules are drawn from, the running sums of their weights, and a table. */
enum { INSTANCE = 1, OBJECTIVE, ISA, DECODER, RULES, SUMS, PARTS };

/* The strategy of the arguments, so far. Its weights stay on the stack. */
static mps_strategy read_draws(lua_State *L) {
  size_t steps = mps_lua_check_instance(L, INSTANCE)->count;
  lua_Integer count = luaL_checkinteger(L, RULES);
  luaL_argcheck(L, count >= 1 && count <= UINT16_MAX, RULES, "out of range");
  luaL_checktype(L, SUMS, LUA_TTABLE);
  luaL_checktype(L, PARTS, LUA_TTABLE);
  size_t weight_count = count > 1 ? (size_t)count * steps : 0;
  luaL_argcheck(L, lua_rawlen(L, SUMS) >= weight_count, SUMS, "too short");
  double *weights = lua_newuserdatauv(L, weight_count * sizeof *weights, 0);
  mps_lua_read_numbers(L, SUMS, weights, weight_count);
  return (mps_strategy){.formula_count = (uint32_t)count, .weights = weights};
}

static void push_part(lua_State *L, const char *name, int type) {
  if (lua_getfield(L, PARTS, name) != type) luaL_error(L, "%s must be a %s", name, lua_typename(L, type));
}

/* Pushes the decoder of the arguments, and gives it the value now on top as its hooks. */
static void push_scripted(lua_State *L, mps_strategy *strategy) {
  static const char *const DECODERS[] = {"corner", "skyline", NULL};
  mps_isa isa = mps_lua_check_isa(L, ISA);
  const bool serial = lua_istable(L, DECODER),
             skyline = !serial && luaL_checkoption(L, DECODER, NULL, DECODERS);
  mps_serial_plan plan = serial ? mps_lua_check_serial(L, DECODER) : (mps_serial_plan){0};
  plan.strategy = strategy;
  mps_lua_decoder *self = mps_lua_push_decoder(L, INSTANCE, OBJECTIVE);
  lua_insert(L, -2);
  lua_setiuservalue(L, -2, HOOKS_VALUE);
  strategy->context = self;
  self->decoder = mps_lua_need(L, serial    ? mps_serial_new(self->objective.instance, &plan)
                                  : skyline ? mps_scripted_new(self->objective.instance, strategy, isa)
                                            : mps_corner_new(&self->objective, strategy, isa));
}

/* core.decoder_by_formula(..., { programs, refuse }) */
static int decoder_by_formula(lua_State *L) {
  mps_strategy strategy = read_draws(L);
  push_part(L, "programs", LUA_TTABLE);
  luaL_argcheck(L, lua_rawlen(L, -1) == strategy.formula_count, PARTS, "expected a program for each rule");
  mps_formula *formulas = lua_newuserdatauv(L, strategy.formula_count * sizeof *formulas, 0);
  for (uint32_t i = 0; i < strategy.formula_count; i++) {
    lua_rawgeti(L, -2, (lua_Integer)i + 1);
    mps_lua_pop_formula(L, &formulas[i]);
  }
  strategy.formulas = formulas;
  strategy.not_a_number = not_a_number;
  push_part(L, "refuse", LUA_TFUNCTION);
  push_scripted(L, &strategy);
  return 1;
}

/* The items of the hooks. choose_in_lua has those up to the position at the same places of its stack, whose
 * first three places are its arguments. */
enum { SHOWN = 1, HOOKS, SECOND, KEY, POSITION, TOP = POSITION, VIEW, REFUSE, EXPLAIN, NAMES };

/* The candidate that the key is looking at. */
typedef struct {
  mps_turn *turn; /* NULL between turns */
  uint32_t candidate;
  const double *columns[MPS_INPUTS]; /* the turn's, of the inputs asked for */
  double inputs[MPS_INPUTS];         /* as last read */
  unsigned asked;                    /* a bit for each input that its table must have */
  bool pure;    /* the key never changes its table, and gives the same for the same inputs */
  bool several; /* it stands for several rules, and is told which was drawn */
} view;

/* Reads those of these inputs that the key has asked for. */
static void read_columns(view *self, unsigned inputs) {
  for (inputs &= self->asked; inputs; inputs &= inputs - 1) {
    mps_input input = (mps_input)__builtin_ctz(inputs);
    self->columns[input] = self->turn->read(self->turn, input);
  }
}

/* ask(slot) -> the input's value. The view is its upvalue. */
static int ask(lua_State *L) {
  view *self = lua_touserdata(L, lua_upvalueindex(1));
  lua_Integer slot = luaL_checkinteger(L, 1);
  luaL_argcheck(L, slot >= 1 && slot <= MPS_INPUTS, 1, "no such input");
  const unsigned input = (unsigned)slot - 1, unread = 1U << input & ~self->asked;
  self->asked |= unread;
  if (self->turn) {
    read_columns(self, unread);
    self->inputs[input] = self->columns[input][self->turn->shared >> input & 1 ? 0 : self->candidate];
  }
  lua_pushnumber(L, self->inputs[input]);
  return 1;
}

/* Shows the key those of these inputs that it has asked for. False if its table needed no change. */
static inline bool show(lua_State *L, view *self, unsigned inputs, uint32_t candidate) {
  bool fresh = false;
  for (inputs &= self->asked; inputs; inputs &= inputs - 1) {
    const int input = __builtin_ctz(inputs);
    const double value = self->columns[input][candidate];
    if (self->pure && self->inputs[input] == value) continue;
    lua_rawgeti(L, HOOKS, NAMES + input);
    lua_pushnumber(L, self->inputs[input] = value);
    lua_rawset(L, POSITION);
    fresh = true;
  }
  return fresh;
}

/* refuse(step, ...) raises an error about the `count` values that the key returned. */
static void refuse(lua_State *L, uint32_t step, int count) {
  luaL_checkstack(L, 2, NULL);
  lua_rawgeti(L, HOOKS, REFUSE);
  lua_pushinteger(L, step);
  lua_rotate(L, -count - 2, 2);
  lua_call(L, count + 1, 0);
}

/* Calls the key, and returns the count of its values. */
static int call_key(lua_State *L, uint32_t step, bool second, double *keys) {
  lua_pushvalue(L, KEY);
  lua_pushvalue(L, POSITION);
  if (second) lua_pushvalue(L, SECOND);
  lua_call(L, 1 + second, LUA_MULTRET);
  int count = lua_gettop(L) - TOP;
  bool sound = count >= 1 && count <= MPS_MAX_KEYS;
  for (int i = 0; sound && i < count; i++) {
    keys[i] = lua_tonumber(L, TOP + 1 + i);
    sound = lua_type(L, TOP + 1 + i) == LUA_TNUMBER && !isnan(keys[i]);
  }
  if (!sound) refuse(L, step, count);
  lua_settop(L, TOP);
  return sound ? count : 0;
}

/* (view, hooks, the key's second argument or nil). It leaves the view at the candidate that wins. */
static int choose_in_lua(lua_State *L) {
  view *self = lua_touserdata(L, SHOWN);
  const mps_turn *turn = self->turn;
  const bool second = !lua_isnil(L, SECOND);
  if (turn->first && lua_isuserdata(L, SECOND)) mps_rng_seed(mps_lua_check_rng(L, SECOND), turn->seed);
  for (int i = KEY; i <= TOP; i++) lua_rawgeti(L, HOOKS, i);
  read_columns(self, self->asked);
  show(L, self, turn->shared, 0);
  double best[MPS_MAX_KEYS] = {0}, keys[MPS_MAX_KEYS] = {0};
  int most = 0; /* values that a call has returned; those that another leaves out count as 0 */
  uint32_t chosen = 0;
  for (uint32_t i = 0; i < turn->count; i++) {
    self->candidate = i;
    bool fresh = show(L, self, ~turn->shared, i);
    if (i > 0 && self->pure && !fresh) continue;
    int count = call_key(L, turn->step, second, keys);
    if (count > most) most = count;
    while (count < most) keys[count++] = 0;
    if (i > 0 && !mps_keys_before(keys, best, (size_t)most)) continue;
    memcpy(best, keys, sizeof best);
    chosen = i;
  }
  self->candidate = chosen;
  return 0;
}

/* Replaces the error on top with explain(error). */
static void explain(const mps_lua_decoder *self) {
  lua_getiuservalue(self->L, self->index, HOOKS_VALUE);
  lua_rawgeti(self->L, -1, EXPLAIN);
  lua_replace(self->L, -2);
  lua_insert(self->L, -2);
  (void)lua_pcall(self->L, 1, 1, 0);
}

/* A key may keep its table, and read it when the decode is over. */
static void remember(view *self) {
  mps_turn *turn = self->turn;
  for (int input = 0; input <= MPS_STEPS; input++)
    self->inputs[input] = turn->read(turn, (mps_input)input)[turn->shared >> input & 1 ? 0 : turn->count - 1];
}

static bool choose(void *context, mps_turn *turn, uint32_t *chosen) {
  mps_lua_decoder *self = context;
  lua_State *L = self->L;
  lua_pushcfunction(L, choose_in_lua);
  lua_getiuservalue(L, self->index, HOOKS_VALUE);
  lua_rawgeti(L, -1, VIEW);
  view *shown = lua_touserdata(L, -1);
  lua_insert(L, -2);
  if (shown->several)
    lua_pushinteger(L, (lua_Integer)turn->drawn + 1);
  else
    lua_getiuservalue(L, self->index, RNG_VALUE);
  shown->turn = turn;
  int status = lua_pcall(L, 3, 0, 0);
  if (!shown->pure && turn->step == self->decoder->places) remember(shown);
  shown->turn = NULL;
  if (status == LUA_ERRRUN) explain(self);
  *chosen = shown->candidate;
  return status == LUA_OK;
}

/* Copies a function into the hooks, which are on top. */
static void set_hook(lua_State *L, int item, const char *name) {
  push_part(L, name, LUA_TFUNCTION);
  lua_rawseti(L, -2, item);
}

/* Gives the hooks, which are on top, a view and the table that make_position(ask) returns. */
static void set_position(lua_State *L, view shown) {
  push_part(L, "make_position", LUA_TFUNCTION);
  *(view *)lua_newuserdatauv(L, sizeof(view), 0) = shown;
  lua_pushvalue(L, -1);
  lua_rawseti(L, -4, VIEW);
  lua_pushcclosure(L, ask, 1);
  lua_call(L, 1, 1);
  luaL_checktype(L, -1, LUA_TTABLE);
  lua_rawseti(L, -2, POSITION);
}

static bool is_set(lua_State *L, const char *name) {
  lua_getfield(L, PARTS, name);
  bool set = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return set;
}

/* core.decoder_by_key(..., { key, make_position, refuse, explain, draws, pure }) */
static int decoder_by_key(lua_State *L) {
  mps_strategy strategy = read_draws(L);
  strategy.choose = choose;
  strategy.draws = is_set(L, "draws");
  strategy.pure = is_set(L, "pure");
  lua_createtable(L, NAMES + MPS_INPUTS, 0);
  set_hook(L, KEY, "key");
  set_position(L, (view){.pure = strategy.pure, .several = strategy.formula_count > 1});
  set_hook(L, REFUSE, "refuse");
  set_hook(L, EXPLAIN, "explain");
  for (int input = 0; input < MPS_INPUTS; input++) {
    lua_pushstring(L, mps_lua_inputs[input]);
    lua_rawseti(L, -2, NAMES + input);
  }
  push_scripted(L, &strategy);
  if (!strategy.draws) return 1;
  mps_lua_push_rng(L, 0);
  lua_setiuservalue(L, -2, RNG_VALUE);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"decoder_by_formula", decoder_by_formula}, {"decoder_by_key", decoder_by_key}, {0}};
const mps_lua_part mps_lua_strategy_part = {.functions = FUNCTIONS};
