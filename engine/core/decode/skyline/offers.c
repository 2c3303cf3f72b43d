#include "core/decode/skyline/offers.h"

/* A shape's extra work may be this many times a task's even share of the box's spare area. */
enum { SHARES = 4 };

bool mps_offers_init(mps_offers *offers, mps_arena *memory, const mps_instance *instance) {
  const uint32_t shapes = instance->shape_index[instance->count];
  mps_arena scratch = {0};
  int64_t *size, *duration;
  offers->tasks = instance;
  const bool ready = MPS_TAKE(memory, offers->task, shapes) && MPS_TAKE(memory, offers->offered, shapes) &&
                     MPS_TAKE(memory, offers->order, shapes) &&
                     MPS_TAKE(memory, offers->count, instance->count) &&
                     MPS_TAKE(memory, offers->least, instance->count) && MPS_TAKE(&scratch, size, shapes) &&
                     MPS_TAKE(&scratch, duration, shapes);
  for (uint32_t shape = 0, task = 0; ready && shape < shapes; shape++) {
    offers->task[shape] = task += shape == instance->shape_index[task + 1];
    size[shape] = instance->shapes[shape].size;
    duration[shape] = instance->shapes[shape].duration;
  }
  if (ready) offers->shapes = mps_instance_new(shapes, size, duration);
  mps_arena_free(scratch);
  return offers->shapes != NULL;
}

static bool precedes(const mps_shape *shapes, uint32_t a, uint32_t b) {
  const int64_t more = mps_shape_work(shapes[a]) - mps_shape_work(shapes[b]);
  return more < 0 || (more == 0 && a < b);
}

static void list_useful(mps_offers *offers, uint32_t task, mps_shape box) {
  const mps_shape *shapes = offers->tasks->shapes;
  const uint32_t first = offers->tasks->shape_index[task];
  uint32_t *offered = offers->offered + first;
  uint8_t numbers[MPS_MOST_SHAPES];
  offers->count[task] = (uint8_t)mps_useful_shapes(offers->tasks, task, box, numbers);
  for (uint32_t i = 0; i < offers->count[task]; i++) {
    uint32_t at = i;
    for (; at > 0 && precedes(shapes, first + numbers[i], offered[at - 1]); at--)
      offered[at] = offered[at - 1];
    offered[at] = first + numbers[i];
  }
  offers->least[task] = mps_shape_work(shapes[offered[0]]);
}

static void choose(mps_offers *offers, mps_shape box) {
  const mps_instance *tasks = offers->tasks;
  offers->box = box;
  if (box.duration == MPS_UNLIMITED) box.duration = mps_balanced_makespan(tasks, box.size);
  int64_t spare = mps_product(box.size, box.duration);
  for (uint32_t task = 0; task < tasks->count; task++) {
    list_useful(offers, task, box);
    spare -= offers->least[task];
  }
  const int64_t most_extra = mps_product(SHARES, mps_max(spare, 0)) / mps_max(tasks->count, SHARES);
  for (uint32_t task = 0; task < tasks->count; task++) {
    const uint32_t *offered = offers->offered + tasks->shape_index[task];
    while (mps_shape_work(tasks->shapes[offered[offers->count[task] - 1]]) - offers->least[task] > most_extra)
      offers->count[task]--;
  }
}

int64_t mps_offers_spread(mps_offers *offers, const uint32_t *order, uint32_t places, mps_shape box) {
  if (box.size != offers->box.size || box.duration != offers->box.duration) choose(offers, box);
  int64_t work = 0;
  uint32_t length = 0;
  for (const uint32_t *task = order; task < order + places; task++) {
    const uint32_t *offered = offers->offered + offers->tasks->shape_index[*task];
    for (uint32_t i = 0, count = offers->count[*task]; i < count; i++) offers->order[length++] = offered[i];
    work += offers->least[*task];
  }
  offers->places = length;
  return work;
}
