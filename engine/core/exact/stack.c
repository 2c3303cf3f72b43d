/* Gives neighbouring machines to pieces whose starts are fixed.
 *
 * The starts and ends cut time into periods, and each period is filled from machine 0 up to its level. Any
 * answer can be pushed down until each piece rests on machine 0 or on another piece. So in a valley of the
 * levels, either some piece is the earliest to lie on the floor, or the valley stays idle up to its lower
 * rim. */
#include "core/exact/puzzle.h"
#include "core/util/arithmetic.h"

enum { MOST_PERIODS = 2 * MPS_EXACT_MAX_TASKS, STEPS_A_PERIOD = 12, STEPS_A_TRIAL = 200000 };

typedef struct {
  mps_puzzle *puzzle;
  uint32_t periods;
  uint8_t from[MPS_EXACT_MAX_TASKS], to[MPS_EXACT_MAX_TASKS]; /* a piece's periods; `to` is not one of them */
  mps_set begun[MOST_PERIODS + 1], ended[MOST_PERIODS + 1];   /* the pieces with from < p, and with to <= p */
  int64_t level[MOST_PERIODS];
  int64_t spare[MOST_PERIODS]; /* machines above the level that will stay idle */
} stack;

typedef struct {
  uint32_t from, to;
  int64_t floor, rim_before, rim; /* `rim` is the lower of the two */
  uint8_t choices[MPS_EXACT_MAX_TASKS];
  uint32_t count, branches; /* one more branch than choices if it may stay idle */
} valley;

static void leave_idle(stack *self, uint32_t from, uint32_t to, int64_t machines) {
  for (uint32_t p = from; p < to; p++) {
    self->level[p] += machines;
    self->spare[p] -= machines;
  }
}

static void occupy(stack *self, uint32_t piece, int64_t machines) {
  for (uint32_t p = self->from[piece]; p < self->to[piece]; p++) self->level[p] += machines;
}

/* How much stays idle between the valley's beginning and a piece that is the earliest on its floor. */
static int64_t idle_before(const stack *self, const valley *low, uint32_t piece) {
  return mps_min(low->rim_before - low->floor, self->puzzle->pieces[piece].size);
}

static bool supported(const stack *self, mps_set left, uint32_t piece, int64_t floor) {
  for (mps_set below = self->begun[self->to[piece]] & ~self->ended[self->from[piece]] & ~left; below;
       below &= below - 1) {
    const mps_piece *other = &self->puzzle->pieces[mps_set_lowest(below)];
    if (other->first + other->size == floor) return true;
  }
  return floor == 0;
}

static void list_choices(const stack *self, mps_set left, valley *low) {
  int64_t spare = MPS_UNLIMITED;
  low->count = 0;
  for (uint32_t p = low->from; p < low->to && spare > 0; p++) {
    mps_set here = left & self->begun[p + 1] & ~self->begun[p] & self->ended[low->to];
    for (mps_set rest = here & ~(self->puzzle->twins & here << 1); rest; rest &= rest - 1) {
      uint32_t piece = mps_set_lowest(rest);
      if (idle_before(self, low, piece) <= spare && supported(self, left, piece, low->floor))
        low->choices[low->count++] = (uint8_t)piece;
    }
    spare = mps_min(spare, self->spare[p]);
  }
  low->branches = low->count + (low->rim - low->floor <= spare);
}

/* The valley with the fewest branches. There is one, as a piece is left and there is room for it. */
static valley tightest_valley(const stack *self, mps_set left) {
  valley best = {.branches = UINT32_MAX}, low;
  int64_t top = self->puzzle->machines;
  for (low.from = 0; low.from < self->periods && best.branches > 0; low.from = low.to) {
    low.floor = self->level[low.from];
    for (low.to = low.from + 1; low.to < self->periods && self->level[low.to] == low.floor;) low.to++;
    low.rim_before = low.from > 0 ? self->level[low.from - 1] : top;
    low.rim = mps_min(low.rim_before, low.to < self->periods ? self->level[low.to] : top);
    if (low.rim <= low.floor) continue;
    list_choices(self, left, &low);
    if (low.branches < best.branches) best = low;
  }
  return best;
}

static mps_outcome visit(stack *self, mps_set left);

static mps_outcome lay(stack *self, mps_set left, const valley *low, uint32_t i) {
  mps_piece *piece = &self->puzzle->pieces[i];
  int64_t idle = idle_before(self, low, i);
  piece->first = low->floor;
  leave_idle(self, low->from, self->from[i], idle);
  occupy(self, i, piece->size);
  mps_outcome outcome = visit(self, left ^ mps_set_of(i));
  occupy(self, i, -piece->size);
  leave_idle(self, low->from, self->from[i], -idle);
  return outcome;
}

static mps_outcome abandon(stack *self, mps_set left, const valley *low) {
  leave_idle(self, low->from, low->to, low->rim - low->floor);
  mps_outcome outcome = visit(self, left);
  leave_idle(self, low->from, low->to, low->floor - low->rim);
  return outcome;
}

static mps_outcome visit(stack *self, mps_set left) {
  if (!left) return MPS_FOUND;
  mps_walk *walk = &self->puzzle->walk;
  if (mps_walk_pauses(walk, STEPS_A_PERIOD * (int64_t)self->periods)) return MPS_PAUSED;
  valley low = tightest_valley(self, left);
  for (uint32_t branch = mps_walk_enter(walk, low.branches); branch < low.branches;
       branch = mps_walk_next(walk)) {
    mps_outcome outcome =
        branch < low.count ? lay(self, left, &low, low.choices[branch]) : abandon(self, left, &low);
    if (outcome != MPS_EXHAUSTED) return outcome;
  }
  return MPS_EXHAUSTED;
}

/* Passes the next start or end, which opens period p. Returns the change in busy machines. */
static int64_t pass_moment(stack *self, uint32_t p, int64_t *time) {
  const mps_puzzle *puzzle = self->puzzle;
  int64_t now = *time, change = 0;
  *time = MPS_UNLIMITED;
  self->begun[p + 1] = self->begun[p];
  self->ended[p] = p > 0 ? self->ended[p - 1] : 0;
  for (mps_set rest = mps_set_below(puzzle->count) & ~self->ended[p]; rest; rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    const mps_piece *piece = &puzzle->pieces[i];
    int64_t end = piece->start + piece->duration;
    if (piece->start == now) {
      self->from[i] = (uint8_t)p;
      self->begun[p + 1] |= mps_set_of(i);
      change += piece->size;
    }
    if (end == now) {
      self->to[i] = (uint8_t)p;
      self->ended[p] |= mps_set_of(i);
      change -= piece->size;
    } else {
      *time = mps_min(*time, piece->start > now ? piece->start : end);
    }
  }
  return change;
}

mps_outcome mps_puzzle_stack(mps_puzzle *puzzle) {
  stack self;
  self.puzzle = puzzle;
  self.begun[0] = 0;
  int64_t time = MPS_UNLIMITED, busy = 0;
  for (uint32_t i = 0; i < puzzle->count; i++) time = mps_min(time, puzzle->pieces[i].start);
  for (self.periods = 0;; self.periods++) {
    busy += pass_moment(&self, self.periods, &time);
    if (time == MPS_UNLIMITED) break;
    self.level[self.periods] = 0;
    self.spare[self.periods] = puzzle->machines - busy;
  }
  puzzle->walk.steps -= 2 * (int64_t)self.periods * puzzle->count;
  mps_outcome outcome = visit(&self, mps_set_below(puzzle->count));
  puzzle->jammed = outcome == MPS_EXHAUSTED;
  return outcome;
}

bool mps_puzzle_jams(mps_puzzle *puzzle, const mps_piece *parts, uint32_t count) {
  mps_puzzle trial = {.count = count, .machines = puzzle->machines, .walk.steps = STEPS_A_TRIAL};
  for (uint32_t i = 0; i < count; i++) {
    trial.pieces[i] = parts[i];
    if (i > 0 && parts[i].size == parts[i - 1].size && parts[i].duration == parts[i - 1].duration)
      trial.twins |= mps_set_of(i);
  }
  puzzle->jammed = count > 0 && mps_puzzle_stack(&trial) == MPS_EXHAUSTED;
  puzzle->walk.steps -= STEPS_A_TRIAL - trial.walk.steps;
  return puzzle->jammed;
}
