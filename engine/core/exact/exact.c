/* Runs the stages of the complete search, and begins again when a short cut turns out not to decide the box.
 *
 * The sweep takes two short cuts, each a relaxation: failing under it is a proof. It leaves out small tasks,
 * which would multiply every dead end of the large ones, and adds them to the answer where they fit; one that
 * does not fit joins the puzzle. And it begins with a relaxed puzzle. */
#include "core/exact/exact.h"

#include "core/exact/puzzle.h"
#include "core/space/space.h"
#include "core/util/arithmetic.h"

enum { STEPS_A_UNIT = 1000 };

typedef struct {
  mps_search base;
  mps_exact_question question;
  mps_set chosen; /* the tasks in the puzzle */
  bool posed;
  mps_puzzle puzzle;
  mps_narrowing *narrowing;
  mps_space space;
  int64_t seating_steps; /* those of the space, in this step of the search */
  mps_schedule schedule; /* of the tasks at their true sizes */
} exact_search;

/* Of the tasks, the one that takes the greatest (sign 1) or least (sign -1) share of the box's two sides. */
static uint32_t extreme_task(const exact_search *self, mps_set tasks, int sign) {
  const mps_instance *instance = self->base.instance;
  uint32_t best = 0;
  double best_share = 0;
  for (mps_set rest = tasks; rest; rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    double share = sign * ((double)instance->size[i] / (double)self->question.machines +
                           (double)instance->duration[i] / (double)self->question.makespan);
    if (rest == tasks || share > best_share) best = i, best_share = share;
  }
  return best;
}

/* All but the small tasks whose work is well within the box's slack. */
static mps_set first_choice(const exact_search *self) {
  const mps_instance *instance = self->base.instance;
  mps_set tasks = mps_set_below(instance->count);
  if (self->question.method == MPS_NARROW) return tasks;
  int64_t allowance = (self->question.machines * self->question.makespan - instance->work) / 2;
  while (tasks & (tasks - 1)) {
    uint32_t task = extreme_task(self, tasks, -1);
    allowance -= instance->size[task] * instance->duration[task];
    if (allowance < 0) break;
    tasks ^= mps_set_of(task);
  }
  return tasks;
}

static void begin_again(exact_search *self, mps_set chosen, bool relaxed) {
  self->posed = chosen == self->chosen;
  self->chosen = chosen;
  self->puzzle.relaxed = relaxed;
  self->puzzle.jammed = false;
  self->puzzle.walk.resume = self->puzzle.walk.pinned = 0;
  self->base.value++;
}

/* Makes the space hold just these tasks, where the schedule has them. */
static bool occupy(exact_search *self, mps_set tasks) {
  const mps_instance *instance = self->base.instance;
  bool ready =
      mps_space_clear(&self->space, self->question.machines, instance->min_size, instance->min_duration);
  for (; ready && tasks; tasks &= tasks - 1)
    ready = mps_space_take(&self->space, &self->schedule, mps_set_lowest(tasks));
  return ready;
}

/* Takes the puzzle's answer, and pushes each task towards time 0 and machine 0, the earliest first. A task
 * that is taken out always fits again, no later than it was. */
static bool adopt_answer(exact_search *self) {
  int64_t *start = self->schedule.start;
  for (const mps_piece *piece = self->puzzle.pieces; piece < self->puzzle.pieces + self->puzzle.count;
       piece++) {
    start[piece->task] = piece->start;
    self->schedule.first[piece->task] = piece->first;
  }
  for (mps_set left = self->chosen; left;) {
    uint32_t task = mps_set_lowest(left);
    for (mps_set rest = left; rest; rest &= rest - 1)
      if (start[mps_set_lowest(rest)] < start[task]) task = mps_set_lowest(rest);
    left ^= mps_set_of(task);
    if (!occupy(self, self->chosen ^ mps_set_of(task)) ||
        !mps_space_place(&self->space, &self->schedule, task))
      return false;
  }
  return true;
}

/* Completes the puzzle's answer with the tasks left out, or begins again with the first that does not fit. */
static mps_code complete(exact_search *self) {
  const mps_instance *instance = self->base.instance;
  mps_arena *memory = &self->base.memory;
  bool ready = self->schedule.first || (mps_space_init(&self->space, memory, instance,
                                                       self->question.contiguous, &self->seating_steps) &&
                                        mps_schedule_init(&self->schedule, memory, instance->count));
  if (!ready || !adopt_answer(self)) return MPS_NOMEM;
  for (mps_set left = mps_set_below(instance->count) & ~self->chosen; left;) {
    uint32_t task = extreme_task(self, left, 1);
    left ^= mps_set_of(task);
    if (!mps_space_place(&self->space, &self->schedule, task)) return MPS_NOMEM;
    if (self->schedule.start[task] + instance->duration[task] <= self->question.makespan) continue;
    begin_again(self, self->chosen | mps_set_of(task), true);
    return MPS_DONE;
  }
  mps_space_measure(&self->space, &self->schedule);
  assert(self->schedule.machines <= self->question.machines &&
         self->schedule.makespan <= self->question.makespan);
  self->base.verdict = MPS_FITS;
  return MPS_DONE;
}

static mps_code prepare(exact_search *self) {
  if (!self->posed) {
    mps_code code = mps_puzzle_pose(&self->puzzle, self->base.instance, self->chosen, &self->question);
    if (code != MPS_DONE) return code;
    self->posed = true;
  }
  if (self->puzzle.slack < 0) {
    self->base.verdict = MPS_IMPOSSIBLE;
  } else if (self->question.method == MPS_NARROW && !self->narrowing) {
    self->narrowing = mps_narrowing_new(&self->base.memory, &self->puzzle);
    if (!self->narrowing) return MPS_NOMEM;
  }
  return MPS_DONE;
}

static mps_code run_stages(exact_search *self) {
  mps_puzzle *puzzle = &self->puzzle;
  puzzle->walk.depth = 0;
  mps_outcome outcome = self->narrowing ? mps_narrowing_run(self->narrowing) : mps_puzzle_sweep(puzzle);
  if (outcome == MPS_EXHAUSTED) self->base.verdict = MPS_IMPOSSIBLE;
  if (outcome == MPS_FOUND && puzzle->relaxed && puzzle->contiguous) {
    outcome = mps_puzzle_stack(puzzle);
    if (outcome == MPS_EXHAUSTED) begin_again(self, self->chosen, false);
  }
  return outcome == MPS_FOUND ? complete(self) : MPS_DONE;
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)stop;
  exact_search *self = (exact_search *)search;
  int64_t steps = self->puzzle.walk.steps = effort * STEPS_A_UNIT;
  self->seating_steps = 0;
  mps_code code = prepare(self);
  if (code == MPS_DONE && search->verdict == MPS_OPEN) code = run_stages(self);
  search->spent +=
      mps_max(1, mps_divide_up(steps - self->puzzle.walk.steps + self->seating_steps, STEPS_A_UNIT));
  return code;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  mps_schedule_copy(schedule, &((exact_search *)search)->schedule);
}

static const mps_search_class CLASS = {.step = step, .extract = extract};

mps_search *mps_exact_new(const mps_instance *instance, mps_exact_question question) {
  assert(instance->count <= MPS_EXACT_MAX_TASKS);
  exact_search *self = mps_search_new(sizeof *self, &CLASS, instance);
  if (!self) return NULL;
  question.machines = mps_min(question.machines, instance->total_size);
  question.makespan = mps_min(question.makespan, instance->total_duration);
  self->question = question;
  self->puzzle.relaxed = question.method == MPS_SWEEP;
  if (question.machines < instance->max_size || question.makespan < instance->max_duration)
    self->base.verdict = MPS_IMPOSSIBLE;
  else if (mps_product(question.machines, question.makespan) == MPS_UNLIMITED ||
           (question.method == MPS_NARROW && question.makespan > MPS_NARROW_MAX_MAKESPAN))
    self->base.verdict = MPS_GAVE_UP;
  else
    self->chosen = first_choice(self);
  return &self->base;
}

bool mps_exact_is(const mps_search *search) { return search->class == &CLASS; }

mps_code mps_exact_split(mps_search *search, mps_search **part) {
  exact_search *self = (exact_search *)search;
  *part = NULL;
  if (search->verdict != MPS_OPEN || !mps_walk_divisible(&self->puzzle.walk)) return MPS_DONE;
  exact_search *other = mps_search_new(sizeof *other, &CLASS, search->instance);
  if (!other) return MPS_NOMEM;
  other->base.value = search->value;
  other->question = self->question;
  other->chosen = self->chosen;
  other->posed = self->posed;
  other->puzzle = self->puzzle;
  mps_walk_divide(&self->puzzle.walk, &other->puzzle.walk);
  *part = &other->base;
  return MPS_DONE;
}

double mps_exact_remaining(const mps_search *search) {
  return search->verdict == MPS_OPEN ? mps_walk_remaining(&((const exact_search *)search)->puzzle.walk) : 0;
}
