/* A beam search whose move puts a task into the smallest valley of the terrace. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/search/tight/filling.h"
#include "core/search/tight/tight.h"
#include "core/util/sort.h"

/* The last levels are the widest: their states are cheap, and most passes fail there. */
static const float TAPER = 8;
enum { NANOSECONDS_PER_STATE = 200, NANOSECONDS_PER_LEDGE = 85, NANOSECONDS_PER_TASK = 10 };

static void flip(uint64_t *set, uint32_t member) { set[member / 64] ^= UINT64_C(1) << member % 64; }

static void make_root(const mps_fill *fill, mps_fill_state *state) {
  const mps_instance *instance = fill->sieve.search.instance;
  memset(state, 0, fill->sieve.plan.state_size);
  state->spare = (int64_t)fill->machines * fill->makespan - instance->work;
  mps_terrace_init(&state->terrace, fill->machines, fill->makespan);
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
  mps_terrace_place(&state->terrace, &parent->terrace, parent->valley, extent.length, extent.thickness);
  for (uint32_t word = 0; word < 2 * fill->words; word++) state->left[word] = parent->left[word];
  flip(state->left, task);
  flip(state->left + fill->words, fill->tasks[task].duration_rank);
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
  int64_t cheap = mps_fill_cheap(fill, state->spare, fill->sieve.plan.depth - level);
  state->spare -= mps_terrace_level(&state->terrace, least_size, least_duration, cheap);
  state->valley = mps_terrace_valley(&state->terrace, fill->size / fill->duration);
  return state->spare >= 0 && state->terrace.count < MPS_TERRACE_MOST;
}

static uint64_t stir(uint64_t hash, uint64_t word) {
  return (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15U;
}

static uint64_t hash_of(const mps_fill *fill, const mps_fill_state *state) {
  uint64_t hash = 1;
  for (uint32_t word = 0; word < fill->words; word++) hash = stir(hash, state->left[word]);
  for (int i = 1; i <= state->terrace.count; i++)
    hash =
        stir(hash, (uint64_t)state->terrace.ledges[i].width << 32 | (uint64_t)state->terrace.ledges[i].room);
  return stir(hash, 0);
}

static int64_t visit(mps_sieve *sieve, void *memory, const void *parent, uint64_t move) {
  mps_fill *fill = (mps_fill *)sieve;
  mps_fill_state *state = memory;
  if (!make(fill, state, parent, move, sieve->level) || !mps_sieve_fresh(sieve, hash_of(fill, state)))
    return NANOSECONDS_PER_STATE;
  mps_fill_propose(fill, state);
  return NANOSECONDS_PER_STATE + NANOSECONDS_PER_LEDGE * state->terrace.count +
         NANOSECONDS_PER_TASK * (int64_t)(sieve->plan.depth - sieve->level);
}

/* Makes the moves of the path again, in the sieve's own memory, to see where each put its task. */
static void extract(mps_search *search, mps_schedule *schedule) {
  const mps_fill *fill = (mps_fill *)search;
  const uint64_t *path = fill->sieve.path;
  const mps_fill_state *parent = NULL;
  for (uint32_t level = 0; level < fill->sieve.path_length; level++) {
    mps_fill_state *state = (mps_fill_state *)fill->sieve.layers[level % 2];
    make(fill, state, parent, level ? path[level - 1] : 0, level);
    const mps_ledge *valley = &state->terrace.ledges[state->valley];
    int64_t first = mps_terrace_leans_left(valley) ? 0 : valley->width - fill->by_size[path[level]].length;
    for (int i = 1; i < state->valley; i++) first += state->terrace.ledges[i].width;
    schedule->first[fill->tasks[path[level]].index] = first;
    schedule->start[fill->tasks[path[level]].index] = fill->makespan - valley->room;
    parent = state;
  }
  mps_schedule_measure(schedule, search->instance);
}

static void fill_free(mps_search *search) {
  mps_fill *fill = (mps_fill *)search;
  mps_sieve_release(&fill->sieve);
  free(fill->tasks);
  free(fill->by_size);
  free(fill->by_duration);
  free(fill);
}

/* `order` lists the instance's tasks by size and then duration. */
static bool list_tasks(mps_fill *fill, uint32_t *order, uint64_t seed) {
  const mps_instance *instance = fill->sieve.search.instance;
  uint32_t *by_duration = mps_sort_new(instance->count, instance->duration, instance->size);
  if (!by_duration) return false;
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
  free(by_duration);
  return true;
}

mps_search *mps_fill_new(const mps_instance *instance, const mps_tight_pass *pass) {
  static const mps_search_class class = {mps_sieve_advance, extract, fill_free};
  mps_fill *fill = calloc(1, sizeof *fill);
  if (!fill) return NULL;
  uint32_t count = instance->count;
  fill->sieve.search = (mps_search){.class = &class, .instance = instance};
  fill->machines = (int32_t)pass->machines;
  fill->makespan = (int32_t)pass->makespan;
  fill->words = (count + 63) / 64;
  float work = (float)instance->work / (float)count;
  fill->size = sqrtf(work * (float)instance->total_size / (float)instance->total_duration);
  fill->duration = work / fill->size;
  fill->tasks = calloc(count, sizeof *fill->tasks);
  fill->by_size = calloc(count, sizeof *fill->by_size);
  fill->by_duration = calloc(count, sizeof *fill->by_duration);
  uint32_t *order = mps_sort_new(count, instance->size, instance->duration);
  size_t state_size = sizeof(mps_fill_state) + 2 * sizeof(uint64_t) * fill->words;
  mps_sieve_plan plan = {visit, state_size, count, 1, pass->states, TAPER};
  bool ready = fill->tasks && fill->by_size && fill->by_duration && order &&
               list_tasks(fill, order, pass->seed) && mps_sieve_init(&fill->sieve, &plan);
  free(order);
  if (ready) return &fill->sieve.search;
  fill_free(&fill->sieve.search);
  return NULL;
}
