#include "core/decode/view.h"

#include <math.h>

static bool make_room(mps_view *view, uint32_t count) {
  return view->schedule.first || mps_schedule_init(&view->schedule, &view->schedule.memory, count);
}

/* A decoder that reads only the head of an order says nothing sound of the other tasks. */
static void drop_unread(mps_view *view, uint32_t places) {
  int64_t *start = view->schedule.start;
  for (uint32_t place = 0; place < places; place++)
    start[view->order[place]] = -3 - start[view->order[place]];
  for (uint32_t task = 0; task < view->schedule.count; task++)
    start[task] = start[task] < -1 ? -3 - start[task] : -1;
}

mps_code mps_view_take(mps_view *view, mps_decoder *decoder) {
  if (!make_room(view, decoder->instance->count)) return MPS_NOMEM;
  decoder->class->extract(decoder, &view->schedule);
  if (decoder->places < decoder->instance->count) drop_unread(view, decoder->places);
  view->scheduled = true;
  return MPS_DONE;
}

mps_code mps_view_match(mps_view *view, const mps_view *twin, const mps_decoder *decoder) {
  view->priced = twin->priced;
  view->cost = twin->cost;
  if (!twin->scheduled) return MPS_DONE;
  if (!make_room(view, decoder->instance->count)) return MPS_NOMEM;
  mps_schedule_copy(&view->schedule, &twin->schedule);
  for (uint32_t place = 0; place < decoder->places; place++) {
    view->schedule.start[view->order[place]] = twin->schedule.start[twin->order[place]];
    view->schedule.first[view->order[place]] = twin->schedule.first[twin->order[place]];
    view->schedule.shape[view->order[place]] = twin->schedule.shape[twin->order[place]];
  }
  view->scheduled = true;
  return MPS_DONE;
}

/* Leaves the decoder's box and its count of steps as they were, so that looking never changes a run. */
static mps_code decode(const mps_view *view, mps_decoder *decoder, int64_t makespan, mps_score *score) {
  const mps_decoder before = *decoder;
  decoder->stop = NULL;
  decoder->makespan = makespan;
  mps_code code = decoder->class->decode(decoder, view->order, view->seed, INFINITY, score);
  decoder->stop = before.stop;
  decoder->makespan = before.makespan;
  decoder->steps = before.steps;
  return code;
}

mps_code mps_view_schedule(mps_view *view, mps_decoder *decoder) {
  if (view->scheduled) return MPS_DONE;
  mps_score score;
  mps_code code = decode(view, decoder, decoder->makespan, &score);
  return code == MPS_DONE ? mps_view_take(view, decoder) : code;
}

mps_code mps_view_price(mps_view *view, mps_decoder *decoder, const mps_objective *objective) {
  if (view->priced) return MPS_DONE;
  mps_score score;
  bool allowed = false;
  mps_code code = decode(view, decoder, MPS_UNLIMITED, &score);
  if (code == MPS_DONE)
    code = mps_objective_cost(objective, score.machines, score.makespan, &view->cost, &allowed);
  view->priced = code == MPS_DONE;
  return code;
}
