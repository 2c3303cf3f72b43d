/* An order as policies see it. Its schedule and its cost are worked out only when they are asked for. */
#ifndef MPS_VIEW_H
#define MPS_VIEW_H

#include "core/decode/decoder.h"
#include "core/model/objective.h"

/* A zeroed view knows nothing. Its owner frees the arena of its schedule. */
typedef struct {
  uint32_t *order; /* borrowed; it has the places that the decoder reads */
  uint64_t seed;
  bool scheduled, priced; /* whether the next two are known */
  mps_schedule schedule;  /* in the decoder's box; a task that was not placed starts at -1 */
  double cost;            /* with no top to the box */
} mps_view;

/* What a search shows its policies. */
typedef struct {
  mps_view *view; /* of its current order */
  bool watched;   /* a policy has looked, so schedules are worth keeping as they are decoded */
} mps_sight;

/* For a view whose order or box has changed. */
static inline void mps_view_forget(mps_view *view) { view->scheduled = view->priced = false; }

/* Takes the schedule from a decoder whose last decode was of the view's order. */
mps_code mps_view_take(mps_view *view, mps_decoder *decoder);

/* Takes what is known of another view, whose order has tasks of the same types in the same places. */
mps_code mps_view_match(mps_view *view, const mps_view *twin, const mps_decoder *decoder);

/* These two decode if they must, and no stop cuts them short. */
mps_code mps_view_schedule(mps_view *view, mps_decoder *decoder);
mps_code mps_view_price(mps_view *view, mps_decoder *decoder, const mps_objective *objective);

#endif
