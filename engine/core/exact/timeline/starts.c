/* At each moment the search starts some options, in their order, and then waits for the next task to end or
 * to be released. So it meets schedules in the dictionary order of their lists of (start, option). Every cut
 * drops only schedules that can be turned into one that comes earlier in that order. The first of all is
 * therefore never dropped, however the cuts combine. */
#include "core/exact/timeline/starts.h"

#include <string.h>

enum { STEPS_A_BRANCH = 35, STEPS_A_MOMENT = 70, STEPS_AN_OPTION = 12 };

static const int64_t NEVER = MPS_UNLIMITED;

typedef struct mps_moment {
  int64_t now;
  mps_crowd waiting, ended;
  mps_crowd ready;  /* those that wait for no other task; some may have been started since */
  uint32_t started; /* how many */
  uint32_t count;   /* of those that run */
  mps_run *running; /* by descending end */
  int64_t *free;    /* by row */
  int64_t *since;   /* by option of a ready entry: from when until now it could surely have run, or NEVER */
} moment;

/* Each moment but the first ends a task or releases one. */
static size_t most_moments(const mps_agenda *agenda) { return 2 * (size_t)agenda->count + 1; }

bool mps_starts_init(mps_starts *starts, mps_arena *memory) {
  const mps_agenda *agenda = &starts->agenda;
  const size_t moments = most_moments(agenda), rows = agenda->project->rows, figures = rows + agenda->options;
  mps_run *running = mps_arena_take_raw(memory, moments * agenda->count, sizeof *running);
  int64_t *numbers = mps_arena_take_raw(memory, moments * figures, sizeof *numbers);
  starts->choices = mps_arena_take_raw(memory, (moments + agenda->count) * agenda->options, sizeof(uint16_t));
  if (!running || !numbers || !starts->choices || !MPS_TAKE(memory, starts->runs, agenda->count) ||
      !MPS_TAKE(memory, starts->moments, moments))
    return false;
  for (size_t i = 0; i < moments; i++, running += agenda->count, numbers += figures)
    starts->moments[i] = (moment){.running = running, .free = numbers, .since = numbers + rows};
  return true;
}

static bool fits(const mps_starts *self, const moment *at, const mps_option *option) {
  for (uint32_t r = 0; r < self->agenda.project->rows; r++)
    if (option->need[r] > at->free[r]) return false;
  return true;
}

/* Whether an option has room beside the running tasks, wherever they and it are seated. */
static bool surely_fits(const mps_starts *self, const moment *at, const mps_option *option) {
  if (self->pooled) return fits(self, at, option);
  const mps_instance *instance = self->seating.instance;
  for (uint32_t r = 0; r < instance->resources; r++) {
    int64_t room = instance->capacity[r] - mps_needs_of(instance, option->mode->task)[r];
    for (const mps_run *run = at->running; run < at->running + at->count; run++)
      if ((room -= mps_needs_of(instance, self->agenda.option[run->option].mode->task)[r]) < 0) return false;
  }
  return instance->resources || at->count == 0;
}

/* Gives the task's place among those that run. */
static uint32_t start(mps_starts *self, moment *at, uint32_t choice) {
  const mps_option *option = &self->agenda.option[choice];
  const mps_run run = self->runs[option->entry] =
      (mps_run){at->now + option->duration, option->entry, choice};
  uint32_t place = at->count++;
  for (; place > 0 && at->running[place - 1].end < run.end; place--)
    at->running[place] = at->running[place - 1];
  at->running[place] = run;
  for (uint32_t r = 0; r < self->agenda.project->rows; r++) at->free[r] -= option->need[r];
  at->waiting ^= mps_crowd_of(option->entry);
  mps_seating_invite(&self->seating, at->started++, option->mode, at->now);
  return place;
}

static void take_back(mps_starts *self, moment *at, uint32_t place) {
  const mps_option *option = &self->agenda.option[at->running[place].option];
  for (at->count--; place < at->count; place++) at->running[place] = at->running[place + 1];
  for (uint32_t r = 0; r < self->agenda.project->rows; r++) at->free[r] += option->need[r];
  at->waiting ^= mps_crowd_of(option->entry);
  at->started--;
}

/* Whether the walk is on its way back to where it paused, through nodes that have passed their tests. */
static bool is_resuming(const mps_starts *self) { return self->walk.resume > 0; }

static bool has_seats(mps_starts *self, const moment *at) {
  if (self->pooled) return true;
  self->seating.count = at->started;
  const mps_seating_answer answer = mps_seating_solve(&self->seating);
  self->doubtful |= answer == MPS_UNDECIDED;
  return answer == MPS_SEATED;
}

/* Whether, by some time, the running tasks and those that wait must do more work than a row can. */
static bool is_overloaded(mps_starts *self, const moment *at) {
  const mps_agenda *agenda = &self->agenda;
  const uint32_t rows = agenda->project->rows;
  const int64_t *capacity = agenda->project->capacity;
  int64_t work[MPS_MOST_ROWS], rate[MPS_MOST_ROWS], now = at->now;
  for (uint32_t r = 0; r < rows; r++) work[r] = 0, rate[r] = capacity[r] - at->free[r];
  uint32_t running = at->count;
  for (const mps_due *due = agenda->due; due < agenda->due + 2 * (size_t)agenda->count; due++) {
    if (!(due->entry & at->waiting)) continue;
    for (; running > 0 && at->running[running - 1].end <= due->time; running--) {
      const mps_run *run = &at->running[running - 1];
      const int64_t *need = agenda->option[run->option].need;
      for (uint32_t r = 0; r < rows; r++) work[r] += need[r] * (run->end - now), rate[r] -= need[r];
    }
    for (uint32_t r = 0; r < rows; r++) {
      work[r] += rate[r] * (due->time - now) + due->work[r];
      rate[r] += due->rate[r];
      if (work[r] > mps_product(due->time - at->now, capacity[r])) return true;
    }
    now = due->time;
    self->steps += 6 + 3 * (int64_t)rows;
  }
  return false;
}

/* The way back to a pause is free, so that every slice gets further. */
static void charge(mps_starts *self) {
  if (!is_resuming(self)) self->walk.steps -= self->steps + self->seating.steps + self->memo.steps;
  self->steps = self->seating.steps = self->memo.steps = 0;
}

static mps_outcome move_on(mps_starts *self, moment *at, uint16_t *scratch);

/* Starts one of the choices, and then perhaps later ones; or starts no more. Lists after them are scratch. */
static mps_outcome choose(mps_starts *self, moment *at, uint16_t *choices, uint32_t count) {
  if (count == 0) return move_on(self, at, choices);
  mps_walk *walk = &self->walk;
  charge(self);
  if (mps_walk_pauses(walk, STEPS_A_BRANCH * ((int64_t)count + 1))) return MPS_PAUSED;
  const mps_option *options = self->agenda.option;
  uint16_t *rest = choices + count;
  for (uint32_t i = mps_walk_enter(walk, count + 1); i <= count; i = mps_walk_next(walk)) {
    mps_outcome outcome = MPS_EXHAUSTED;
    if (i == count) {
      outcome = move_on(self, at, rest);
    } else if (!(self->agenda.entry[options[choices[i]].entry].twin & at->waiting)) {
      const uint32_t place = start(self, at, choices[i]);
      uint32_t left = 0;
      for (uint32_t j = i + 1; j < count; j++)
        if (options[choices[j]].entry != options[choices[i]].entry && fits(self, at, &options[choices[j]]))
          rest[left++] = choices[j];
      outcome = choose(self, at, rest, left);
      take_back(self, at, place);
    }
    if (outcome != MPS_EXHAUSTED) return outcome;
  }
  return MPS_EXHAUSTED;
}

/* Lists the options that may start now. One that could as well have started at the moment before may not. */
static uint32_t list_choices(mps_starts *self, const moment *at, bool freed, uint16_t *choices) {
  uint32_t count = 0;
  for (mps_crowd rest = at->ready; rest; rest &= rest - 1) {
    const mps_entry *entry = &self->agenda.entry[mps_crowd_lowest(rest)];
    if (entry->earliest_start > at->now || (!freed && entry->earliest_start < at->now)) continue;
    for (uint32_t k = entry->options; k < entry->options_end; k++, self->steps += STEPS_AN_OPTION) {
      const mps_option *option = &self->agenda.option[k];
      if (at->since[k] == NEVER && at->now <= option->latest_start && fits(self, at, option))
        choices[count++] = (uint16_t)k;
    }
  }
  return count;
}

/* Where seats matter, a state is as good as another only once all its tasks have ended. */
static void remember(mps_starts *self, mps_cutset state) {
  if (!self->pooled && state.count > 0) {
    state.now = state.running[0].end;
    state.count = 0;
    if (mps_memo_covers(&self->memo, &state, self->runs)) return;
  }
  mps_memo_add(&self->memo, &state);
}

/* `freed` tells whether a task has just ended. */
static mps_outcome visit(mps_starts *self, moment *at, bool freed, uint16_t *scratch) {
  const uint32_t count = list_choices(self, at, freed, scratch);
  if (count == 0) return move_on(self, at, scratch);
  const mps_cutset state = {~at->waiting, at->now, at->running, at->count};
  if (!is_resuming(self) &&
      (mps_memo_covers(&self->memo, &state, self->runs) || is_overloaded(self, at) || !has_seats(self, at)))
    return MPS_EXHAUSTED;
  const mps_outcome outcome = choose(self, at, scratch, count);
  if (outcome == MPS_EXHAUSTED) remember(self, state);
  return outcome;
}

static int64_t next_time(const mps_starts *self, const moment *at) {
  int64_t time = at->count ? at->running[at->count - 1].end : NEVER;
  for (mps_crowd rest = at->ready & at->waiting; rest; rest &= rest - 1) {
    const int64_t release = self->agenda.entry[mps_crowd_lowest(rest)].earliest_start;
    if (release > at->now) time = mps_min(time, release);
  }
  return time;
}

/* Notes which options could run until the next moment. False if one could have run from start to end. */
static bool note_idle(mps_starts *self, const moment *at, moment *next) {
  for (mps_crowd rest = next->ready; rest; rest &= rest - 1) {
    const mps_entry *entry = &self->agenda.entry[mps_crowd_lowest(rest)];
    for (uint32_t k = entry->options; k < entry->options_end; k++, self->steps += STEPS_AN_OPTION) {
      const mps_option *option = &self->agenda.option[k];
      const bool idle = entry->earliest_start <= at->now && surely_fits(self, at, option);
      next->since[k] = idle ? mps_min(at->since[k], at->now) : NEVER;
      if (idle && next->now - next->since[k] >= option->duration) return false;
    }
  }
  return true;
}

static void admit(const mps_starts *self, moment *at, mps_crowd entries) {
  for (; entries; entries &= entries - 1) {
    const mps_entry *entry = &self->agenda.entry[mps_crowd_lowest(entries)];
    if (entry->before & ~at->ended) continue;
    at->ready |= entries & -entries;
    for (uint32_t k = entry->options; k < entry->options_end; k++) at->since[k] = NEVER;
  }
}

static mps_outcome move_on(mps_starts *self, moment *at, uint16_t *scratch) {
  if (!at->waiting) return has_seats(self, at) ? MPS_FOUND : MPS_EXHAUSTED;
  const mps_agenda *agenda = &self->agenda;
  const int64_t time = next_time(self, at);
  self->steps += STEPS_A_MOMENT;
  if (time > agenda->entry[mps_crowd_lowest(at->waiting)].latest_start) return MPS_EXHAUSTED;
  moment *next = at + 1;
  assert(next < self->moments + most_moments(agenda));
  *next = (moment){time,          at->waiting, at->ended,  at->ready & at->waiting, at->started, at->count,
                   next->running, next->free,  next->since};
  if (!note_idle(self, at, next)) return MPS_EXHAUSTED;
  memcpy(next->free, at->free, agenda->project->rows * sizeof *next->free);
  mps_crowd followers = 0;
  for (; next->count > 0 && at->running[next->count - 1].end == time; next->count--) {
    const mps_option *option = &agenda->option[at->running[next->count - 1].option];
    for (uint32_t r = 0; r < agenda->project->rows; r++) next->free[r] += option->need[r];
    next->ended |= mps_crowd_of(option->entry);
    followers |= agenda->entry[option->entry].followers;
  }
  memcpy(next->running, at->running, next->count * sizeof *next->running);
  admit(self, next, followers);
  return visit(self, next, next->count < at->count, scratch);
}

mps_outcome mps_starts_run(mps_starts *starts) {
  const mps_project *project = starts->agenda.project;
  moment *first = starts->moments;
  *first = (moment){.running = first->running, .free = first->free, .since = first->since};
  first->waiting = ~(mps_crowd)0 >> (MPS_TIMELINE_MAX_TASKS - project->count);
  memcpy(first->free, project->capacity, project->rows * sizeof *first->free);
  admit(starts, first, first->waiting);
  starts->walk.depth = 0;
  const mps_outcome outcome = visit(starts, first, true, starts->choices);
  charge(starts);
  return outcome;
}
