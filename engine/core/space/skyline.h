/* A skyline is the upper edge of the filled part of a box. All that lies under it is tasks or waste.
 *
 * It is an array of `count` segments, numbered from 1, between the box's two walls at 0 and count + 1. The
 * array is its user's, and so is the count: a beam search keeps both inside a state, and a decoder keeps the
 * count in a register. */
#ifndef MPS_SKYLINE_H
#define MPS_SKYLINE_H

#include <stdbool.h>

#include "core/util/arithmetic.h"

/* It reaches from machine x to the next segment's x, at time y. Neighbours differ in y, walls apart. */
typedef struct {
  int64_t x, y;
} mps_segment;

/* A segment as a task sees it. `left` and `right` are how far its neighbours rise above it. */
typedef struct {
  int64_t x, y, width, left, right;
} mps_gap;

/* Empties a box whose walls end at `top`, and returns the count of segments. */
static inline int mps_skyline_clear(mps_segment *skyline, int64_t machines, int64_t top) {
  skyline[0] = (mps_segment){0, top};
  skyline[1] = (mps_segment){0, 0};
  skyline[2] = (mps_segment){machines, top};
  return 1;
}

/* It is 0 for the left wall, and must not be asked of the right one. */
static inline int64_t mps_segment_width(const mps_segment *segment) { return segment[1].x - segment->x; }

/* The height of the lower neighbour. */
static inline int64_t mps_segment_rim(const mps_segment *segment) {
  return mps_min(segment[-1].y, segment[1].y);
}

static inline bool mps_segment_is_valley(const mps_segment *segment) {
  return segment->y < mps_segment_rim(segment);
}

static inline mps_gap mps_segment_gap(const mps_segment *segment) {
  int64_t y = segment->y;
  return (mps_gap){segment->x, y, mps_segment_width(segment), segment[-1].y - y, segment[1].y - y};
}

/* The first machine of a task at one end of a gap. */
static inline int64_t mps_gap_first(mps_gap gap, int64_t size, bool at_left) {
  return at_left ? gap.x : gap.x + gap.width - size;
}

/* The lowest segment, and the first of equals. */
static inline int mps_skyline_lowest(const mps_segment *skyline, int count) {
  int lowest = 1;
  int64_t y = skyline[1].y;
  for (int i = 2; i <= count; i++) {
    lowest = skyline[i].y < y ? i : lowest;
    y = mps_min(y, skyline[i].y);
  }
  return lowest;
}

/* Raises the whole of segment i to `y`, and returns the new count. */
MPS_INLINE int mps_skyline_lift(mps_segment *skyline, int count, int i, int64_t y) {
  assert(i >= 1 && i <= count && y > skyline[i].y && y <= skyline[0].y);
  int joins_left = i > 1 && skyline[i - 1].y == y,
      removed = joins_left + (i < count && skyline[i + 1].y == y);
  skyline[i].y = y;
  for (mps_segment *s = skyline + i + !joins_left; removed && s + removed <= skyline + count + 1; s++)
    *s = s[removed];
  return count - removed;
}

/* Raises `width` machines at one end of segment i to `y`, and returns the new count. That is at most one
 * more, for which the array must have room. */
MPS_INLINE int mps_skyline_raise(mps_segment *skyline, int count, int i, int64_t width, int64_t y,
                                 bool at_left) {
  mps_segment *gap = skyline + i;
  if (width == mps_segment_width(gap)) return mps_skyline_lift(skyline, count, i, y);
  assert(i >= 1 && i <= count && width > 0 && width < mps_segment_width(gap) && y > gap->y &&
         y <= skyline->y);
  if (at_left ? i > 1 && gap[-1].y == y : i < count && gap[1].y == y) {
    gap[!at_left].x += at_left ? width : -width;
    return count;
  }
  mps_segment carried = at_left ? (mps_segment){gap->x + width, gap->y} : (mps_segment){gap[1].x - width, y};
  if (at_left) gap->y = y;
  /* A plain shift would be compiled as a call to memmove, which costs more than these few moves. */
  for (mps_segment *s = gap + 1; s <= skyline + count + 1; s++) {
    mps_segment next = *s;
    *s = carried;
    carried = next;
  }
  skyline[count + 2] = carried;
  return count + 1;
}

#endif
