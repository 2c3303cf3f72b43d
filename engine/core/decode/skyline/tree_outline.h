/* A skyline of any number of segments, with the lowest found in O(log n). */
#ifndef MPS_SKYLINE_TREE_OUTLINE_H
#define MPS_SKYLINE_TREE_OUTLINE_H

#include <stdbool.h>
#include <stdint.h>

/* Neighbours differ in height. A segment that was merged into another has no width. */
typedef struct {
  int64_t x, y, width;
  uint32_t left, right;
} mps_outline_segment;

/* Segment 0 stands for both sides of the box. */
typedef struct {
  mps_outline_segment *segment;
  uint32_t *heap; /* by (y, x) */
  uint32_t segments, heaped;
} mps_outline;

/* Makes room for `cuts` raises of part of a segment. False when out of memory; mps_outline_free follows. */
bool mps_outline_init(mps_outline *outline, uint32_t cuts);
void mps_outline_free(mps_outline *outline);

void mps_outline_reset(mps_outline *outline, int64_t machines, int64_t makespan);

/* The lowest segment, and the first of equals. */
static inline const mps_outline_segment *mps_outline_lowest(const mps_outline *outline) {
  return &outline->segment[outline->heap[0]];
}

/* Raises `width` machines at one end of the lowest segment to `y`, and returns the first of them. */
int64_t mps_outline_raise(mps_outline *outline, int64_t width, int64_t y, bool at_left);

#endif
