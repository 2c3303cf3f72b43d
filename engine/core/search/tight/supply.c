#include "core/search/tight/supply.h"

/* A free rectangle that tasks can only cross the short way: `length` is what their sides must add up to. */
typedef mps_extent free_band;

/* Bands and tasks are taken together by rising length, so a band sees just the tasks that fit into it. */
typedef struct {
  mps_supply supply;
  int64_t offered, used; /* the work of the tasks so far, and how much of it the bands so far hold */
  int32_t longest;
} sweep;

static void sort_bands(free_band *bands, int count) {
  for (int i = 1; i < count; i++) {
    free_band band = bands[i];
    int at = i;
    for (; at > 0 && bands[at - 1].length > band.length; at--) bands[at] = bands[at - 1];
    bands[at] = band;
  }
}

static inline void take_task(sweep *self, mps_extent task) {
  if (task.length < MPS_SUPPLY_SPAN) {
    self->supply.sums |= self->supply.sums << task.length;
    self->supply.lengths |= UINT64_C(1) << task.length;
  }
  self->offered += (int64_t)task.length * task.thickness;
  self->longest = task.length;
}

static inline void take_band(sweep *self, free_band band) {
  int64_t usable = band.length - mps_supply_shortfall(&self->supply, band.length);
  int64_t held = mps_min(usable * band.thickness, self->offered - self->used);
  self->used += held;
  self->supply.waste += (int64_t)band.length * band.thickness - held;
  self->supply.strain += (float)self->used / (float)(self->offered + 1);
  self->supply.matches += self->longest == band.length;
}

/* It sorts the bands, and needs room for one more. */
static mps_supply measure(const mps_extent *tasks, const uint64_t *left, uint32_t words, free_band *bands,
                          int count) {
  sort_bands(bands, count);
  bands[count].length = INT32_MAX;
  sweep self = {.supply.sums = 1};
  const free_band *band = bands;
  for (uint32_t word = 0; word < words; word++)
    for (uint64_t bits = left[word]; bits; bits &= bits - 1) {
      mps_extent task = tasks[word * 64 + (uint32_t)__builtin_ctzll(bits)];
      while (band->length < task.length) take_band(&self, *band++);
      take_task(&self, task);
    }
  while (band < bands + count) take_band(&self, *band++);
  return self.supply;
}

mps_supply mps_supply_rows(const mps_segment *skyline, int segments, const mps_extent *tasks,
                           const uint64_t *left, uint32_t words) {
  free_band rows[MPS_SUPPLY_MOST_SEGMENTS + 1];
  /* The rows that have begun and not ended, from the ceiling down. */
  mps_segment open[MPS_SUPPLY_MOST_SEGMENTS + 1];
  open[0] = skyline[0];
  int count = 0, last = 0;
  for (int i = 1; i <= segments + 1; i++) {
    mps_segment next = skyline[i];
    for (; last > 0 && open[last].y < next.y; last--) {
      next.x = open[last].x;
      rows[count++] = (free_band){(int32_t)(skyline[i].x - next.x),
                                  (int32_t)(mps_min(open[last - 1].y, next.y) - open[last].y)};
    }
    if (open[last].y > next.y) open[++last] = next;
  }
  return measure(tasks, left, words, rows, count);
}

mps_supply mps_supply_columns(const mps_segment *skyline, int segments, const mps_extent *tasks,
                              const uint64_t *left, uint32_t words) {
  free_band columns[MPS_SUPPLY_MOST_SEGMENTS + 1];
  int count = 0;
  for (int i = 1; i <= segments; i++) {
    columns[count] =
        (free_band){(int32_t)(skyline->y - skyline[i].y), (int32_t)mps_segment_width(skyline + i)};
    count += skyline[i].y < skyline->y;
  }
  return measure(tasks, left, words, columns, count);
}
