#include "core/decode/serial.h"

#include "core/space/space.h"

enum { POLL_EVERY = 256 };

typedef struct {
  mps_decoder base;
  double extra_width;
  mps_space space;
  mps_schedule last;
  uint32_t placed;
  mps_score score; /* of the tasks placed */
} serial;

static mps_code resume(mps_decoder *decoder, const uint32_t *order, double limit, mps_score *score) {
  serial *self = (serial *)decoder;
  const int64_t *size = decoder->instance->size, *duration = decoder->instance->duration;
  double extra = self->extra_width * (double)decoder->machines;
  while (self->placed < decoder->places) {
    if (decoder->steps >= decoder->pause ||
        (self->placed % POLL_EVERY == POLL_EVERY - 1 && mps_stop_due(decoder->stop)))
      return MPS_STOPPED;
    uint32_t task = order[self->placed++];
    if (!mps_space_place(&self->space, &self->last, task)) return MPS_NOMEM;
    int64_t end = self->last.start[task] + duration[task];
    self->score.makespan = mps_max(self->score.makespan, end);
    if (end > decoder->makespan)
      self->score.energy +=
          ((double)size[task] + extra) * (double)mps_min(duration[task], end - decoder->makespan);
    if (self->score.energy > limit) return MPS_CUT;
  }
  *score = self->score;
  return MPS_DONE;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed;
  serial *self = (serial *)decoder;
  const mps_instance *instance = decoder->instance;
  int64_t least_size = MPS_UNLIMITED, least_duration = MPS_UNLIMITED;
  for (uint32_t place = 0; self->space.contiguous && place < decoder->places; place++) {
    least_size = mps_min(least_size, instance->size[order[place]]);
    least_duration = mps_min(least_duration, instance->duration[order[place]]);
  }
  if (!mps_space_clear(&self->space, decoder->machines, least_size, least_duration)) return MPS_NOMEM;
  self->placed = 0;
  self->score = (mps_score){.complete = decoder->places == instance->count, .machines = decoder->machines};
  return resume(decoder, order, limit, score);
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const serial *self = (serial *)decoder;
  mps_schedule_copy(schedule, &self->last);
  mps_space_measure(&self->space, schedule);
}

static const mps_decoder_class CLASS = {
    .decode = decode, .resume = resume, .extract = extract, .energy = MPS_OVERRUN};

static mps_decoder *create(const mps_instance *instance, bool contiguous) {
  serial *self = mps_decoder_new(sizeof *self, &CLASS, instance);
  if (!self) return NULL;
  mps_arena *memory = &self->base.memory;
  return mps_object_if(mps_space_init(&self->space, memory, instance, contiguous, &self->base.steps) &&
                           mps_schedule_init(&self->last, memory, instance->count),
                       &self->base);
}

mps_decoder *mps_serial_new(const mps_instance *instance) { return create(instance, false); }
mps_decoder *mps_serial_new_contiguous(const mps_instance *instance) { return create(instance, true); }

bool mps_serial_set_head(mps_decoder *decoder, uint32_t places, double extra_width) {
  assert(places >= 1 && places <= decoder->instance->count);
  if (decoder->class != &CLASS) return false;
  decoder->places = places;
  ((serial *)decoder)->extra_width = extra_width;
  return true;
}
