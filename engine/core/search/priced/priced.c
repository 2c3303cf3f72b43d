#include "core/search/priced/priced.h"

#include <math.h>
#include <string.h>

#include "core/search/priced/partial.h"

/* For each packing that is kept, JUDGED are made and judged in full. */
enum { JUDGED = 2, MOST_STATES = 1 << 22, MOST_BYTES = 1 << 25 };
/* The breadth is that of the first levels, and the last ones have about so many levels' states on top. */
enum { END_LEVELS = 14, NANOSECONDS_PER_STATE = 200 };

/* A level has a task more than the one before. The goal lies one further, and takes the best full packing. */
typedef struct {
  mps_beam beam;
  mps_priced_settings settings;
  mps_strip strip;
  mps_rng rng;
  uint32_t runs;
  int64_t best;
  double total; /* of the runs' makespans */
  uint64_t *best_path;
  mps_partial *replay;
  double *expected; /* waste along the path that was last replayed */
} priced;

static float build(mps_beam *beam, void *state, const void *parent, uint64_t move) {
  const mps_strip *strip = &((priced *)beam)->strip;
  mps_partial *partial = state;
  if (!parent) {
    mps_partial_begin(strip, partial);
    return 0;
  }
  beam->nanoseconds += NANOSECONDS_PER_STATE;
  mps_partial_copy(strip, partial, parent);
  mps_partial_move(strip, partial, move);
  if (!mps_beam_fresh(beam, mps_partial_hash(partial))) return -INFINITY;
  mps_partial_judge(strip, partial, mps_move_way(move));
  return -(float)partial->score;
}

static void expand(mps_beam *beam, const void *state) {
  const mps_partial *partial = state;
  if (beam->level < beam->search.instance->count)
    mps_partial_propose(&((priced *)beam)->strip, partial, beam);
  else
    mps_beam_propose(beam, 1, 0, -(float)partial->score);
}

/* Makes a path's moves again, for the waste along it and any schedule's corners. Returns the makespan. */
static int64_t replay(priced *self, const uint64_t *path, mps_schedule *schedule) {
  const mps_instance *instance = self->beam.search.instance;
  const mps_strip *strip = &self->strip;
  mps_partial *partial = self->replay;
  const mps_menu *menu = &strip->menu;
  double extra = 0;
  mps_partial_begin(strip, partial);
  for (uint32_t k = 0; k < instance->count; k++) {
    uint32_t way = mps_move_way(path[k]);
    self->expected[k] = partial->score + partial->paid + extra;
    extra += (double)mps_menu_extra(menu, way);
    mps_segment corner = mps_partial_move(strip, partial, path[k]);
    mps_partial_judge(strip, partial, way);
    if (!schedule) continue;
    uint32_t task = menu->tasks[menu->kind[menu->kind_of[way]].first + partial->left[way]];
    schedule->shape[task] = mps_shape_number(instance, task, mps_menu_shape(menu, way));
    schedule->first[task] = corner.x;
    schedule->start[task] = corner.y;
  }
  self->expected[instance->count] = (double)partial->ceiling * (double)strip->machines - (double)menu->work;
  return partial->ceiling;
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  priced *self = (priced *)search;
  const uint64_t *path = self->beam.path;
  uint32_t count = search->instance->count;
  mps_beam_step(search, effort, stop);
  assert(search->verdict != MPS_GAVE_UP); /* every packing has a move */
  if (search->verdict != MPS_FITS) return MPS_DONE;
  int64_t makespan = replay(self, path, NULL);
  mps_strip_learn(&self->strip, path, self->expected, count, self->settings.learned + self->runs++);
  self->total += (double)makespan;
  if (makespan < self->best) memcpy(self->best_path, path, count * sizeof *path);
  self->best = mps_min(self->best, makespan);
  /* A run that meets its aim ends the search, so that the aim can be lowered. */
  if (self->runs == self->settings.runs || self->best <= self->strip.makespan) return MPS_DONE;
  mps_strip_shake(&self->strip, &self->rng);
  mps_beam_restart(&self->beam);
  return MPS_DONE;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  replay((priced *)search, ((priced *)search)->best_path, schedule);
  mps_schedule_measure(schedule, search->instance);
}

static const mps_search_class CLASS = {.step = step, .extract = extract};

mps_search *mps_priced_new(const mps_instance *instance, const mps_priced_settings *settings) {
  priced *self = mps_search_new(sizeof *self, &CLASS, instance);
  if (!self) return NULL;
  mps_arena *memory = &self->beam.search.memory;
  uint32_t count = instance->count;
  self->settings = *settings;
  self->strip.steps = &self->beam.nanoseconds;
  self->best = INT64_MAX;
  mps_rng_seed(&self->rng, settings->seed);
  if (!mps_strip_init(&self->strip, memory, instance, settings)) return mps_object_if(false, self);
  mps_beam_plan plan = {.build = build,
                        .expand = expand,
                        .flat = settings->weights.flat,
                        .taper = settings->weights.taper,
                        .states =
                            mps_min(JUDGED * (count + END_LEVELS) * (int64_t)settings->breadth, MOST_STATES),
                        .state_size = mps_partial_bytes(self->strip.menu.ways),
                        .most_bytes = MOST_BYTES,
                        .depth = count + 1,
                        .stride = 1,
                        .filter = JUDGED};
  bool ready =
      mps_beam_init(&self->beam, &plan) && (self->replay = mps_arena_take(memory, 1, plan.state_size)) &&
      MPS_TAKE(memory, self->best_path, count) && MPS_TAKE(memory, self->expected, (size_t)count + 1);
  if (ready) mps_strip_shake(&self->strip, &self->rng);
  return mps_object_if(ready, &self->beam.search);
}

bool mps_priced_outcome(const mps_search *search, mps_priced_report *report) {
  const priced *self = (const priced *)search;
  if (search->class != &CLASS || search->verdict != MPS_FITS) return false;
  *report = (mps_priced_report){self->runs, self->best, self->total / self->runs, self->strip.price};
  return true;
}
