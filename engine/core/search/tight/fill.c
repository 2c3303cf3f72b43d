/* A beam search whose move puts a task into the smallest valley of the skyline. */
#include <math.h>
#include <string.h>

#include "core/search/tight/filling.h"
#include "core/util/sort.h"

enum { NANOSECONDS_PER_STATE = 200, NANOSECONDS_PER_SEGMENT = 85, NANOSECONDS_PER_TASK = 10 };

static void flip(uint64_t *set, uint32_t member) { set[member / 64] ^= UINT64_C(1) << member % 64; }

static void make_root(const mps_fill *fill, mps_fill_state *state) {
  const mps_instance *instance = fill->beam.search.instance;
  memset(state, 0, fill->beam.plan.state_size);
  state->spare = (int64_t)fill->machines * fill->makespan - instance->work;
  state->segments = (int16_t)mps_skyline_clear(state->skyline, fill->machines, fill->makespan);
  for (uint32_t task = 0; task < instance->count; task++) {
    flip(state->left, task);
    flip(state->left + fill->words, task);
  }
}

static void make_child(const mps_fill *fill, mps_fill_state *state, const mps_fill_state *parent,
                       uint32_t task) {
  mps_extent extent = fill->by_size[task];
  state->spare = parent->spare;
  state->earned = parent->earned + fill->tasks[task].price;
  const mps_segment *valley = parent->skyline + parent->valley;
  for (int i = 0; i <= parent->segments + 1; i++) state->skyline[i] = parent->skyline[i];
  state->segments =
      (int16_t)mps_skyline_raise(state->skyline, parent->segments, parent->valley, extent.length,
                                 valley->y + extent.thickness, mps_fill_leans_left(valley));
  for (uint32_t word = 0; word < 2 * fill->words; word++) state->left[word] = parent->left[word];
  flip(state->left, task);
  flip(state->left + fill->words, fill->tasks[task].duration_rank);
}

/* Raises the segments that no task of the least size and duration can stand on, and those where that wastes
 * no more than `cheap`. Each goes up to the next neighbour above it, or else to the ceiling. Returns the
 * waste. */
static int64_t level_off(mps_fill_state *state, int32_t least_size, int32_t least_duration, int64_t cheap) {
  int64_t waste = 0, top = state->skyline->y;
  for (int i = 1; i <= state->segments; i++) {
    mps_gap gap = mps_segment_gap(state->skyline + i);
    int64_t room = top - gap.y,
            rise = mps_min(gap.left > 0 ? gap.left : room, gap.right > 0 ? gap.right : room);
    int64_t lost = gap.width * rise;
    bool useless = (room < least_duration) | ((gap.width < least_size) & (gap.left > 0) & (gap.right > 0));
    if (!((lost > 0) & (useless | (lost <= cheap - waste)))) continue;
    waste += lost;
    state->segments = (int16_t)mps_skyline_lift(state->skyline, state->segments, i, gap.y + rise);
    i = (int)mps_max(i - 2, 0);
  }
  return waste;
}

/* The valley with the least width and room, counted in the sides of a mean task. */
static int smallest_valley(const mps_fill *fill, const mps_fill_state *state) {
  int chosen = 0;
  float least = INFINITY, rate = fill->size / fill->duration;
  for (int i = 1; i <= state->segments; i++) {
    const mps_segment *segment = state->skyline + i;
    float extent = (float)mps_segment_width(segment) + rate * (float)(fill->makespan - segment->y);
    bool smaller = mps_segment_is_valley(segment) & (extent < least);
    chosen = smaller ? i : chosen;
    least = smaller ? extent : least;
  }
  return chosen;
}

/* Builds a state on a level above the goal, and chooses its valley. False if it is a dead end. */
static bool make(const mps_fill *fill, mps_fill_state *state, const mps_fill_state *parent, uint64_t move,
                 uint32_t level) {
  if (parent)
    make_child(fill, state, parent, (uint32_t)move);
  else
    make_root(fill, state);
  if (state->spare < 0) return false;
  int32_t least_size = fill->by_size[mps_fill_first(state->left)].length;
  int32_t least_duration = fill->by_duration[mps_fill_first(state->left + fill->words)].length;
  int64_t cheap = mps_fill_cheap(fill, state->spare, fill->beam.plan.depth - level);
  state->spare -= level_off(state, least_size, least_duration, cheap);
  state->valley = (int16_t)smallest_valley(fill, state);
  return state->spare >= 0 && state->segments < MPS_SUPPLY_MOST_SEGMENTS;
}

static uint64_t stir(uint64_t hash, uint64_t word) {
  return (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15U;
}

static uint64_t hash_of(const mps_fill *fill, const mps_fill_state *state) {
  uint64_t hash = 1;
  for (uint32_t word = 0; word < fill->words; word++) hash = stir(hash, state->left[word]);
  for (const mps_segment *s = state->skyline + 1; s <= state->skyline + state->segments; s++)
    hash = stir(hash, (uint64_t)mps_segment_width(s) << 32 | (uint64_t)(fill->makespan - s->y));
  return stir(hash, 0);
}

static float build(mps_beam *beam, void *state, const void *parent, uint64_t move) {
  const mps_fill *fill = (mps_fill *)beam;
  beam->nanoseconds += NANOSECONDS_PER_STATE;
  return make(fill, state, parent, move, beam->level) && mps_beam_fresh(beam, hash_of(fill, state))
             ? 0
             : -INFINITY;
}

static void expand(mps_beam *beam, const void *memory) {
  const mps_fill_state *state = memory;
  mps_fill_propose((mps_fill *)beam, state);
  beam->nanoseconds += NANOSECONDS_PER_SEGMENT * state->segments +
                       NANOSECONDS_PER_TASK * (int64_t)(beam->plan.depth - beam->level);
}

/* Makes the moves of the path again, in the beam's own memory, to see where each put its task. */
static void extract(mps_search *search, mps_schedule *schedule) {
  const mps_fill *fill = (mps_fill *)search;
  const uint64_t *path = fill->beam.path;
  const mps_fill_state *parent = NULL;
  for (uint32_t level = 0; level < fill->beam.path_length; level++) {
    mps_fill_state *state = (mps_fill_state *)fill->beam.layers[level % 2];
    make(fill, state, parent, level ? path[level - 1] : 0, level);
    const mps_segment *valley = state->skyline + state->valley;
    uint32_t task = fill->tasks[path[level]].index;
    schedule->first[task] =
        mps_gap_first(mps_segment_gap(valley), search->instance->size[task], mps_fill_leans_left(valley));
    schedule->start[task] = valley->y;
    parent = state;
  }
  mps_schedule_measure(schedule, search->instance);
}

static bool list_tasks(mps_fill *fill, mps_arena *memory, uint64_t seed) {
  const mps_instance *instance = fill->beam.search.instance;
  uint32_t count = instance->count, *order = mps_sort_new(memory, count, instance->size, instance->duration);
  const uint32_t *by_duration = mps_sort_new(memory, count, instance->duration, instance->size);
  if (!order || !by_duration || !MPS_TAKE(memory, fill->tasks, count) ||
      !MPS_TAKE(memory, fill->by_size, count) || !MPS_TAKE(memory, fill->by_duration, count))
    return false;
  mps_rng rng;
  mps_rng_seed(&rng, seed);
  for (uint32_t task = 0; task < instance->count; task++) {
    uint32_t index = order[task];
    bool repeats = task > 0 && instance->type[index] == instance->type[order[task - 1]];
    fill->by_size[task] = (mps_extent){(int32_t)instance->size[index], (int32_t)instance->duration[index]};
    float price = repeats ? fill->tasks[task - 1].price : mps_fill_price(fill, fill->by_size[task], &rng);
    fill->tasks[task] = (mps_fill_task){index, 0, price, repeats};
  }
  uint32_t *task_of = order;
  for (uint32_t task = 0; task < instance->count; task++) task_of[fill->tasks[task].index] = task;
  for (uint32_t rank = 0; rank < instance->count; rank++) {
    uint32_t task = task_of[by_duration[rank]];
    fill->tasks[task].duration_rank = rank;
    fill->by_duration[rank] = (mps_extent){fill->by_size[task].thickness, fill->by_size[task].length};
  }
  return true;
}

mps_search *mps_fill_new(const mps_instance *instance, const mps_tight_pass *pass,
                         const mps_fill_weights *weights) {
  static const mps_search_class class = {.step = mps_beam_step, .extract = extract};
  mps_fill *fill = mps_search_new(sizeof *fill, &class, instance);
  if (!fill) return NULL;
  uint32_t count = instance->count;
  fill->weights = *weights;
  fill->machines = (int32_t)pass->machines;
  fill->makespan = (int32_t)pass->makespan;
  fill->words = (count + 63) / 64;
  float work = (float)instance->work / (float)count;
  fill->size = sqrtf(work * (float)instance->total_size / (float)instance->total_duration);
  fill->duration = work / fill->size;
  mps_beam_plan plan = {.build = build,
                        .expand = expand,
                        .taper = pass->taper,
                        .states = mps_min(pass->states, MPS_TIGHT_MOST_STATES),
                        .state_size = sizeof(mps_fill_state) + 2 * sizeof(uint64_t) * fill->words,
                        .most_bytes = MPS_FILL_MOST_BYTES,
                        .depth = count,
                        .stride = 1,
                        .filter = 1};
  mps_search *search = &fill->beam.search;
  return mps_object_if(list_tasks(fill, &search->memory, pass->seed) && mps_beam_init(&fill->beam, &plan),
                       search);
}
