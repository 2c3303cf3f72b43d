/* A beam search whose move puts a task into the smallest valley of the skyline. */
#include <math.h>
#include <string.h>

#include "core/search/tight/filling.h"

enum { NANOSECONDS_PER_STATE = 200, NANOSECONDS_PER_SEGMENT = 85, NANOSECONDS_PER_TASK = 10 };

static void flip(uint64_t *set, uint32_t member) { set[member / 64] ^= UINT64_C(1) << member % 64; }

static void make_root(const mps_fill *fill, mps_fill_state *state) {
  memset(state, 0, fill->beam.plan.state_size);
  state->spare = (int64_t)fill->machines * fill->makespan - fill->work;
  state->segments = (int16_t)mps_skyline_clear(state->skyline, fill->machines, fill->makespan);
  for (uint32_t task = 0; task < fill->count; task++) {
    flip(state->left, task);
    flip(state->left + fill->words, task);
  }
}

static void make_child(const mps_fill *fill, mps_fill_state *state, const mps_fill_state *parent,
                       uint32_t task) {
  mps_extent extent = fill->by_size[task];
  state->spare = parent->spare - fill->tasks[task].extra;
  state->earned = parent->earned + fill->tasks[task].price;
  const mps_segment *valley = parent->skyline + parent->valley;
  for (int i = 0; i <= parent->segments + 1; i++) state->skyline[i] = parent->skyline[i];
  state->segments =
      (int16_t)mps_skyline_raise(state->skyline, parent->segments, parent->valley, extent.length,
                                 valley->y + extent.thickness, mps_fill_leans_left(valley));
  for (uint32_t word = 0; word < 2 * fill->words; word++) state->left[word] = parent->left[word];
  uint32_t shape = task;
  do {
    flip(state->left, shape);
    flip(state->left + fill->words, fill->tasks[shape].duration_rank);
  } while ((shape = fill->tasks[shape].next) != task);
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
  beam->nanoseconds +=
      NANOSECONDS_PER_SEGMENT * state->segments +
      NANOSECONDS_PER_TASK * (int64_t)(beam->plan.depth - beam->level) * ((mps_fill *)beam)->shapes;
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
    const mps_extent extent = fill->by_size[path[level]];
    schedule->shape[task] =
        mps_shape_number(search->instance, task, (mps_shape){extent.length, extent.thickness});
    schedule->first[task] =
        mps_gap_first(mps_segment_gap(valley), extent.length, mps_fill_leans_left(valley));
    schedule->start[task] = valley->y;
    parent = state;
  }
  mps_schedule_measure(schedule, search->instance);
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
  if (!mps_fill_list(fill, pass->seed)) return mps_object_if(false, fill);
  mps_beam_plan plan = {.build = build,
                        .expand = expand,
                        .taper = pass->taper,
                        .states = mps_min(pass->states, MPS_TIGHT_MOST_STATES),
                        .state_size = sizeof(mps_fill_state) + 2 * sizeof(uint64_t) * fill->words,
                        .most_bytes = MPS_FILL_MOST_BYTES,
                        .depth = count,
                        .stride = 1,
                        .filter = 1};
  return mps_object_if(mps_beam_init(&fill->beam, &plan), &fill->beam.search);
}
