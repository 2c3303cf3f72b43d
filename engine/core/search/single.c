#include "core/search/single.h"

#include <string.h>

#include "core/model/order.h"

enum { TASKS_AN_EFFORT = 2 };

typedef struct {
  mps_search base;
  mps_single_plan plan;
  uint32_t *order;
  mps_decoder *decoder;
} single;

static mps_code set_up(single *self, const mps_stop *stop) {
  const mps_instance *instance = self->base.instance;
  const mps_single_plan *plan = &self->plan;
  if (!plan->order && !mps_order_sort(self->order, instance, plan->size_power, plan->duration_power))
    return MPS_NOMEM;
  if (mps_stop_due(stop)) return MPS_STOPPED;
  if (!(self->decoder = plan->create(instance))) return MPS_NOMEM;
  self->decoder->machines = plan->machines;
  self->decoder->makespan = plan->makespan;
  return MPS_DONE;
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  single *self = (single *)search;
  mps_code code = self->decoder ? MPS_DONE : set_up(self, stop);
  if (code != MPS_DONE) return code;
  mps_decoder *decoder = self->decoder;
  decoder->stop = stop;
  decoder->pause = decoder->steps + 1000 * effort;
  mps_score score;
  code = decoder->steps ? decoder->class->resume(decoder, self->order, 0, &score)
                        : decoder->class->decode(decoder, self->order, 0, 0, &score);
  if (code == MPS_DONE || code == MPS_CUT) search->verdict = code == MPS_DONE ? MPS_FITS : MPS_GAVE_UP;
  search->spent =
      1 + (decoder->class->resume ? decoder->steps / 1000 : search->instance->count / TASKS_AN_EFFORT);
  return code == MPS_NOMEM ? code : MPS_DONE;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  mps_decoder *decoder = ((single *)search)->decoder;
  decoder->class->extract(decoder, schedule);
}

static void release(void *search) { mps_object_free(((single *)search)->decoder); }

mps_search *mps_single_new(const mps_instance *instance, const mps_single_plan *plan) {
  static const mps_search_class class = {step, extract};
  single *self = mps_search_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->plan = *plan;
  self->base.memory.release = release;
  bool ready = MPS_TAKE(&self->base.memory, self->order, instance->count);
  if (ready && plan->order) memcpy(self->order, plan->order, instance->count * sizeof *self->order);
  return mps_object_if(ready, &self->base);
}
