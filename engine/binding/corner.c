/* The corner decoder, with formulas or a Lua key as its strategy. lua/mpsched/policy/position prepares the
 * arguments. */
#include <math.h>
#include <string.h>

#include "binding/binding.h"
#include "core/decode/corner/corner.h"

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

/* Pushes the decoder of the arguments (instance, objective, isa or nil), and gives it the value now on top as
 * its hooks. */
static void push_corner(lua_State *L, mps_strategy *strategy) {
  mps_isa isa = mps_lua_check_isa(L, 3);
  mps_lua_decoder *self = mps_lua_push_decoder(L, 1, 2);
  lua_insert(L, -2);
  lua_setiuservalue(L, -2, HOOKS_VALUE);
  strategy->context = self;
  self->decoder = mps_lua_need(L, mps_corner_new(&self->objective, strategy, isa));
}

/* core.corner_by_formula(instance, objective, isa or nil, programs, running sums of weights, refuse) */
static int corner_by_formula(lua_State *L) {
  size_t steps = mps_lua_check_instance(L, 1)->count;
  luaL_checktype(L, 4, LUA_TTABLE);
  luaL_checktype(L, 5, LUA_TTABLE);
  luaL_checktype(L, 6, LUA_TFUNCTION);
  size_t count = lua_rawlen(L, 4), weight_count = count > 1 ? count * steps : 0;
  luaL_argcheck(L, count >= 1 && count <= UINT16_MAX, 4, "expected a list of programs");
  mps_formula *formulas = lua_newuserdatauv(L, count * sizeof *formulas, 0);
  double *weights = lua_newuserdatauv(L, weight_count * sizeof *weights, 0);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, 4, (lua_Integer)i + 1);
    mps_lua_pop_formula(L, &formulas[i]);
  }
  mps_lua_read_numbers(L, 5, weights, weight_count);
  lua_pushvalue(L, 6);
  push_corner(L, &(mps_strategy){.formulas = formulas,
                                 .formula_count = (uint32_t)count,
                                 .weights = weights,
                                 .not_a_number = not_a_number});
  return 1;
}

/* The items of the hooks. choose_in_lua has those up to the last name at the same places of its stack, whose
 * first three places are its arguments. */
enum { CHOICE = 1, HOOKS, RNG, KEY, POSITION, VIEW, NAMES, TOP = NAMES + MPS_INPUTS - 1, REFUSE, EXPLAIN };

/* The position that the key is looking at. */
typedef struct {
  double inputs[MPS_INPUTS];
  unsigned asked; /* a bit for each input that its table must have */
  bool pure;      /* the key never changes its table, and gives the same for the same inputs */
} view;

typedef struct {
  const mps_turn *turn;
  uint32_t chosen;
} choice;

/* ask(slot) -> the input's value. The view is its upvalue. */
static int ask(lua_State *L) {
  view *self = lua_touserdata(L, lua_upvalueindex(1));
  lua_Integer slot = luaL_checkinteger(L, 1);
  luaL_argcheck(L, slot >= 1 && slot <= MPS_INPUTS, 1, "no such input");
  self->asked |= 1U << (slot - 1);
  lua_pushnumber(L, self->inputs[slot - 1]);
  return 1;
}

/* Shows the key the inputs from `first` up to `end`. False if its table needed no change. */
static inline bool show(lua_State *L, view *self, const double *inputs, int first, int end) {
  bool fresh = false;
  for (int input = first; input < end; input++) {
    bool stands = self->pure && self->inputs[input] == inputs[input];
    self->inputs[input] = inputs[input];
    if (!(self->asked >> input & 1) || stands) continue;
    lua_pushvalue(L, NAMES + input);
    lua_pushnumber(L, inputs[input]);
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
static int call_key(lua_State *L, uint32_t step, bool draws, double *keys) {
  lua_pushvalue(L, KEY);
  lua_pushvalue(L, POSITION);
  if (draws) lua_pushvalue(L, RNG);
  lua_call(L, 1 + draws, LUA_MULTRET);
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

/* (choice, hooks, rng or nil) */
static int choose_in_lua(lua_State *L) {
  choice *self = lua_touserdata(L, CHOICE);
  const mps_turn *turn = self->turn;
  bool draws = !lua_isnil(L, RNG);
  if (draws && turn->first) mps_rng_seed(mps_lua_check_rng(L, RNG), turn->seed);
  for (int i = KEY; i <= TOP; i++) lua_rawgeti(L, HOOKS, i);
  view *shown = lua_touserdata(L, VIEW);
  show(L, shown, turn->inputs, MPS_POSITION_INPUTS, MPS_INPUTS);
  double best[MPS_MAX_KEYS] = {0}, keys[MPS_MAX_KEYS] = {0};
  int most = 0; /* values that a call has returned; those that another leaves out count as 0 */
  for (uint32_t i = 0; i < turn->count; i++) {
    bool fresh = show(L, shown, turn->candidates[i].inputs, 0, MPS_POSITION_INPUTS);
    if (i > 0 && shown->pure && !fresh) continue;
    int count = call_key(L, turn->step, draws, keys);
    if (count > most) most = count;
    while (count < most) keys[count++] = 0;
    if (i > 0 && !mps_keys_before(keys, best, (size_t)most)) continue;
    memcpy(best, keys, sizeof best);
    self->chosen = i;
  }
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

static bool choose(void *context, const mps_turn *turn, uint32_t *chosen) {
  mps_lua_decoder *self = context;
  choice result = {turn, 0};
  lua_pushcfunction(self->L, choose_in_lua);
  lua_pushlightuserdata(self->L, &result);
  lua_getiuservalue(self->L, self->index, HOOKS_VALUE);
  lua_getiuservalue(self->L, self->index, RNG_VALUE);
  int status = lua_pcall(self->L, 3, 0, 0);
  if (status == LUA_ERRRUN) explain(self);
  *chosen = result.chosen;
  return status == LUA_OK;
}

/* Copies an argument into the hooks, which are on top. */
static void set_hook(lua_State *L, int item, int argument) {
  luaL_checktype(L, argument, LUA_TFUNCTION);
  lua_pushvalue(L, argument);
  lua_rawseti(L, -2, item);
}

/* Gives the hooks, which are on top, a view and the table that make_position(ask) returns. */
static void set_position(lua_State *L, int make_position, bool pure) {
  lua_pushvalue(L, make_position);
  *(view *)lua_newuserdatauv(L, sizeof(view), 0) = (view){.pure = pure};
  lua_pushvalue(L, -1);
  lua_rawseti(L, -4, VIEW);
  lua_pushcclosure(L, ask, 1);
  lua_call(L, 1, 1);
  luaL_checktype(L, -1, LUA_TTABLE);
  lua_rawseti(L, -2, POSITION);
}

/* core.corner_by_key(instance, objective, isa or nil, key, make_position, refuse, explain, draws, pure) */
static int corner_by_key(lua_State *L) {
  bool draws = lua_toboolean(L, 8), pure = lua_toboolean(L, 9);
  lua_createtable(L, EXPLAIN, 0);
  set_hook(L, KEY, 4);
  set_position(L, 5, pure);
  set_hook(L, REFUSE, 6);
  set_hook(L, EXPLAIN, 7);
  for (int input = 0; input < MPS_INPUTS; input++) {
    lua_pushstring(L, mps_lua_inputs[input]);
    lua_rawseti(L, -2, NAMES + input);
  }
  push_corner(L, &(mps_strategy){.choose = choose, .draws = draws, .pure = pure});
  if (!draws) return 1;
  mps_lua_push_rng(L, 0);
  lua_setiuservalue(L, -2, RNG_VALUE);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"corner_by_formula", corner_by_formula}, {"corner_by_key", corner_by_key}, {0}};
const mps_lua_part mps_lua_corner_part = {.functions = FUNCTIONS};
