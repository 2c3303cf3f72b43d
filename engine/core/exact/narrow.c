/* Chooses the starts of the large pieces first, and roughly before exactly, after Huang and Korf.
 *
 * Each piece has a window of starts. Wherever in it the piece starts, it runs from the window's last start to
 * its earliest end: that is its core. Cores take machines from the timetable, which narrows other windows,
 * whose cores then grow. A branch ends when a window is empty or too much area must stay idle. */
#include "core/exact/shapes.h"

enum { LEVELS_A_PIECE = 8, LOOKS = 6, STEPS_A_BRANCH = 370, STEPS_A_START = 15 };

typedef struct {
  uint8_t early, late;
} window;

typedef struct {
  window of[MPS_EXACT_MAX_TASKS];
  mps_set vague, loose; /* the shapes with no core, and those with a core but more than one start */
} windows;

typedef struct {
  windows windows;
  mps_timetable timetable;
} level;

struct mps_narrowing {
  mps_puzzle *puzzle;
  mps_grades grades;
  mps_outline shapes[MPS_EXACT_MAX_TASKS];
  mps_set twins;
  mps_times before[MPS_NARROW_MAX_MAKESPAN + 1]; /* mps_times_before, as a table */
  mps_times blocked[MPS_EXACT_MAX_TASKS + 1];    /* from the latest survey */
  level levels[];
};

/* The shape to branch on: the one with the most area outside its core. */
typedef struct {
  uint32_t shape;
  int64_t area;
  mps_times starts;
} choice;

typedef enum { STEADY, NARROWED, FAILED } change;

/* Those of a shape's starts from `early` to `late` that keep it in order with its twins. */
static mps_times starts_within(const mps_narrowing *self, const windows *all, uint32_t i, int early,
                               int late) {
  if (self->twins >> i & 1 && early < all->of[i - 1].early) early = all->of[i - 1].early;
  if (self->twins >> i & 2 && late > all->of[i + 1].late) late = all->of[i + 1].late;
  return self->shapes[i].starts & self->before[late + 1] & ~self->before[early];
}

/* The starts at which a vague shape fits. */
static mps_times vague_starts(const mps_narrowing *self, const windows *all, uint32_t i) {
  const mps_outline *own = &self->shapes[i];
  return starts_within(self, all, i, 0, all->of[i].late) &
         ~mps_times_reaching(self->blocked[own->grade], own->duration);
}

/* The times outside its core at which a loose shape might run, but does not fit. */
static mps_times clashes(const mps_narrowing *self, const windows *all, uint32_t i) {
  const mps_times *before = self->before, *after = before + self->shapes[i].duration;
  window own = all->of[i];
  return (before[own.early] ^ before[own.late] ^ after[own.early] ^ after[own.late]) &
         self->blocked[self->shapes[i].grade];
}

/* The starts of a loose shape that avoid its clashes. A window with a core spans at most 64 times. */
static mps_times loose_starts(const mps_narrowing *self, const windows *all, uint32_t i, mps_times clash) {
  int early = all->of[i].early;
  uint64_t last = (uint64_t)1 << (all->of[i].late - early);
  uint64_t ahead = (uint64_t)(clash >> early) & (last - 1);
  uint64_t behind = (uint64_t)(clash >> (early + self->shapes[i].duration));
  return starts_within(self, all, i, early + (int)mps_set_highest(2 * ahead + 1),
                       early + (int)mps_set_lowest(behind | last));
}

/* Gives a shape a narrower window, which has a core that fits. False if too much area must then stay idle. */
static bool confine(mps_narrowing *self, level *here, uint32_t i, int early, int late) {
  const mps_outline *own = &self->shapes[i];
  windows *all = &here->windows;
  mps_set bit = mps_set_of(i);
  int from = late;
  if (all->loose & bit) {
    mps_timetable_take(&here->timetable, &self->grades, own->grade, late, all->of[i].late);
    from = all->of[i].early + own->duration;
  }
  mps_timetable_take(&here->timetable, &self->grades, own->grade, from, early + own->duration);
  all->of[i] = (window){(uint8_t)early, (uint8_t)late};
  all->vague &= ~bit;
  all->loose = early < late ? all->loose | bit : all->loose & ~bit;
  return mps_timetable_survey(&here->timetable, &self->grades, self->puzzle->slack, self->blocked);
}

static change narrow_loose(mps_narrowing *self, level *here) {
  change result = STEADY;
  for (mps_set rest = here->windows.loose; rest; rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    mps_times clash = clashes(self, &here->windows, i);
    if (!clash) continue;
    mps_times starts = loose_starts(self, &here->windows, i, clash);
    if (!starts || !confine(self, here, i, mps_times_first(starts), mps_times_last(starts))) return FAILED;
    result = NARROWED;
  }
  return result;
}

/* Looks at the first few vague shapes, except those that fit wherever another does. */
static change narrow_vague(mps_narrowing *self, level *here, choice *best) {
  mps_set vague = here->windows.vague, rest = vague;
  best->area = 0;
  for (int look = 0; rest && look < LOOKS; look++, rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    const mps_outline *own = &self->shapes[i];
    if (own->larger & vague) continue;
    mps_times starts = vague_starts(self, &here->windows, i);
    if (!starts) return FAILED;
    int early = mps_times_first(starts), late = mps_times_last(starts);
    if (late - early < own->duration) return confine(self, here, i, early, late) ? NARROWED : FAILED;
    if (look == 0) *best = (choice){i, own->size * own->duration, starts};
  }
  return STEADY;
}

/* Narrows the windows until none changes, and chooses a shape if any is left. False at a dead end. */
static bool settle(mps_narrowing *self, level *here, choice *best) {
  const windows *all = &here->windows;
  for (change result = NARROWED; result != STEADY;) {
    result = narrow_loose(self, here);
    if (result == STEADY) result = narrow_vague(self, here, best);
    if (result == FAILED) return false;
  }
  for (mps_set rest = all->loose; rest; rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    int64_t area = self->shapes[i].size * (all->of[i].late - all->of[i].early);
    if (area > best->area) best->shape = i, best->area = area;
  }
  if (all->loose >> best->shape & 1) best->starts = loose_starts(self, all, best->shape, 0);
  return true;
}

/* Divides each run of the starts evenly: a loose window in halves, a vague one into windows with a core. */
static uint32_t divide(const mps_narrowing *self, const windows *all, choice best, window *out) {
  window own = all->of[best.shape];
  int width = all->loose >> best.shape & 1 ? (own.late - own.early) / 2 + 1
                                           : self->shapes[best.shape].duration * 2 / 3 + 1;
  uint32_t count = 0;
  for (mps_times starts = best.starts; starts;) {
    int early = mps_times_first(starts), run = mps_times_first(~starts & ~self->before[early]) - early;
    int next = early + (run <= width ? run : (run - 1) / ((run - 1) / width + 1) + 1);
    out[count++] = (window){(uint8_t)early, (uint8_t)(next - 1)};
    starts &= ~self->before[next];
  }
  return count;
}

static mps_outcome finish(const mps_narrowing *self, const windows *all) {
  mps_puzzle *puzzle = self->puzzle;
  for (uint32_t i = 0; i < puzzle->count; i++) puzzle->pieces[self->shapes[i].piece].start = all->of[i].early;
  return puzzle->contiguous ? mps_puzzle_stack(puzzle) : MPS_FOUND;
}

static bool cores_jam(const mps_narrowing *self, const windows *all) {
  mps_piece cores[MPS_EXACT_MAX_TASKS];
  uint32_t count = 0;
  for (mps_set rest = mps_set_below(self->puzzle->count) & ~all->vague; rest; rest &= rest - 1) {
    const mps_outline *own = &self->shapes[mps_set_lowest(rest)];
    window at = all->of[mps_set_lowest(rest)];
    cores[count++] = (mps_piece){own->size, at.early + own->duration - at.late, .start = at.late};
  }
  return mps_puzzle_jams(self->puzzle, cores, count);
}

static mps_outcome visit(mps_narrowing *self, level *here) {
  choice best = {0};
  if (!settle(self, here, &best)) return MPS_EXHAUSTED;
  if (best.area == 0) return finish(self, &here->windows);
  window branches[MPS_NARROW_MAX_MAKESPAN];
  uint32_t count = divide(self, &here->windows, best, branches);
  mps_walk *walk = &self->puzzle->walk;
  if (mps_walk_pauses(walk, STEPS_A_BRANCH * count)) return MPS_PAUSED;
  for (uint32_t branch = mps_walk_enter(walk, count); branch < count; branch = mps_walk_next(walk)) {
    level *next = here + 1;
    next->windows = here->windows;
    mps_timetable_copy(&next->timetable, &here->timetable, &self->grades, self->puzzle->makespan);
    if (!confine(self, next, best.shape, branches[branch].early, branches[branch].late)) continue;
    mps_outcome outcome = visit(self, next);
    if (outcome != MPS_EXHAUSTED) return outcome;
    if (self->puzzle->jammed && cores_jam(self, &here->windows)) return mps_walk_leave(walk);
  }
  return MPS_EXHAUSTED;
}

mps_outcome mps_narrowing_run(mps_narrowing *self) {
  const mps_puzzle *puzzle = self->puzzle;
  level *root = self->levels;
  mps_timetable_clear(&root->timetable, &self->grades, puzzle);
  root->windows = (windows){.vague = mps_set_below(puzzle->count)};
  for (uint32_t i = 0; i < puzzle->count; i++)
    root->windows.of[i].late = (uint8_t)(puzzle->makespan - self->shapes[i].duration);
  if (!mps_timetable_survey(&root->timetable, &self->grades, puzzle->slack, self->blocked))
    return MPS_EXHAUSTED;
  return visit(self, root);
}

mps_narrowing *mps_narrowing_new(mps_arena *memory, mps_puzzle *puzzle) {
  mps_narrowing *self = mps_arena_take_raw(
      memory, 1, sizeof *self + ((size_t)LEVELS_A_PIECE * puzzle->count + 1) * sizeof(level));
  if (!self) return NULL;
  self->puzzle = puzzle;
  for (int t = 0; t <= MPS_NARROW_MAX_MAKESPAN; t++) self->before[t] = mps_times_before(t);
  mps_grades_list(&self->grades, puzzle);
  self->twins = mps_shapes_list(self->shapes, puzzle, &self->grades);
  puzzle->walk.steps -= STEPS_A_START * puzzle->makespan * puzzle->count;
  return self;
}
