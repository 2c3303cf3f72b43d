/* Tightens a question before the search. Tasks that lie side by side, or one after another, add up to a
 * subset sum. So a side of the box shrinks to the greatest such sum, and a task grows until it meets the
 * greatest sum of the others that fits beside it. The same sets of tasks fit along the side as before. */
#include "core/exact/puzzle.h"

#include <stdlib.h>

#include "core/space/sums.h"
#include "core/util/arithmetic.h"

enum { MOST_SUMS = 2048, STEPS_A_SUM = 8, STEPS_A_LIST = 2500 };

/* The pieces' lengths along one side of the box. */
typedef struct {
  int64_t length[MPS_EXACT_MAX_TASKS], side;
  uint32_t count;
  int64_t sums[MOST_SUMS];
  size_t found;
  int64_t steps;
} axis;

/* Lists the sums of the lengths other than `except`. */
static mps_code list_sums(axis *self, int64_t except) {
  int64_t others[MPS_EXACT_MAX_TASKS];
  uint32_t count = 0;
  for (uint32_t i = 0; i < self->count; i++)
    if (self->length[i] != except) others[count++] = self->length[i];
  self->found = 0;
  if (count == 0) return MPS_DONE;
  mps_code code = mps_sums_list(others, count, self->side - except, self->sums, MOST_SUMS, &self->found);
  self->steps += STEPS_A_LIST + STEPS_A_SUM * (int64_t)self->found;
  return code;
}

/* Grows all the pieces of one length alike, so that equal pieces stay equal. */
static mps_code grow(axis *self, int64_t length) {
  mps_code code = list_sums(self, length);
  if (code != MPS_DONE) return code;
  int64_t growth = MPS_UNLIMITED, copies = 0;
  for (uint32_t i = 0; i < self->count; i++) {
    if (self->length[i] != length || ++copies * length > self->side) continue;
    int64_t room = self->side - copies * length;
    while (self->found > 0 && self->sums[self->found - 1] > room) self->found--;
    growth = mps_min(growth, (room - (self->found ? self->sums[self->found - 1] : 0)) / copies);
  }
  for (uint32_t i = 0; i < self->count; i++)
    if (self->length[i] == length) self->length[i] += growth;
  return MPS_DONE;
}

static int64_t longest_below(const axis *self, int64_t limit) {
  int64_t longest = 0;
  for (uint32_t i = 0; i < self->count; i++)
    if (self->length[i] < limit) longest = mps_max(longest, self->length[i]);
  return longest;
}

/* Every length is at most the side. With too many sums to list, the axis stays as it is. */
static mps_code tighten(axis *self) {
  mps_code code = list_sums(self, 0);
  if (code == MPS_DONE) self->side = self->sums[self->found - 1];
  for (int64_t length = self->side; code == MPS_DONE && (length = longest_below(self, length)) > 0;)
    code = grow(self, length);
  return code == MPS_CUT ? MPS_DONE : code;
}

static int compare_pieces(const void *left, const void *right) {
  const mps_piece *a = left, *b = right;
  if (a->duration != b->duration) return a->duration > b->duration ? -1 : 1;
  if (a->size != b->size) return a->size > b->size ? -1 : 1;
  return a->task < b->task ? -1 : a->task > b->task;
}

static void arrange(mps_puzzle *puzzle) {
  qsort(puzzle->pieces, puzzle->count, sizeof *puzzle->pieces, compare_pieces);
  puzzle->twins = 0;
  puzzle->slack = puzzle->machines * puzzle->makespan;
  for (uint32_t i = 0; i < puzzle->count && puzzle->slack >= 0; i++) {
    const mps_piece *piece = &puzzle->pieces[i];
    puzzle->slack -= piece->size * piece->duration;
    if (i > 0 && piece->size == piece[-1].size && piece->duration == piece[-1].duration)
      puzzle->twins |= mps_set_of(i);
  }
}

mps_code mps_puzzle_pose(mps_puzzle *puzzle, const mps_instance *instance, mps_set tasks,
                         const mps_exact_question *question) {
  puzzle->slack = -1;
  if (instance->max_size > question->machines || instance->max_duration > question->makespan) return MPS_DONE;
  axis sizes = {.side = question->machines}, durations = {.side = question->makespan};
  uint32_t count = 0;
  for (; tasks; tasks &= tasks - 1, count++) {
    uint32_t task = puzzle->pieces[count].task = mps_set_lowest(tasks);
    sizes.length[count] = instance->size[task];
    durations.length[count] = instance->duration[task];
  }
  puzzle->count = sizes.count = durations.count = count;
  if (tighten(&sizes) != MPS_DONE || tighten(&durations) != MPS_DONE) return MPS_NOMEM;
  for (uint32_t i = 0; i < count; i++) {
    puzzle->pieces[i].size = sizes.length[i];
    puzzle->pieces[i].duration = durations.length[i];
  }
  puzzle->machines = sizes.side;
  puzzle->makespan = durations.side;
  puzzle->contiguous = question->contiguous;
  puzzle->walk.steps -= sizes.steps + durations.steps;
  arrange(puzzle);
  return MPS_DONE;
}
