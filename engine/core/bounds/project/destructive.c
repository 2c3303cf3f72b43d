#include "core/bounds/project/destructive.h"

#include "core/bounds/project/windows.h"

enum { STEPS_A_UNIT = 1000 };

typedef struct {
  mps_search base;
  int64_t machines, known;
  int64_t highest; /* the greatest makespan that is still worth a try */
  mps_project project;
  mps_windows windows;
} destructive;

static mps_code set_up(destructive *self) {
  mps_search *base = &self->base;
  if (!mps_project_init(&self->project, &base->memory, base->instance, self->machines) ||
      !mps_windows_init(&self->windows, &base->memory, &self->project))
    return MPS_NOMEM;
  mps_windows_open(&self->windows, self->known);
  base->spent += 1 + self->project.steps / STEPS_A_UNIT;
  return MPS_DONE;
}

/* The known bound is tried first, since often nothing is to be gained. The rest is bisection. */
static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)effort, (void)stop;
  destructive *self = (destructive *)search;
  mps_windows *windows = &self->windows;
  if (!windows->project) return set_up(self);
  windows->steps = 0;
  const mps_windows_state state = mps_windows_narrow(windows);
  search->spent += 1 + windows->steps / STEPS_A_UNIT;
  if (state == MPS_NARROWING) return MPS_DONE;
  if (state == MPS_REFUTED)
    search->value = windows->makespan + 1;
  else
    self->highest = windows->makespan - 1;
  if (search->value <= self->highest)
    mps_windows_open(windows, search->value + (self->highest - search->value) / 2);
  else
    search->verdict = search->value > self->known ? MPS_IMPOSSIBLE : MPS_GAVE_UP;
  return MPS_DONE;
}

mps_search *mps_destructive_new(const mps_instance *instance, int64_t machines, int64_t known,
                                int64_t target) {
  static const mps_search_class class = {.step = step};
  destructive *self = mps_search_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->machines = machines;
  self->base.value = self->known = mps_max(known, 0);
  self->highest = mps_min(target, instance->total_duration);
  if (self->known > self->highest) self->base.verdict = MPS_GAVE_UP;
  return &self->base;
}
