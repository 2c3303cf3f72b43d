#include "core/exact/shapes.h"

#include "core/util/arithmetic.h"

/* Whether a piece can be `gap` away from an end of the box: only pieces no longer than that fit between. */
static bool fillable(const mps_puzzle *puzzle, uint32_t i, int64_t gap) {
  int64_t idle = puzzle->pieces[i].size * gap;
  for (uint32_t j = puzzle->count; j-- > 0 && puzzle->pieces[j].duration <= gap && idle > puzzle->slack;)
    if (j != i) idle -= mps_min(puzzle->pieces[j].size, puzzle->pieces[i].size) * puzzle->pieces[j].duration;
  return idle <= puzzle->slack;
}

/* In a schedule pushed towards time 0, each start is a sum of other durations. */
static mps_times list_starts(const mps_puzzle *puzzle, uint32_t i) {
  int last = (int)(puzzle->makespan - puzzle->pieces[i].duration);
  mps_times sums = 1, starts = 0;
  for (uint32_t j = 0; j < puzzle->count; j++)
    if (j != i) sums |= sums << puzzle->pieces[j].duration;
  for (int t = 0; t <= last; t++)
    if (sums >> t & 1 && fillable(puzzle, i, t) && fillable(puzzle, i, last - t)) starts |= (mps_times)1 << t;
  return starts;
}

static int64_t area(const mps_outline *shape) { return shape->size * shape->duration; }

mps_set mps_shapes_list(mps_outline *shapes, const mps_puzzle *puzzle, const mps_grades *grades) {
  mps_set twins = 0;
  for (uint32_t i = 0; i < puzzle->count; i++) {
    const mps_piece *piece = &puzzle->pieces[i];
    mps_outline own = {.starts = list_starts(puzzle, i),
                       .size = piece->size,
                       .duration = (int)piece->duration,
                       .grade = mps_grade_of(grades, piece->size),
                       .piece = i};
    uint32_t j = i;
    for (; j > 0 && area(&shapes[j - 1]) < area(&own); j--) shapes[j] = shapes[j - 1];
    shapes[j] = own;
  }
  for (uint32_t i = 1; i < puzzle->count; i++) {
    mps_outline *own = &shapes[i];
    for (uint32_t j = 0; j < i; j++)
      if (shapes[j].size >= own->size && shapes[j].duration >= own->duration) own->larger |= mps_set_of(j);
    if (own[-1].size == own->size && own[-1].duration == own->duration) twins |= mps_set_of(i);
  }
  /* Of a schedule and its reverse in time, one starts shape 0 in the first half of its range. */
  shapes[0].starts &= mps_times_before((int)(puzzle->makespan - shapes[0].duration) / 2 + 1);
  return twins;
}
