/* Gives neighbouring machines to pieces whose starts are fixed.
 *
 * The starts and ends cut time into periods, and the machines fill from 0 up to a skyline over those periods.
 * Any answer can be pushed down until each piece rests on machine 0 or on another piece. So in a valley of
 * the skyline, either some piece is the earliest on the floor, or the valley stays idle up to its rim. */
#include <string.h>

#include "core/exact/puzzle.h"
#include "core/space/skyline.h"

enum { MOST_PERIODS = 2 * MPS_EXACT_MAX_TASKS, STEPS_A_PERIOD = 12, STEPS_A_TRIAL = 200000 };

typedef struct {
  mps_puzzle *puzzle;
  uint32_t periods;
  uint8_t from[MPS_EXACT_MAX_TASKS], to[MPS_EXACT_MAX_TASKS]; /* a piece's periods; `to` is not one of them */
  mps_set begun[MOST_PERIODS + 1], ended[MOST_PERIODS + 1];   /* the pieces with from < p, and with to <= p */
  int64_t spare[MOST_PERIODS]; /* machines above the skyline that will stay idle */
} stack;

/* Its x is a period, and its y a count of machines. */
typedef struct {
  int count;
  mps_segment segment[MOST_PERIODS + 2];
} skyline;

typedef struct {
  int segment;
  uint32_t from, to;
  int64_t floor, rim_before, rim; /* `rim` is the lower of the two */
  uint8_t choices[MPS_EXACT_MAX_TASKS];
  uint32_t count, branches; /* one more branch than choices if it may stay idle */
} valley;

static void leave_idle(stack *self, uint32_t from, uint32_t to, int64_t machines) {
  for (uint32_t p = from; p < to; p++) self->spare[p] -= machines;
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
static valley tightest_valley(const stack *self, const skyline *filled, mps_set left) {
  valley best = {.branches = UINT32_MAX}, low;
  for (low.segment = 1; low.segment <= filled->count && best.branches > 0; low.segment++) {
    const mps_segment *segment = filled->segment + low.segment;
    if (!mps_segment_is_valley(segment)) continue;
    low.from = (uint32_t)segment->x;
    low.to = (uint32_t)segment[1].x;
    low.floor = segment->y;
    low.rim_before = segment[-1].y;
    low.rim = mps_segment_rim(segment);
    list_choices(self, left, &low);
    if (low.branches < best.branches) best = low;
  }
  return best;
}

static mps_outcome visit(stack *self, const skyline *filled, mps_set left);

/* Leaves the valley's first periods idle, and lays the piece of one of its choices after them. The branch
 * after the choices leaves all of it idle. */
static mps_outcome follow(stack *self, const skyline *filled, mps_set left, const valley *low,
                          uint32_t branch) {
  bool lays = branch < low->count;
  uint32_t i = lays ? low->choices[branch] : 0, idle_to = lays ? self->from[i] : low->to;
  int64_t idle = lays ? idle_before(self, low, i) : low->rim - low->floor;
  skyline next;
  int count = filled->count, at = low->segment;
  memcpy(next.segment, filled->segment, ((size_t)count + 2) * sizeof *next.segment);
  if (idle_to > low->from)
    count = mps_skyline_raise(next.segment, count, at, idle_to - low->from, low->floor + idle, true);
  if (lays) {
    mps_piece *piece = &self->puzzle->pieces[i];
    piece->first = low->floor;
    at += next.segment[at].y != low->floor;
    count = mps_skyline_raise(next.segment, count, at, self->to[i] - idle_to, low->floor + piece->size, true);
    left ^= mps_set_of(i);
  }
  next.count = count;
  leave_idle(self, low->from, idle_to, idle);
  mps_outcome outcome = visit(self, &next, left);
  leave_idle(self, low->from, idle_to, -idle);
  return outcome;
}

static mps_outcome visit(stack *self, const skyline *filled, mps_set left) {
  if (!left) return MPS_FOUND;
  mps_walk *walk = &self->puzzle->walk;
  if (mps_walk_pauses(walk, STEPS_A_PERIOD * (int64_t)self->periods)) return MPS_PAUSED;
  valley low = tightest_valley(self, filled, left);
  for (uint32_t branch = mps_walk_enter(walk, low.branches); branch < low.branches;
       branch = mps_walk_next(walk)) {
    mps_outcome outcome = follow(self, filled, left, &low, branch);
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
    self.spare[self.periods] = puzzle->machines - busy;
  }
  puzzle->walk.steps -= 2 * (int64_t)self.periods * puzzle->count;
  skyline empty;
  empty.count = mps_skyline_clear(empty.segment, self.periods, puzzle->machines);
  mps_outcome outcome = visit(&self, &empty, mps_set_below(puzzle->count));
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
