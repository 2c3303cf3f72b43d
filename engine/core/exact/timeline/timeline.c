/* Runs the stages: the windows, the starts with the machines pooled, and, if those starts have no seats, the
 * starts again with the tasks seated at every moment. */
#include "core/exact/timeline/timeline.h"

#include "core/exact/timeline/starts.h"

enum { STEPS_A_UNIT = 1000, STEPS_TO_SET_UP = 4000 };

typedef struct {
  mps_search base;
  mps_timeline_question question;
  mps_project project;
  mps_windows windows;
  mps_starts starts;
} timeline;

bool mps_timeline_suits(const mps_instance *instance) {
  return instance->count <= MPS_TIMELINE_MAX_TASKS && mps_project_suits(instance);
}

static bool set_up(timeline *self) {
  mps_arena *memory = &self->base.memory;
  if (!mps_project_init(&self->project, memory, self->base.instance, self->question.machines) ||
      !mps_windows_init(&self->windows, memory, &self->project))
    return false;
  mps_windows_open(&self->windows, self->question.makespan);
  self->windows.steps += STEPS_TO_SET_UP + self->project.steps;
  return true;
}

static bool narrow(timeline *self) {
  mps_arena *memory = &self->base.memory;
  mps_starts *starts = &self->starts;
  const mps_windows_state state = mps_windows_narrow(&self->windows);
  if (state == MPS_REFUTED) self->base.verdict = MPS_IMPOSSIBLE;
  if (state != MPS_SETTLED) return true;
  self->windows.steps += STEPS_TO_SET_UP;
  return mps_agenda_init(&starts->agenda, memory, &self->windows, self->question.backward) &&
         mps_seating_init(&starts->seating, memory, &self->project, self->question.contiguous) &&
         mps_starts_init(starts, memory);
}

static void search_starts(timeline *self) {
  mps_starts *starts = &self->starts;
  const mps_outcome outcome = mps_starts_run(starts);
  if (outcome == MPS_EXHAUSTED) self->base.verdict = starts->doubtful ? MPS_GAVE_UP : MPS_IMPOSSIBLE;
  if (outcome != MPS_FOUND) return;
  if (!starts->pooled || mps_seating_solve(&starts->seating) == MPS_SEATED) {
    self->base.verdict = MPS_FITS;
    return;
  }
  starts->pooled = false;
  starts->walk.resume = 0;
  mps_memo_clear(&starts->memo);
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)stop;
  timeline *self = (timeline *)search;
  mps_starts *starts = &self->starts;
  const int64_t steps = starts->walk.steps = effort * STEPS_A_UNIT;
  self->windows.steps = 0;
  if (starts->moments)
    search_starts(self);
  else if (!(self->windows.project ? narrow(self) : set_up(self)))
    return MPS_NOMEM;
  const int64_t others = self->windows.steps + starts->seating.steps;
  search->spent += mps_max(1, mps_divide_up(steps - starts->walk.steps + others, STEPS_A_UNIT));
  starts->seating.steps = 0;
  return MPS_DONE;
}

/* The start that the search chose for a guest, in forward time. */
static int64_t start_of(const timeline *self, const mps_guest *guest) {
  return self->question.backward ? self->question.makespan - guest->start - guest->mode->duration
                                 : guest->start;
}

/* Each task starts as early as it can while it stays after all those that ended before it. No two tasks meet
 * that did not before, so the seats still hold. */
static void extract(mps_search *search, mps_schedule *schedule) {
  const timeline *self = (const timeline *)search;
  const mps_seating *seating = &self->starts.seating;
  const mps_guest *guests = seating->guest, *end = guests + seating->count;
  for (uint32_t i = 0; i < seating->count; i++) {
    const mps_guest *guest = self->question.backward ? end - 1 - i : guests + i;
    int64_t start = mps_release_of(search->instance, guest->mode->task);
    for (const mps_guest *other = guests; other < end; other++)
      if (start_of(self, other) + other->mode->duration <= start_of(self, guest))
        start = mps_max(start, mps_schedule_end(schedule, search->instance, other->mode->task));
    schedule->start[guest->mode->task] = start;
    schedule->shape[guest->mode->task] = guest->mode->shape;
  }
  mps_seating_write(seating, schedule);
}

static void release(void *search) { mps_memo_clear(&((timeline *)search)->starts.memo); }

static const mps_search_class CLASS = {.step = step, .extract = extract};

mps_search *mps_timeline_new(const mps_instance *instance, mps_timeline_question question) {
  assert(mps_timeline_suits(instance));
  timeline *self = mps_search_new(sizeof *self, &CLASS, instance);
  if (!self) return NULL;
  self->base.memory.release = release;
  question.makespan = mps_min(question.makespan, instance->total_duration);
  self->question = question;
  self->starts.pooled = true;
  self->starts.memo.limit = question.memory;
  if (question.machines < instance->max_size || question.makespan < instance->max_duration)
    self->base.verdict = MPS_IMPOSSIBLE;
  return &self->base;
}

bool mps_timeline_is(const mps_search *search) { return search->class == &CLASS; }

double mps_timeline_remaining(const mps_search *search) {
  return search->verdict == MPS_OPEN ? mps_walk_remaining(&((const timeline *)search)->starts.walk) : 0;
}
