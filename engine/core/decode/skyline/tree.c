#include "core/decode/skyline/tree.h"

#include "core/decode/skyline/tree_outline.h"
#include "core/decode/skyline/tree_waiting.h"
#include "core/util/arithmetic.h"

enum { POLL_EVERY = 2048 };

typedef struct {
  mps_decoder base;
  int64_t machines, makespan;
  mps_waiting waiting;
  mps_outline outline;
  int64_t *start, *first;
} tree;

/* Two figures bound the energy as the skyline rises: the work that has become too long for the box, and the
 * waste less the room to spare. The first ends as the energy itself. */
static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed;
  tree *self = (tree *)decoder;
  const mps_instance *instance = decoder->instance;
  const int64_t area = mps_product(self->machines, self->makespan);
  int64_t left_out = 0, shortfall = instance->work - area, machines = 0, makespan = 0;

  mps_waiting_fill(&self->waiting, order);
  mps_outline_reset(&self->outline, self->machines, self->makespan);
  for (uint32_t step = 1;; step++) {
    mps_outline_segment gap = *mps_outline_lowest(&self->outline);
    left_out += mps_waiting_expire(&self->waiting, self->makespan - gap.y);
    if ((double)mps_max(left_out, shortfall) > limit) return MPS_CUT;
    if (!mps_waiting_any(&self->waiting)) break;
    if (step % POLL_EVERY == 0 && mps_stop_due(decoder->stop)) return MPS_STOPPED;

    int64_t left = self->outline.segment[gap.left].y - gap.y,
            right = self->outline.segment[gap.right].y - gap.y;
    int64_t lower = mps_min(left, right);
    uint32_t task = mps_waiting_take(&self->waiting, gap.width, mps_max(left, right), lower);
    if (task == MPS_NOWHERE) {
      if (area < MPS_UNLIMITED) shortfall += gap.width * lower;
      mps_outline_raise(&self->outline, gap.width, gap.y + lower, true);
      continue;
    }
    int64_t end = gap.y + instance->duration[task];
    self->start[task] = gap.y;
    self->first[task] = mps_outline_raise(&self->outline, instance->size[task], end, left >= right);
    machines = mps_max(machines, self->first[task] + instance->size[task]);
    makespan = mps_max(makespan, end);
  }
  *score = (mps_score){(double)left_out, left_out == 0, machines, makespan};
  return MPS_DONE;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const tree *self = (tree *)decoder;
  memcpy(schedule->start, self->start, schedule->count * sizeof *self->start);
  memcpy(schedule->first, self->first, schedule->count * sizeof *self->first);
  mps_schedule_measure(schedule, decoder->instance);
}

static void resize(mps_decoder *decoder, int64_t machines, int64_t makespan) {
  tree *self = (tree *)decoder;
  self->machines = machines;
  self->makespan = makespan;
}

static mps_decoder *clone(const mps_decoder *decoder) {
  const tree *self = (const tree *)decoder;
  mps_decoder *copy = mps_skyline_tree_new(decoder->instance);
  if (copy) resize(copy, self->machines, self->makespan);
  return copy;
}

static void destroy(mps_decoder *decoder) {
  tree *self = (tree *)decoder;
  mps_waiting_free(&self->waiting);
  mps_outline_free(&self->outline);
  free(self->start);
  free(self->first);
  free(self);
}

mps_decoder *mps_skyline_tree_new(const mps_instance *instance) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .resize = resize, .clone = clone, .free = destroy};
  tree *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->base = (mps_decoder){.class = &class, .instance = instance, .repeatable = true};
  resize(&self->base, instance->max_size, MPS_UNLIMITED);
  self->start = calloc(instance->count, sizeof *self->start);
  self->first = calloc(instance->count, sizeof *self->first);
  if (self->start && self->first && mps_waiting_init(&self->waiting, instance) &&
      mps_outline_init(&self->outline, instance->count))
    return &self->base;
  destroy(&self->base);
  return NULL;
}
