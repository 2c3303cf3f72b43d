#include "core/exact/seating.h"

#include "core/util/arithmetic.h"

/* The placed tasks that overlap [from, from + span) along one axis. */
static mps_set overlapping(mps_set tasks, const int64_t *place, const int64_t *length, int64_t from,
                           int64_t span) {
  mps_set found = 0;
  for (; tasks; tasks &= tasks - 1) {
    uint32_t i = mps_set_lowest(tasks);
    if (place[i] < from + span && from < place[i] + length[i]) found |= mps_set_of(i);
  }
  return found;
}

/* The least end after `from` among the tasks, along one axis. */
static int64_t next_end(mps_set tasks, const int64_t *place, const int64_t *length, int64_t from) {
  int64_t next = MPS_UNLIMITED;
  for (; tasks; tasks &= tasks - 1) {
    int64_t end = place[mps_set_lowest(tasks)] + length[mps_set_lowest(tasks)];
    if (end > from) next = mps_min(next, end);
  }
  return next;
}

/* The most machines that the tasks use at once. */
static int64_t peak(const mps_plan *plan, mps_set tasks) {
  int64_t most = 0;
  for (mps_set rest = tasks; rest; rest &= rest - 1) {
    int64_t busy = 0, time = plan->start[mps_set_lowest(rest)];
    for (mps_set at = overlapping(tasks, plan->start, plan->instance->duration, time, 1); at; at &= at - 1)
      busy += plan->instance->size[mps_set_lowest(at)];
    most = mps_max(most, busy);
  }
  return most;
}

/* Whether the task fits beside the placed ones at this start; if so, it has its machines. */
static bool fits_at(mps_plan *plan, uint32_t task, int64_t start) {
  const int64_t *size = plan->instance->size, *duration = plan->instance->duration;
  mps_set beside = overlapping(plan->placed, plan->start, duration, start, duration[task]);
  int64_t last = plan->question->machines - size[task];
  /* Tasks that overlap the span and each other do so within it. */
  if (!plan->question->contiguous) return peak(plan, beside) <= last;
  int64_t first = 0;
  while (first <= last && overlapping(beside, plan->first, size, first, size[task]))
    first = next_end(beside, plan->first, size, first);
  if (first <= last) plan->first[task] = first;
  return first <= last;
}

bool mps_plan_add(mps_plan *plan, uint32_t task) {
  const int64_t *duration = plan->instance->duration;
  int64_t start = 0, last = plan->question->makespan - duration[task];
  while (start <= last && !fits_at(plan, task, start))
    start = next_end(plan->placed, plan->start, duration, start);
  if (start > last) return false;
  plan->start[task] = start;
  plan->placed |= mps_set_of(task);
  return true;
}

void mps_plan_adopt(mps_plan *plan, const mps_puzzle *puzzle) {
  plan->placed = 0;
  for (uint32_t i = 0; i < puzzle->count; i++) {
    const mps_piece *piece = &puzzle->pieces[i];
    plan->start[piece->task] = piece->start;
    plan->first[piece->task] = piece->first;
    plan->placed |= mps_set_of(piece->task);
  }
  /* A task that is taken out always fits again, no later than it was. */
  for (mps_set left = plan->placed; left;) {
    uint32_t task = mps_set_lowest(left);
    for (mps_set rest = left; rest; rest &= rest - 1)
      if (plan->start[mps_set_lowest(rest)] < plan->start[task]) task = mps_set_lowest(rest);
    left ^= mps_set_of(task);
    plan->placed ^= mps_set_of(task);
    mps_plan_add(plan, task);
  }
}

void mps_plan_extract(const mps_plan *plan, mps_schedule *schedule) {
  for (uint32_t i = 0; i < schedule->count; i++) {
    schedule->start[i] = plan->start[i];
    schedule->first[i] = plan->question->contiguous ? plan->first[i] : 0;
  }
  mps_schedule_measure(schedule, plan->instance);
  if (plan->question->contiguous) return;
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = peak(plan, plan->placed);
}
