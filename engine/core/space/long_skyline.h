/* The skyline of skyline.h for thousands of segments, as a linked list with a heap. It gives the same gaps,
 * and finds the lowest in logarithmic time.
 *
 * Neither form can stand in for the other. With this one, a decode of 30 to 130 tasks takes 1.2 to 1.35 times
 * as long. With the array, a decode of 100,000 tasks in ten rows takes 14 times as long. */
#ifndef MPS_LONG_SKYLINE_H
#define MPS_LONG_SKYLINE_H

#include "core/space/skyline.h"
#include "core/util/arena.h"

/* A segment that was merged into another has no width. */
typedef struct {
  int64_t x, y, width;
  uint32_t left, right;
} mps_linked_segment;

/* Segment 0 stands for both walls. */
typedef struct {
  mps_linked_segment *segment;
  uint32_t *heap; /* by (y, x) */
  uint32_t segments, heaped;
} mps_long_skyline;

/* Makes room for `cuts` raises of part of a segment. False when out of memory. */
bool mps_long_skyline_init(mps_long_skyline *skyline, mps_arena *memory, uint32_t cuts);

void mps_long_skyline_clear(mps_long_skyline *skyline, int64_t machines, int64_t top);

/* The lowest gap, and the first of equals. */
static inline mps_gap mps_long_skyline_lowest(const mps_long_skyline *skyline) {
  const mps_linked_segment *all = skyline->segment, *low = all + skyline->heap[0];
  return (mps_gap){low->x, low->y, low->width, all[low->left].y - low->y, all[low->right].y - low->y};
}

/* Raises `width` machines at one end of the lowest gap to `y`. */
void mps_long_skyline_raise(mps_long_skyline *skyline, int64_t width, int64_t y, bool at_left);

#endif
