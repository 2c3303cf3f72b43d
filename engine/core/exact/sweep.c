/* Chooses the starts in order of time. Any schedule can be pushed earlier until each task starts at 0 or as
 * another ends, so only those moments are tried. At each, some set of the waiting pieces starts. */
#include "core/exact/puzzle.h"
#include "core/util/arithmetic.h"

enum { STEPS_A_NODE = 30, STEPS_A_PIECE = 3 };

typedef struct {
  int64_t time;
  int64_t idle; /* machines free now */
  int64_t
      idle_before; /* in a relaxed puzzle, machines free just before; a piece that fits them starts sooner */
  int64_t slack;   /* the area that may yet stay idle */
  mps_set waiting, running;
} moment;

static int64_t end_of(const mps_piece *piece) { return piece->start + piece->duration; }

/* What the waiting pieces can do for one machine, by the number k of them that it runs: they take at least
 * least[k], and at most most[k]. */
typedef struct {
  int64_t least[MPS_EXACT_MAX_TASKS + 1], most[MPS_EXACT_MAX_TASKS + 1];
  uint32_t waiting;
  int64_t turns; /* the waiting sizes, less the turns that the machines counted so far can offer */
  int64_t slack;
} outlook;

static void count_machines(outlook *self, int64_t machines, int64_t time_left) {
  uint32_t k = 0;
  while (k < self->waiting && self->least[k + 1] <= time_left) k++;
  self->turns -= machines * k;
  self->slack -= machines * mps_max(0, time_left - self->most[k]);
}

/* Whether the waiting pieces may yet fit. Each machine runs some of them, one after another, from the time
 * that it comes free; and no two pieces that need over half the machines overlap. */
static bool promising(const mps_puzzle *puzzle, const moment *now) {
  outlook ahead;
  ahead.least[0] = ahead.most[0] = ahead.turns = 0;
  ahead.slack = now->slack;
  int64_t time_left = puzzle->makespan - now->time, in_series = 0;
  uint32_t k = 0;
  for (mps_set down = now->waiting, up = down; down; down &= down - 1, k++) {
    const mps_piece *piece = &puzzle->pieces[mps_set_lowest(down)];
    uint32_t shortest = mps_set_highest(up);
    up ^= mps_set_of(shortest);
    ahead.most[k + 1] = ahead.most[k] + piece->duration;
    ahead.least[k + 1] = ahead.least[k] + puzzle->pieces[shortest].duration;
    ahead.turns += piece->size;
    in_series += 2 * piece->size > puzzle->machines ? piece->duration : 0;
  }
  ahead.waiting = k;
  if (in_series > time_left) return false;
  count_machines(&ahead, now->idle, time_left);
  for (mps_set rest = now->running; rest; rest &= rest - 1) {
    const mps_piece *piece = &puzzle->pieces[mps_set_lowest(rest)];
    count_machines(&ahead, piece->size, puzzle->makespan - end_of(piece));
  }
  return ahead.turns <= 0 && ahead.slack >= 0;
}

/* Whether a waiting piece fits into the idle machines for all of its duration, so that it loses nothing by
 * starting now. */
static bool leaves_a_hole(const mps_puzzle *puzzle, const moment *now, int64_t span) {
  for (mps_set rest = now->waiting; rest; rest ^= mps_set_of(mps_set_highest(rest))) {
    const mps_piece *piece = &puzzle->pieces[mps_set_highest(rest)];
    if (piece->duration > span) break;
    if (piece->size <= now->idle) return true;
  }
  return false;
}

/* Moves on to the next end of a piece. False if that cannot lead to an answer. */
static bool move_on(const mps_puzzle *puzzle, moment *now) {
  if (!now->running) return false;
  int64_t next = MPS_UNLIMITED;
  for (mps_set rest = now->running; rest; rest &= rest - 1)
    next = mps_min(next, end_of(&puzzle->pieces[mps_set_lowest(rest)]));
  now->slack -= now->idle * (next - now->time);
  if (now->slack < 0) return false;
  uint32_t longest = mps_set_lowest(now->waiting);
  /* Of a schedule and its reverse in time, one starts piece 0 in the first half of its range. */
  if ((longest == 0 ? 2 * next : next) + puzzle->pieces[longest].duration > puzzle->makespan) return false;
  if (puzzle->relaxed && leaves_a_hole(puzzle, now, next - now->time)) return false;
  now->idle_before = puzzle->relaxed ? now->idle : 0;
  now->time = next;
  for (mps_set rest = now->running; rest; rest &= rest - 1) {
    uint32_t i = mps_set_lowest(rest);
    if (end_of(&puzzle->pieces[i]) != next) continue;
    now->idle += puzzle->pieces[i].size;
    now->running ^= mps_set_of(i);
  }
  return promising(puzzle, now);
}

static bool started_jam(mps_puzzle *puzzle, const moment *now) {
  mps_piece started[MPS_EXACT_MAX_TASKS];
  uint32_t count = 0;
  for (mps_set rest = mps_set_below(puzzle->count) & ~now->waiting; rest; rest &= rest - 1)
    started[count++] = puzzle->pieces[mps_set_lowest(rest)];
  return mps_puzzle_jams(puzzle, started, count);
}

/* Starts one of the `allowed` pieces, or no more at this time. Pieces that start together are taken in order,
 * and so are twins. */
static mps_outcome visit(mps_puzzle *puzzle, const moment *now, mps_set allowed) {
  if (!now->waiting) return puzzle->relaxed ? MPS_FOUND : mps_puzzle_stack(puzzle);
  mps_walk *walk = &puzzle->walk;
  if (mps_walk_pauses(walk, STEPS_A_NODE + STEPS_A_PIECE * puzzle->count)) return MPS_PAUSED;
  uint8_t choices[MPS_EXACT_MAX_TASKS];
  uint32_t count = 0;
  for (mps_set rest = allowed & now->waiting & ~(puzzle->twins & now->waiting << 1); rest; rest &= rest - 1) {
    int64_t size = puzzle->pieces[choices[count] = (uint8_t)mps_set_lowest(rest)].size;
    count += size <= now->idle && size > now->idle_before;
  }
  moment later = *now;
  uint32_t branches = count + move_on(puzzle, &later);
  for (uint32_t branch = mps_walk_enter(walk, branches); branch < branches; branch = mps_walk_next(walk)) {
    mps_outcome outcome;
    if (branch < count) {
      uint32_t i = choices[branch];
      moment next = *now;
      puzzle->pieces[i].start = now->time;
      next.idle -= puzzle->pieces[i].size;
      next.waiting ^= mps_set_of(i);
      next.running ^= mps_set_of(i);
      outcome = visit(puzzle, &next, ~mps_set_below(i + 1));
    } else {
      outcome = visit(puzzle, &later, UINT64_MAX);
    }
    if (outcome != MPS_EXHAUSTED) return outcome;
    if (puzzle->jammed && started_jam(puzzle, now)) return mps_walk_leave(walk);
  }
  return MPS_EXHAUSTED;
}

mps_outcome mps_puzzle_sweep(mps_puzzle *puzzle) {
  moment root = {.idle = puzzle->machines, .slack = puzzle->slack, .waiting = mps_set_below(puzzle->count)};
  return promising(puzzle, &root) ? visit(puzzle, &root, UINT64_MAX) : MPS_EXHAUSTED;
}
