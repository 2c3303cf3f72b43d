#include "core/decode/skyline/skyline_decoder.h"

#include "core/decode/skyline/offers.h"
#include "core/decode/skyline/waiting_sets.h"
#include "core/decode/skyline/waiting_tree.h"
#include "core/space/long_skyline.h"

enum { POLL_EVERY = 2048 };

/* A small instance has the first two of these parts, and a large one the next two. */
typedef struct {
  mps_decoder base;
  mps_waiting_sets sets;
  mps_segment *skyline;
  mps_waiting_tree tree;
  mps_long_skyline long_skyline;
  struct placing {
    uint32_t task;
    mps_segment corner;
  } * placed, *placed_end; /* of the last decode */
  /* With a choice of shapes, what waits and is placed are the tasks of `offers.shapes`. */
  mps_offers offers;
  bool *gone; /* for the tree */
} skyline_decoder;

/* Withdraws the other shapes of the task whose shape was taken from this place. Returns its least work. */
MPS_INLINE int64_t withdraw(skyline_decoder *self, mps_waiting_places *waiting, uint32_t place,
                            size_t words) {
  const mps_offers *offers = &self->offers;
  const uint32_t task = offers->task[offers->order[place]];
  const uint32_t begin = mps_offers_first_place(offers, place), end = begin + offers->count[task];
  if (!words) mps_waiting_tree_drop(&self->tree, begin, end, self->gone);
  for (place = begin; words && place < end; place++) waiting->set[place / 64] &= ~(UINT64_C(1) << place % 64);
  return offers->least[task];
}

/* `words` is the length of a bit set, or 0 for a large instance. It is a constant wherever this is expanded,
 * so that the other form's code drops out and short sets stay in registers. So is `shaped`.
 *
 * Two figures bound the energy as the skyline rises: the waste less the room to spare, and the work that has
 * become too long for the box, which only the tree counts. The first also serves for a ceiling.
 * With shapes only the first holds, and extra work counts in it as waste. */
MPS_INLINE mps_code fill_box(skyline_decoder *self, const uint32_t *order, double limit, mps_score *score,
                             size_t words, bool shaped) {
  const mps_instance *instance = shaped ? self->offers.shapes : self->base.instance;
  const int64_t top = self->base.makespan, ceiling = mps_min(top, self->base.ceiling);
  const int64_t area = mps_product(self->base.machines, ceiling);
  uint32_t places = self->base.places;
  int64_t left_out =
      shaped ? mps_offers_spread(&self->offers, order, places, (mps_shape){self->base.machines, top})
             : mps_decoder_work(&self->base, order);
  int64_t shortfall = left_out - area, too_long = 0;
  if (shaped) {
    order = self->offers.order;
    places = self->offers.places;
    if (!words) memset(self->gone, 0, places * sizeof *self->gone);
  }
  struct placing *placed = self->placed;
  int64_t machines = 0, makespan = 0;
  mps_segment *skyline = self->skyline;
  mps_waiting_places waiting;
  int segments = 0;
  if (words) {
    mps_waiting_sets_fill(&self->sets, &waiting, order, places, words);
    segments = mps_skyline_clear(skyline, self->base.machines, top);
  } else {
    mps_waiting_tree_fill(&self->tree, order, places);
    mps_long_skyline_clear(&self->long_skyline, self->base.machines, top);
  }

  for (uint32_t step = 1;; step++) {
    int lowest = words ? mps_skyline_lowest(skyline, segments) : 0;
    mps_gap gap = words ? mps_segment_gap(skyline + lowest) : mps_long_skyline_lowest(&self->long_skyline);
    if (!(words ? mps_waiting_sets_expire(&self->sets, &waiting, top - gap.y, words)
                : mps_waiting_tree_expire(&self->tree, top - gap.y, &too_long)))
      break;
    if (!words && !shaped && (double)too_long > limit) return MPS_CUT;
    if (!words && step % POLL_EVERY == 0 && mps_stop_due(self->base.stop)) return MPS_STOPPED;

    int64_t taller = mps_max(gap.left, gap.right), lower = mps_min(gap.left, gap.right);
    uint32_t place = words ? mps_waiting_sets_take(&self->sets, &waiting, gap.width, taller, lower, words)
                           : mps_waiting_tree_take(&self->tree, gap.width, taller, lower);
    int64_t width = gap.width, rise = lower;
    bool at_left = gap.left >= gap.right;
    if (place == MPS_NOWHERE) {
      if (area < MPS_UNLIMITED) shortfall += width * mps_max(0, mps_min(rise, ceiling - gap.y));
      score->machines = machines;
      if ((double)shortfall > limit) return MPS_CUT;
    } else {
      uint32_t task = order[place];
      width = instance->size[task];
      rise = instance->duration[task];
      int64_t first = mps_gap_first(gap, width, at_left);
      *placed++ = (struct placing){task, {first, gap.y}};
      const int64_t least = shaped ? withdraw(self, &waiting, place, words) : width * rise;
      left_out -= least;
      if (area < MPS_UNLIMITED) shortfall += width * rise - least;
      machines = mps_max(machines, first + width);
      makespan = mps_max(makespan, gap.y + rise);
    }
    if (words)
      segments = mps_skyline_raise(skyline, segments, lowest, width, gap.y + rise, at_left);
    else
      mps_long_skyline_raise(&self->long_skyline, width, gap.y + rise, at_left);
  }
  assert((ceiling < top || left_out >= shortfall) && (shaped || left_out >= too_long));
  self->placed_end = placed;
  *score = (mps_score){(double)left_out, left_out == 0, machines, makespan};
  return score->energy > limit ? MPS_CUT : MPS_DONE;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed;
  skyline_decoder *self = (skyline_decoder *)decoder;
  switch (self->sets.words) {
  case 0:
    return fill_box(self, order, limit, score, 0, false);
  case 1:
    return fill_box(self, order, limit, score, 1, false);
  case 2:
    return fill_box(self, order, limit, score, 2, false);
  case 3:
    return fill_box(self, order, limit, score, 3, false);
  case 4:
    return fill_box(self, order, limit, score, 4, false);
  default:
    return fill_box(self, order, limit, score, self->sets.words, false);
  }
}

static mps_code decode_shaped(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                              mps_score *score) {
  (void)seed;
  skyline_decoder *self = (skyline_decoder *)decoder;
  switch (self->sets.words) {
  case 0:
    return fill_box(self, order, limit, score, 0, true);
  case 1:
    return fill_box(self, order, limit, score, 1, true);
  case 2:
    return fill_box(self, order, limit, score, 2, true);
  default:
    return fill_box(self, order, limit, score, self->sets.words, true);
  }
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const skyline_decoder *self = (skyline_decoder *)decoder;
  for (uint32_t task = 0; task < schedule->count; task++) {
    schedule->first[task] = 0;
    schedule->start[task] = -1;
    schedule->shape[task] = 0;
  }
  for (const struct placing *placed = self->placed; placed < self->placed_end; placed++) {
    uint32_t task = placed->task;
    if (self->offers.shapes) {
      task = self->offers.task[task];
      schedule->shape[task] = (uint8_t)(placed->task - decoder->instance->shape_index[task]);
    }
    schedule->first[task] = placed->corner.x;
    schedule->start[task] = placed->corner.y;
  }
  mps_schedule_measure(schedule, decoder->instance);
}

/* A small decode is over too soon to be worth another thread. */
static mps_decoder *clone(const mps_decoder *decoder) {
  return ((const skyline_decoder *)decoder)->sets.words ? NULL
                                                        : mps_skyline_decoder_new_large(decoder->instance);
}

static void release(void *decoder) { mps_object_free(((skyline_decoder *)decoder)->offers.shapes); }

static mps_decoder *create(const mps_instance *instance, bool large) {
  static const mps_decoder_class classes[] = {
      {.decode = decode, .extract = extract, .clone = clone, .energy = MPS_WORK_LEFT_OUT},
      {.decode = decode_shaped, .extract = extract, .clone = clone, .energy = MPS_WORK_LEFT_OUT}};
  skyline_decoder *self = mps_decoder_new(sizeof *self, &classes[instance->shapes != NULL], instance);
  if (!self) return NULL;
  mps_arena *memory = &self->base.memory;
  memory->release = release;
  if (instance->shapes && !(mps_offers_init(&self->offers, memory, instance) &&
                            MPS_TAKE(memory, self->gone, self->offers.shapes->count)))
    return mps_object_if(false, self);
  const mps_instance *waiting = instance->shapes ? self->offers.shapes : instance;
  bool ready = large || waiting->count > MPS_WAITING_WORDS * 64
                   ? mps_waiting_tree_init(&self->tree, memory, waiting) &&
                         mps_long_skyline_init(&self->long_skyline, memory, instance->count)
                   : mps_waiting_sets_init(&self->sets, memory, waiting) &&
                         MPS_TAKE(memory, self->skyline, (size_t)instance->count + 3);
  return mps_object_if(ready && MPS_TAKE(memory, self->placed, instance->count), &self->base);
}

mps_decoder *mps_skyline_decoder_new(const mps_instance *instance) { return create(instance, false); }

mps_decoder *mps_skyline_decoder_new_large(const mps_instance *instance) { return create(instance, true); }
