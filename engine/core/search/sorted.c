#include "core/search/sorted.h"

#include <stdlib.h>

#include "core/decode/backfill.h"
#include "core/decode/skyline/skyline.h"
#include "core/model/order.h"

enum { TASKS_AN_EFFORT = 2 };

typedef struct {
  mps_search base;
  mps_sorted_plan plan;
  mps_decoder *decoder;
} sorted;

static mps_code decode(sorted *self, uint32_t *order, const mps_stop *stop) {
  const mps_instance *instance = self->base.instance;
  if (!mps_order_sort(order, instance, self->plan.size_power, self->plan.duration_power)) return MPS_NOMEM;
  if (mps_stop_due(stop)) return MPS_STOPPED;
  if (!self->decoder) self->decoder = (self->plan.backfill ? mps_backfill_new : mps_skyline_new)(instance);
  mps_decoder *decoder = self->decoder;
  if (!decoder) return MPS_NOMEM;
  decoder->class->resize(decoder, self->plan.machines, self->plan.makespan);
  decoder->stop = stop;
  mps_score score;
  mps_code code = decoder->class->decode(decoder, order, 0, 0, &score);
  decoder->stop = NULL;
  if (code != MPS_DONE && code != MPS_CUT) return code;
  self->base.verdict = code == MPS_DONE ? MPS_FITS : MPS_GAVE_UP;
  self->base.spent = 1 + instance->count / TASKS_AN_EFFORT;
  return MPS_DONE;
}

static mps_code advance(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)effort;
  if (mps_stop_due(stop)) return MPS_STOPPED;
  uint32_t *order = calloc(search->instance->count, sizeof *order);
  mps_code code = order ? decode((sorted *)search, order, stop) : MPS_NOMEM;
  free(order);
  return code;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  mps_decoder *decoder = ((sorted *)search)->decoder;
  decoder->class->extract(decoder, schedule);
}

static void destroy(mps_search *search) {
  mps_decoder *decoder = ((sorted *)search)->decoder;
  if (decoder) decoder->class->free(decoder);
  free(search);
}

mps_search *mps_sorted_new(const mps_instance *instance, const mps_sorted_plan *plan) {
  static const mps_search_class class = {.advance = advance, .extract = extract, .free = destroy};
  sorted *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  *self = (sorted){.base = {.class = &class, .instance = instance}, .plan = *plan};
  return &self->base;
}
