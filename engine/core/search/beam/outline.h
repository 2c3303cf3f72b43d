/* The small steps on a partial packing's skyline that both making a move and guessing at one need. */
#ifndef MPS_BEAM_OUTLINE_H
#define MPS_BEAM_OUTLINE_H

#include "core/search/beam/partial.h"
#include "core/util/arithmetic.h"

/* Shares of the waste that the shape of a skyline suggests. */
#define MPS_STEP_SHARE 0.5F
#define MPS_ROOM_SHARE 0.7F

static inline int mps_outline_lowest(const mps_segment *outline, int segments) {
  int lowest = 1;
  for (int i = 2; i <= segments; i++) lowest = outline[i].y < outline[lowest].y ? i : lowest;
  return lowest;
}

/* Sets a segment's height and joins it to level neighbours. Returns the new number of segments. */
static inline int mps_outline_lift(mps_segment *outline, int segments, int i, int64_t y) {
  int joins_left = outline[i - 1].y == y, removed = joins_left + (outline[i + 1].y == y);
  outline[i].y = y;
  for (int k = i + !joins_left; removed && k + removed <= segments + 1; k++)
    outline[k] = outline[k + removed];
  return segments - removed;
}

/* How far a length is above the nearest that the tasks add up to. */
static inline float mps_ruler_loss(const mps_ruler *ruler, const uint64_t *bits, int64_t length) {
  if (length >= ruler->reach) return 0;
  int64_t bit = length >> ruler->shift, word = bit / 64, loss = 0;
  uint64_t below = bits[word] << (63 - bit % 64);
  if (!below) {
    for (loss = bit % 64 + 1; !bits[--word];) loss += 64;
    below = bits[word];
  }
  return (float)((loss + __builtin_clzll(below)) << ruler->shift);
}

/* The machines that must idle in a gap of this width. */
static inline float mps_width_loss(const mps_strip *strip, const mps_partial *self, int64_t width) {
  return width < strip->size[self->narrowest] ? (float)width
                                              : mps_ruler_loss(&strip->widths, self->widths, width);
}

/* The time that must idle between this height and the ceiling. */
static inline float mps_room_loss(const mps_strip *strip, const mps_partial *self, int64_t y) {
  return self->near_top ? MPS_ROOM_SHARE * mps_ruler_loss(&strip->rooms, self->rooms, self->ceiling - y) : 0;
}

/* A low step can be levelled by wasting the lower side; a high one must be matched by tasks. */
static inline float mps_step_cost(const mps_strip *strip, int64_t rise, int64_t left_width,
                                  int64_t right_width) {
  float levelled =
      MPS_STEP_SHARE * (rise > 0 ? (float)rise * (float)left_width : (float)-rise * (float)right_width);
  return levelled < strip->step_cost ? levelled : strip->step_cost;
}

#endif
