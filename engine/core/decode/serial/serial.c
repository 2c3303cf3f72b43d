#include "core/decode/serial/serial.h"

#include <math.h>

#include "core/decode/serial/priority.h"

typedef struct {
  mps_decoder base;
  mps_serial_plan plan;
  double extra_width;
  mps_scheme scheme;
  mps_eligible eligible;
  mps_priority *priority;
  uint32_t *list, *trial; /* the former gave the schedule */
} serial;

static bool begin(serial *self, const uint32_t *tasks, bool mirrored) {
  self->scheme.machines = self->base.machines;
  self->scheme.top = mirrored ? MPS_UNLIMITED : self->base.makespan;
  self->scheme.extra_width = self->extra_width * (double)self->base.machines;
  return mps_scheme_begin(&self->scheme, tasks, self->base.places, mirrored);
}

/* A mirrored pass keeps the shapes of the pass before it. */
static mps_code pass(serial *self, const uint32_t *list, bool mirrored) {
  if (!begin(self, list, mirrored)) return MPS_NOMEM;
  return mps_scheme_run(&self->scheme, list, self->base.places, mirrored ? self->scheme.schedule.shape : NULL,
                        (mps_patience){self->base.stop, MPS_UNLIMITED, INFINITY});
}

/* Pushes every task as late as it can go, last first, and then as early again. */
static mps_code improve(serial *self) {
  mps_scheme *scheme = &self->scheme;
  const uint32_t count = self->base.places;
  for (uint32_t round = 0; round < self->plan.passes; round++) {
    const int64_t machines = mps_scheme_machines(scheme), makespan = scheme->makespan;
    uint32_t *trial = memcpy(self->trial, self->list, count * sizeof *trial);
    for (int mirrored = 1; mirrored >= 0; mirrored--) {
      const mps_code code = mps_scheme_turn(scheme, trial, count) ? pass(self, trial, mirrored) : MPS_NOMEM;
      if (code != MPS_DONE) return code;
    }
    if (scheme->makespan > makespan ||
        (scheme->makespan == makespan && mps_scheme_machines(scheme) > machines))
      return pass(self, self->list, false);
    self->trial = self->list;
    self->list = trial;
    if (scheme->makespan == makespan) break;
  }
  return MPS_DONE;
}

static mps_code resume(mps_decoder *decoder, const uint32_t *order, double limit, mps_score *score) {
  mps_scheme *scheme = &((serial *)decoder)->scheme;
  const mps_code code = mps_scheme_run(scheme, order, decoder->places, NULL,
                                       (mps_patience){decoder->stop, decoder->pause, limit});
  if (code == MPS_DONE)
    *score = (mps_score){scheme->overrun, decoder->places == decoder->instance->count, decoder->machines,
                         scheme->makespan};
  return code;
}

static mps_code fill(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                     mps_score *score) {
  (void)seed;
  assert(!decoder->instance->before.index);
  return begin((serial *)decoder, order, false) ? resume(decoder, order, limit, score) : MPS_NOMEM;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  serial *self = (serial *)decoder;
  mps_scheme *scheme = &self->scheme;
  if (!begin(self, order, false)) return MPS_NOMEM;
  const mps_patience patience = {decoder->stop, MPS_UNLIMITED, self->plan.passes ? INFINITY : limit};
  if (!self->priority) mps_eligible_list(&self->eligible, order, decoder->places, self->list);
  mps_code code = self->priority ? mps_priority_run(self->priority, order, decoder->places, seed,
                                                    decoder->stop, self->list)
                                 : mps_scheme_run(scheme, self->list, decoder->places, NULL, patience);
  if (code == MPS_DONE) code = improve(self);
  if (code != MPS_DONE && code != MPS_CUT) return code;
  *score = (mps_score){scheme->overrun, scheme->overrun == 0, mps_scheme_machines(scheme), scheme->makespan};
  return scheme->overrun > limit ? MPS_CUT : MPS_DONE;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  mps_scheme_extract(&((serial *)decoder)->scheme, schedule);
}

static mps_decoder *clone(const mps_decoder *decoder) {
  const serial *self = (const serial *)decoder;
  return self->priority ? NULL : mps_serial_new(decoder->instance, &self->plan);
}

static const mps_decoder_class CLASS = {
    .decode = decode, .extract = extract, .clone = clone, .energy = MPS_WORK_LEFT_OUT};
static const mps_decoder_class FILLER = {
    .decode = fill, .resume = resume, .extract = extract, .energy = MPS_OVERRUN};

static serial *create(const mps_instance *instance, const mps_decoder_class *class,
                      const mps_serial_plan *plan) {
  serial *self = mps_decoder_new(sizeof *self, class, instance);
  if (!self) return NULL;
  self->plan = *plan;
  self->plan.strategy = NULL;
  return mps_object_if(mps_scheme_init(&self->scheme, &self->base.memory, instance, plan->contiguous,
                                       plan->isa, &self->base.steps),
                       self);
}

mps_decoder *mps_serial_new(const mps_instance *instance, const mps_serial_plan *plan) {
  serial *self = create(instance, &CLASS, plan);
  if (!self) return NULL;
  mps_arena *memory = &self->base.memory;
  const mps_strategy *strategy = plan->strategy;
  bool ready = mps_eligible_init(&self->eligible, memory, instance) &&
               MPS_TAKE(memory, self->list, instance->count) &&
               MPS_TAKE(memory, self->trial, instance->count);
  if (ready && strategy) {
    ready = (self->priority = mps_priority_new(memory, strategy, &self->scheme, &self->eligible));
    self->base.repeatable = mps_strategy_repeats(strategy);
    self->base.pure = !strategy->choose || strategy->pure;
  }
  return mps_object_if(ready, self);
}

bool mps_serial_list(const mps_decoder *decoder, uint32_t *order) {
  if (decoder->class == &CLASS)
    memcpy(order, ((const serial *)decoder)->list, decoder->places * sizeof *order);
  return decoder->class == &CLASS;
}

mps_decoder *mps_serial_new_filler(const mps_instance *instance) {
  return (mps_decoder *)create(instance, &FILLER, &(mps_serial_plan){.contiguous = false});
}

mps_decoder *mps_serial_new_contiguous_filler(const mps_instance *instance) {
  return (mps_decoder *)create(instance, &FILLER, &(mps_serial_plan){.contiguous = true});
}

bool mps_serial_set_head(mps_decoder *decoder, uint32_t places, double extra_width) {
  assert(places >= 1 && places <= decoder->instance->count);
  if (decoder->class != &FILLER) return false;
  decoder->places = places;
  ((serial *)decoder)->extra_width = extra_width;
  return true;
}
