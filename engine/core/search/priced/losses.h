/* The waste that a skyline's shape suggests, as both judging a packing and guessing at a move need it. */
#ifndef MPS_LOSSES_H
#define MPS_LOSSES_H

#include "core/search/priced/partial.h"
#include "core/space/sums.h"

/* How far a length is above the nearest that the tasks add up to. */
static inline float mps_ruler_loss(const mps_ruler *ruler, const uint64_t *bits, int64_t length) {
  return length < ruler->reach ? (float)(mps_sums_shortfall(bits, length >> ruler->shift) << ruler->shift)
                               : 0;
}

/* The machines that must idle in a gap of this width. */
static inline float mps_width_loss(const mps_strip *strip, const mps_partial *self, int64_t width) {
  return width < strip->menu.size[self->narrowest] ? (float)width
                                                   : mps_ruler_loss(&strip->widths, self->widths, width);
}

/* The time that must idle between this height and the ceiling. */
static inline float mps_room_loss(const mps_strip *strip, const mps_partial *self, int64_t y) {
  return self->near_top
             ? strip->weights.room_share * mps_ruler_loss(&strip->rooms, self->rooms, self->ceiling - y)
             : 0;
}

/* A low step can be levelled by wasting the lower side; a high one must be matched by tasks. */
static inline float mps_step_cost(const mps_strip *strip, int64_t rise, int64_t left_width,
                                  int64_t right_width) {
  float levelled = strip->weights.step_share *
                   (rise > 0 ? (float)rise * (float)left_width : (float)-rise * (float)right_width);
  return levelled < strip->step_cost ? levelled : strip->step_cost;
}

#endif
