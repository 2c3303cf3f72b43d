#include "core/decode/serial/priority.h"

#include <string.h>

#include "core/formula/portable.h"
/* The text needs the lane set before it. */
#include "core/formula/evaluate.inc"

enum { POLL_STEPS = 1000000, STEPS_A_CANDIDATE = 10 };
/* These depend on where a task would go, which takes a search. */
enum { OF_PLACE = 1U << MPS_X | 1U << MPS_Y | 1U << MPS_MACHINES | 1U << MPS_MAKESPAN };

struct mps_priority {
  mps_turn turn;
  mps_strategy strategy;
  mps_program *programs;
  mps_scheme *scheme;
  mps_eligible *eligible;
  uint32_t *places; /* of the candidates */
  mps_placing *options;
  bool found;      /* the options are known */
  double *columns; /* by input, and then by candidate */
};

static void find_options(mps_priority *self) {
  for (uint32_t i = 0; !self->found && i < self->turn.count; i++)
    self->options[i] = mps_scheme_find(self->scheme, self->eligible->order[self->places[i]], MPS_BEST_SHAPE);
  self->found = true;
}

static double value_of(const mps_priority *self, uint32_t candidate, mps_input input) {
  const mps_scheme *scheme = self->scheme;
  const mps_instance *instance = scheme->instance;
  const uint32_t place = self->places[candidate], task = self->eligible->order[place];
  const mps_placing option = self->found ? self->options[candidate] : (mps_placing){0};
  const mps_shape shape = mps_shape_of(instance, task, option.shape);
  switch (input) {
  case MPS_X:
    return (double)option.spot.first;
  case MPS_Y:
    return mps_instance_time(instance, option.spot.start);
  case MPS_MACHINES:
    return (double)mps_max(scheme->highest, option.spot.first + shape.size);
  case MPS_MAKESPAN:
    return mps_instance_time(instance, mps_max(scheme->makespan, option.spot.start + shape.duration));
  case MPS_SIZE:
    return (double)shape.size;
  case MPS_DURATION:
    return mps_instance_time(instance, shape.duration);
  case MPS_STEP:
    return self->turn.step;
  case MPS_STEPS:
    return instance->count;
  case MPS_RANK:
    return place + 1.0;
  case MPS_HEAD:
    return mps_instance_time(instance, mps_head_of(instance, task));
  case MPS_TAIL:
    return mps_instance_time(instance, mps_tail_of(instance, task));
  case MPS_READY:
    return mps_instance_time(instance, mps_scheme_ready(scheme, task));
  case MPS_FOLLOWERS:
    return mps_link_count(&instance->followers, task);
  case MPS_SHARE:
    return mps_share_of(instance, task);
  default:
    return 0;
  }
}

static const double *read_input(mps_turn *turn, mps_input input) {
  mps_priority *self = (mps_priority *)turn;
  const mps_instance *instance = self->scheme->instance;
  double *column = self->columns + (size_t)input * instance->count;
  if (OF_PLACE >> input & 1 || (instance->shapes && (input == MPS_SIZE || input == MPS_DURATION)))
    find_options(self);
  for (uint32_t i = 0; i < turn->count; i++) column[i] = value_of(self, i, input);
  *self->scheme->steps += STEPS_A_CANDIDATE * (int64_t)turn->count;
  return column;
}

static bool choose_by_formula(mps_priority *self, uint32_t *chosen) {
  const mps_formula *formula = &self->strategy.formulas[self->turn.drawn];
  const mps_program *program = &self->programs[self->turn.drawn];
  const double *columns[MPS_INPUTS] = {0};
  for (int input = 0; input < MPS_INPUTS; input++)
    if (program->inputs >> input & 1) columns[input] = read_input(&self->turn, (mps_input)input);
  leader best = {.position = NOWHERE};
  chunk batch;
  batch.slots = program->slots;
  for (uint32_t done = 0; done < self->turn.count; done += MPS_CHUNK) {
    batch.vectors = (size_t)mps_min(MPS_CHUNK, self->turn.count - done);
    for (uint32_t i = 0; i < batch.vectors; i++) batch.firsts[i] = done + i;
    for (size_t input = 0; input < MPS_INPUTS; input++)
      if (columns[input])
        memcpy(slot_of(&batch, input), columns[input] + done, batch.vectors * sizeof(double));
    run(&batch, formula);
    if (compete(&batch, formula, &best)) continue;
    self->strategy.not_a_number(self->strategy.context, self->turn.drawn, self->turn.step);
    return false;
  }
  *chosen = (uint32_t)best.position;
  return true;
}

static void list_candidates(mps_priority *self) {
  self->turn.count = 0;
  self->found = false;
  for (uint32_t place = 0; (place = mps_eligible_from(self->eligible, place)) != MPS_NOWHERE; place++)
    self->places[self->turn.count++] = place;
}

mps_code mps_priority_run(mps_priority *self, const uint32_t *order, uint32_t count, uint64_t seed,
                          const mps_stop *stop, uint32_t *list) {
  const mps_strategy *strategy = &self->strategy;
  mps_scheme *scheme = self->scheme;
  mps_turn *turn = &self->turn;
  mps_rng rng;
  mps_rng_seed(&rng, seed);
  mps_eligible_begin(self->eligible, order, count);
  for (int64_t polled = *scheme->steps; scheme->placed < count;) {
    if (*scheme->steps - polled > POLL_STEPS) {
      if (mps_stop_due(stop)) return MPS_STOPPED;
      polled = *scheme->steps;
    }
    *turn = (mps_turn){.seed = seed,
                       .first = scheme->placed == 0,
                       .step = scheme->placed + 1,
                       .drawn = mps_strategy_draw(strategy, &rng, scheme->placed),
                       .shared = 1U << MPS_STEP | 1U << MPS_STEPS,
                       .read = read_input};
    list_candidates(self);
    uint32_t chosen = 0;
    if (!(strategy->choose ? strategy->choose(strategy->context, turn, &chosen)
                           : choose_by_formula(self, &chosen)))
      return MPS_RAISED;
    const uint32_t task = list[scheme->placed] = mps_eligible_take(self->eligible, self->places[chosen]);
    if (!mps_scheme_put(scheme, task,
                        self->found ? self->options[chosen] : mps_scheme_find(scheme, task, MPS_BEST_SHAPE)))
      return MPS_NOMEM;
  }
  return MPS_DONE;
}

mps_priority *mps_priority_new(mps_arena *memory, const mps_strategy *strategy, mps_scheme *scheme,
                               mps_eligible *eligible) {
  const uint32_t count = scheme->instance->count;
  mps_priority *self;
  if (!MPS_TAKE(memory, self, 1)) return NULL;
  *self = (mps_priority){.strategy = *strategy, .scheme = scheme, .eligible = eligible};
  const bool ready = mps_strategy_load(&self->strategy, memory, count, &self->programs) &&
                     MPS_TAKE(memory, self->places, count) && MPS_TAKE(memory, self->options, count) &&
                     MPS_TAKE(memory, self->columns, (size_t)MPS_INPUTS * count);
  return ready ? self : NULL;
}
