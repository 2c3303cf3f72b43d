#include "binding/state.h"

#include <math.h>
#include <stddef.h>

static const char TYPE[] = "mpsched.state";

static const char GAUGE[] = "mpsched.gauge";

/* The last six are worked out from the sample at the offset. */
typedef enum { COUNT, PLAIN, ENERGY, MEAN, VARIANCE, UPHILL, ACCEPTED, WORSE, TAKEN } number_kind;

typedef struct {
  const char *name;
  size_t offset;
  number_kind kind;
} state_number;

/* The first FILLED are written into the table that a cooling schedule gets. */
enum { FILLED = 10 };
#define NUMBER(name, member, kind)                                                                           \
  { name, offsetof(mps_anneal_state, member), kind }
static const state_number NUMBERS[] = {NUMBER("initial", initial, ENERGY),
                                       NUMBER("final", final, ENERGY),
                                       NUMBER("temperature", gauge.temperature, ENERGY),
                                       NUMBER("progress", progress, PLAIN),
                                       NUMBER("acceptance_rate", gauge.acceptance_rate, PLAIN),
                                       NUMBER("cost", energy, ENERGY),
                                       NUMBER("best", best, PLAIN),
                                       NUMBER("iteration", iteration, COUNT),
                                       NUMBER("evaluations", evaluations, COUNT),
                                       NUMBER("since_best", since_best, COUNT),
                                       NUMBER("least", least_energy, ENERGY),
                                       NUMBER("held", gauge.held.count, COUNT),
                                       NUMBER("mean", gauge.held, MEAN),
                                       NUMBER("variance", gauge.held, VARIANCE),
                                       NUMBER("uphill", gauge.held, UPHILL),
                                       NUMBER("accepted", gauge.held, ACCEPTED),
                                       NUMBER("worse", gauge.held, WORSE)};
static const state_number TRACED[] = {
    NUMBER("temperature", gauge.temperature, ENERGY), NUMBER("acceptance_rate", gauge.acceptance_rate, PLAIN),
    NUMBER("mean", gauge.traced, MEAN), NUMBER("variance", gauge.traced, VARIANCE),
    NUMBER("acceptance", gauge.traced, TAKEN)};
#undef NUMBER
enum { NUMBER_COUNT = sizeof NUMBERS / sizeof *NUMBERS, TRACED_COUNT = sizeof TRACED / sizeof *TRACED };

static double value_of(const void *member, number_kind kind, double unit) {
  const mps_sample *sample = member;
  switch (kind) {
  case MEAN:
    return mps_sample_mean(sample) * unit;
  case VARIANCE:
    return mps_sample_variance(sample) * unit * unit;
  case UPHILL:
    return mps_sample_share(sample->rise, sample->rises) * unit;
  case ACCEPTED:
    return mps_sample_share((double)sample->accepted, sample->count);
  case WORSE:
    return mps_sample_share((double)sample->offers, sample->count);
  case TAKEN:
    return mps_sample_share((double)sample->taken, sample->offers);
  default:
    return *(const double *)member * (kind == ENERGY ? unit : 1);
  }
}

/* One that is not finite is not known yet. */
static void push_number(lua_State *L, const state_number *number, const mps_anneal_state *numbers,
                        double unit) {
  const void *member = (const char *)numbers + number->offset;
  if (number->kind == COUNT) {
    lua_pushinteger(L, *(const int64_t *)member);
    return;
  }
  double value = value_of(member, number->kind, unit);
  if (fabs(value) < INFINITY)
    lua_pushnumber(L, value);
  else
    lua_pushnil(L);
}

static void fill(lua_State *L, const mps_anneal_state *numbers, double unit, const state_number *list,
                 int count) {
  for (int i = 0; i < count; i++) {
    push_number(L, &list[i], numbers, unit);
    lua_setfield(L, -2, list[i].name);
  }
}

void mps_lua_fill_state(lua_State *L, const mps_anneal_state *numbers, double unit) {
  fill(L, numbers, unit, NUMBERS, FILLED);
}

void mps_lua_push_outcome(lua_State *L, const mps_anneal_state *numbers) {
  lua_createtable(L, 0, 32);
  fill(L, numbers, 1, NUMBERS, NUMBER_COUNT);
  mps_lua_set_integer(L, -1, "box_makespan", numbers->box_makespan);
  mps_lua_set_integer(L, -1, "steps", numbers->steps);
}

/* A cost that is whole is an integer, as in a result. */
static void set_number(lua_State *L, const char *name, double value, bool is_cost) {
  if (!(fabs(value) < INFINITY)) return;
  if (is_cost && fabs(value) < 0x1p63 && value == (double)(lua_Integer)value)
    lua_pushinteger(L, (lua_Integer)value);
  else
    lua_pushnumber(L, value);
  lua_setfield(L, -2, name);
}

void mps_lua_push_point(lua_State *L, const mps_anneal_state *numbers, double unit, double seconds) {
  lua_createtable(L, 0, 5 + TRACED_COUNT);
  mps_lua_set_integer(L, -1, "evaluations", numbers->evaluations);
  mps_lua_set_integer(L, -1, "iteration", numbers->iteration);
  set_number(L, "seconds", seconds, false);
  set_number(L, "best", numbers->best, true);
  set_number(L, "cost", numbers->energy * unit, true);
  fill(L, numbers, unit, TRACED, TRACED_COUNT);
}

mps_lua_state *mps_lua_check_state(lua_State *L, int index) { return mps_lua_check_tagged(L, index, TYPE); }

void mps_lua_show_decoder(lua_State *L, int state_index, int decoder_index) {
  ((mps_lua_state *)lua_touserdata(L, state_index))->handle = lua_touserdata(L, decoder_index);
  lua_pushvalue(L, decoder_index);
  lua_setiuservalue(L, state_index, 2);
}

/* core.state(instance) */
static int state_new(lua_State *L) {
  const mps_instance *tasks = mps_lua_check_instance(L, 1);
  mps_lua_state *self = mps_lua_new_object(L, TYPE, sizeof *self, 2);
  *self = (mps_lua_state){.tag = TYPE, .tasks = tasks, .factor = 1};
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  return 1;
}

/* state:number(place in core.state_numbers) -> nil unless the annealer runs. */
static int state_read(lua_State *L) {
  const mps_lua_state *self = mps_lua_check_state(L, 1);
  lua_Integer place = luaL_checkinteger(L, 2);
  luaL_argcheck(L, place >= 1 && place <= NUMBER_COUNT, 2, "out of range");
  if (!self->numbers) return 0;
  if (NUMBERS[place - 1].kind == UPHILL) self->numbers->gauge.wants_rises = true;
  push_number(L, &NUMBERS[place - 1], self->numbers, self->run->unit);
  return 1;
}

/* The decoder of the current order; NULL if there is no such order now. */
static mps_decoder *decoder_of(const mps_lua_state *self) {
  if (!self->sight) return NULL;
  return self->run ? self->run->decoder : self->handle->decoder;
}

/* Works out the current order's cost or its schedule, unless that is known. NULL if it cannot be done now. */
static const mps_view *look(lua_State *L, mps_lua_state *self, bool cost) {
  mps_decoder *decoder = decoder_of(self);
  if (!decoder) return NULL;
  mps_view *view = self->sight->view;
  self->sight->watched = true;
  if (cost ? view->priced : view->scheduled) return view;
  mps_lua_decoder idle = {0}, *handle = self->handle ? self->handle : &idle;
  if (!self->may_decode || (!self->run && handle->L)) return NULL;
  /* The decoder's callbacks must find it on this call's stack. */
  const mps_lua_decoder before = *handle;
  lua_getiuservalue(L, 1, 2);
  handle->L = L;
  handle->index = lua_gettop(L);
  self->may_decode = false;
  mps_code code = cost ? mps_view_price(view, decoder, self->run ? self->run->objective : &handle->objective)
                       : mps_view_schedule(view, decoder);
  self->may_decode = true;
  handle->L = before.L;
  handle->index = before.index;
  mps_lua_raise_for(L, code);
  return view;
}

/* state:current() -> the cost of the current order. One that does not fit a box below the best is no better.
 */
static int state_current(lua_State *L) {
  mps_lua_state *self = mps_lua_check_state(L, 1);
  const mps_anneal_state *numbers = self->numbers;
  if (numbers && self->run->decoder->class->energy == MPS_COST) {
    lua_pushnumber(L, numbers->energy);
    return 1;
  }
  const mps_view *view = look(L, self, true);
  if (!view) return 0;
  lua_pushnumber(L, numbers && numbers->best < INFINITY ? fmax(view->cost, numbers->best) : view->cost);
  return 1;
}

/* state:where(task) -> false if there is no schedule; otherwise true, and the start and the first machine
 * where the task has them. */
static int state_where(lua_State *L) {
  mps_lua_state *self = mps_lua_check_state(L, 1);
  lua_Integer task = lua_tointeger(L, 2) - 1;
  const mps_view *view = look(L, self, false);
  bool known = view && task >= 0 && task < view->schedule.count;
  lua_pushboolean(L, known);
  if (!known || view->schedule.start[task] < 0) return 1;
  int64_t start = view->schedule.start[task], first = view->schedule.first[task];
  lua_pushnumber(L, mps_instance_time(self->tasks, self->flipped ? first : start));
  if (view->schedule.layout != MPS_CONTIGUOUS) return 2;
  lua_pushinteger(L, (self->flipped ? start : first) * self->factor);
  return 3;
}

/* state:ending(left_out) -> the tasks that do not end within the box, or else those that end last. */
static int state_ending(lua_State *L) {
  mps_lua_state *self = mps_lua_check_state(L, 1);
  bool left_out = lua_toboolean(L, 2);
  const mps_view *view = look(L, self, false);
  if (!view) return 0;
  const mps_decoder *decoder = decoder_of(self);
  const int64_t *start = view->schedule.start;
  const uint32_t count = view->schedule.count;
  int64_t after = left_out ? decoder->makespan : 0;
  for (uint32_t task = 0; !left_out && task < count; task++)
    after =
        mps_max(after, start[task] < 0 ? 0 : mps_schedule_end(&view->schedule, decoder->instance, task) - 1);
  lua_createtable(L, 4, 0);
  for (uint32_t task = 0, found = 0; task < count; task++) {
    if (start[task] < 0 ? !left_out : mps_schedule_end(&view->schedule, decoder->instance, task) <= after)
      continue;
    lua_pushinteger(L, (lua_Integer)task + 1);
    lua_rawseti(L, -2, ++found);
  }
  return 1;
}

/* core.gauge() -> what one slice of a cooling hands to the next. */
static int gauge_new(lua_State *L) {
  luaL_newmetatable(L, GAUGE);
  mps_lua_new_object(L, GAUGE, sizeof(mps_gauge), 0);
  return 1;
}

mps_gauge *mps_lua_check_gauge(lua_State *L, int index) { return luaL_checkudata(L, index, GAUGE); }

/* core.state_numbers has the place of each number, by its name. */
static void add_names(lua_State *L) {
  lua_createtable(L, 0, NUMBER_COUNT);
  for (int i = 0; i < NUMBER_COUNT; i++) mps_lua_set_integer(L, -1, NUMBERS[i].name, i + 1);
  lua_setfield(L, -2, "state_numbers");
}

static const luaL_Reg FUNCTIONS[] = {{"state", state_new}, {"gauge", gauge_new}, {0}};
static const luaL_Reg METHODS[] = {{"number", state_read},
                                   {"current", state_current},
                                   {"where", state_where},
                                   {"ending", state_ending},
                                   {0}};
const mps_lua_part mps_lua_state_part = {FUNCTIONS, TYPE, METHODS, add_names};
