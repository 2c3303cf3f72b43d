/* Seats guests on any shared machines. A machine hosts a set of guests, and the question is how many machines
 * get each of the largest sets, so that every guest has as many as its size. That is an integer program with
 * a row for each guest. It is solved by branch and bound, with the dual simplex method in whole numbers: the
 * tableau is kept multiplied by the determinant of the basis, which for so few rows of 0 and 1 is small. */
#include <string.h>

#include "core/exact/timeline/seating.h"

enum { MOST_STEPS = 5000000, STEPS_A_CELL = 3, STEPS_A_SET = 15 };

/* A block whose machines the search has not fixed. */
enum { OPEN = -1 };

typedef struct {
  mps_seating *seating;
  int64_t last_step, scale;
  uint32_t rows, columns; /* a column for each block and each guest's surplus; then the values */
  uint32_t basic[MPS_COVER_MAX_GUESTS]; /* by row. The costs come after the last row. */
} program;

static int64_t *row_of(const program *self, uint32_t row) {
  return self->seating->tableau + (size_t)row * (self->columns + 1);
}

static void list_blocks(mps_seating *self) {
  bool fits[1 << MPS_COVER_MAX_GUESTS] = {true};
  const uint32_t sets = 1U << self->count;
  for (uint32_t last = 0; last < self->count; last++)
    for (uint32_t set = 1U << last; set < 2U << last; set++)
      fits[set] = fits[set ^ 1U << last] && mps_seating_shares(self, set & self->guest[last].present);
  self->blocks = 0;
  for (uint32_t set = 1; set < sets; set++) {
    bool largest = fits[set];
    for (uint32_t bit = 1; largest && bit < sets; bit *= 2) largest = set & bit || !fits[set | bit];
    if (largest) self->block[self->blocks++] = (mps_block){set, OPEN};
  }
  self->steps += STEPS_A_SET * (int64_t)sets;
}

/* The program of what the fixed blocks leave to the open ones. */
static void pose(program *self) {
  const mps_seating *seating = self->seating;
  int64_t *costs = row_of(self, self->rows);
  memset(seating->tableau, 0, (size_t)(self->rows + 1) * (self->columns + 1) * sizeof *costs);
  self->scale = 1;
  for (uint32_t i = 0; i < self->rows; i++) {
    self->basic[i] = seating->blocks + i;
    row_of(self, i)[seating->blocks + i] = 1;
    row_of(self, i)[self->columns] = -seating->guest[i].mode->size;
  }
  for (uint32_t j = 0; j < seating->blocks; j++) {
    const mps_block block = seating->block[j];
    const uint32_t column = block.machines == OPEN ? j : self->columns;
    costs[column] -= block.machines;
    for (uint32_t i = 0; i < self->rows; i++)
      if (block.guests >> i & 1) row_of(self, i)[column] += block.machines;
  }
}

static void pivot(program *self, uint32_t leaving, uint32_t entering) {
  int64_t *own = row_of(self, leaving);
  for (uint32_t j = 0; j <= self->columns; j++) own[j] = -own[j];
  for (uint32_t i = 0; i <= self->rows; i++) {
    int64_t *row = row_of(self, i);
    const int64_t factor = row[entering];
    if (i == leaving || (factor == 0 && own[entering] == self->scale)) continue;
    for (uint32_t j = 0; j <= self->columns; j++) row[j] = row[j] * own[entering] - factor * own[j];
    for (uint32_t j = 0; self->scale > 1 && j <= self->columns; j++) row[j] /= self->scale;
    self->seating->steps += STEPS_A_CELL * (int64_t)self->columns;
  }
  self->scale = own[entering];
  self->basic[leaving] = entering;
}

/* Whether the machines would do if blocks could have fractions of them. Bland's rule rules out cycles. */
static bool relaxation_fits(program *self) {
  pose(self);
  const int64_t *costs = row_of(self, self->rows);
  while (-costs[self->columns] <= self->seating->machines * self->scale) {
    uint32_t leaving = MPS_NOWHERE, entering = MPS_NOWHERE;
    for (uint32_t i = 0; i < self->rows; i++)
      if (row_of(self, i)[self->columns] < 0 &&
          (leaving == MPS_NOWHERE || self->basic[i] < self->basic[leaving]))
        leaving = i;
    if (leaving == MPS_NOWHERE) return true;
    const int64_t *row = row_of(self, leaving);
    for (uint32_t j = 0; j < self->columns; j++)
      if (row[j] < 0 && (entering == MPS_NOWHERE || costs[j] * row[entering] > costs[entering] * row[j]))
        entering = j;
    if (entering == MPS_NOWHERE) return false;
    pivot(self, leaving, entering);
  }
  return false;
}

static mps_seating_answer adopt(const program *self) {
  mps_seating *seating = self->seating;
  for (uint32_t j = 0; j < seating->blocks; j++)
    seating->block[j].machines = mps_max(seating->block[j].machines, 0);
  for (uint32_t i = 0; i < self->rows; i++)
    if (self->basic[i] < seating->blocks)
      seating->block[self->basic[i]].machines = row_of(self, i)[self->columns] / self->scale;
  return MPS_SEATED;
}

/* Goes on from a relaxation that fits. A block with a fraction gets the whole numbers on either side in turn,
 * ever further away. The relaxation's cost is convex in that number, so each side ends at the first misfit.
 */
static mps_seating_answer branch(program *self) {
  mps_seating *seating = self->seating;
  uint32_t i = 0;
  while (i < self->rows &&
         (self->basic[i] >= seating->blocks || row_of(self, i)[self->columns] % self->scale == 0))
    i++;
  if (i == self->rows) return adopt(self);
  mps_block *block = &seating->block[self->basic[i]];
  const int64_t below = row_of(self, i)[self->columns] / self->scale;
  int64_t next[] = {below + 1, below};
  for (int side = 0; next[0] >= 0 || next[1] >= 0; side = !side) {
    if (next[side] < 0) continue;
    if (seating->steps > self->last_step) return MPS_UNDECIDED;
    block->machines = next[side];
    const bool fits = relaxation_fits(self);
    const mps_seating_answer answer = fits ? branch(self) : MPS_NO_ROOM;
    if (answer != MPS_NO_ROOM) return answer;
    next[side] = fits ? next[side] + (side ? -1 : 1) : -1;
  }
  block->machines = OPEN;
  return MPS_NO_ROOM;
}

mps_seating_answer mps_seating_cover(mps_seating *seating) {
  assert(seating->count <= MPS_COVER_MAX_GUESTS && seating->tableau);
  list_blocks(seating);
  program self = {.seating = seating,
                  .last_step = seating->steps + MOST_STEPS,
                  .rows = seating->count,
                  .columns = seating->blocks + seating->count};
  return relaxation_fits(&self) ? branch(&self) : MPS_NO_ROOM;
}
