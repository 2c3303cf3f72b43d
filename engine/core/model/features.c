#include "core/model/features.h"

#include <math.h>
#include <string.h>

#include "core/model/resources.h"
#include "core/model/types.h"

static void *duplicate(mps_instance *self, const void *values, size_t count, size_t size) {
  void *copy = mps_arena_take(&self->memory, count, size);
  return copy ? memcpy(copy, values, count * size) : NULL;
}

/* Makes `to` list, for each task, those in whose lists of `from` it stands. */
static bool invert(mps_instance *self, mps_links *to, const mps_links *from) {
  uint32_t count = self->count, links = from->index[count];
  if (!MPS_TAKE(&self->memory, to->index, (size_t)count + 2) || !MPS_TAKE(&self->memory, to->task, links))
    return false;
  for (uint32_t i = 0; i < links; i++) to->index[from->task[i] + 2]++;
  for (uint32_t task = 2; task <= count; task++) to->index[task] += to->index[task - 1];
  for (uint32_t task = 0; task < count; task++)
    for (uint32_t i = from->index[task]; i < from->index[task + 1]; i++)
      to->task[to->index[from->task[i] + 1]++] = task;
  return true;
}

/* Kahn's algorithm. `waits` is scratch space. False if there is a cycle. */
static bool sort_tasks(mps_instance *self, uint32_t *waits) {
  uint32_t sorted = 0;
  for (uint32_t task = 0; task < self->count; task++) {
    waits[task] = mps_link_count(&self->before, task);
    if (!waits[task]) self->sorted[sorted++] = task;
  }
  for (uint32_t i = 0; i < sorted; i++)
    for (mps_tasks next = mps_links_of(&self->followers, self->sorted[i]); next.begin != next.end;
         next.begin++)
      if (!--waits[*next.begin]) self->sorted[sorted++] = *next.begin;
  return sorted == self->count;
}

static void find_paths(mps_instance *self) {
  for (uint32_t i = 0; i < self->count; i++) {
    uint32_t task = self->sorted[i];
    self->head[task] = mps_max(self->head[task], mps_release_of(self, task));
    int64_t end = self->head[task] + mps_least_sides(self, task).duration;
    for (mps_tasks next = mps_links_of(&self->followers, task); next.begin != next.end; next.begin++)
      self->head[*next.begin] = mps_max(self->head[*next.begin], end);
  }
  for (uint32_t i = self->count; i-- > 0;) {
    uint32_t task = self->sorted[i];
    int64_t path = self->tail[task] + mps_least_sides(self, task).duration;
    for (mps_tasks next = mps_links_of(&self->before, task); next.begin != next.end; next.begin++)
      self->tail[*next.begin] = mps_max(self->tail[*next.begin], path);
  }
}

static bool needs_a_count(const mps_instance *self, const mps_features *given) {
  bool whole = false, weightless = false;
  for (uint32_t task = 0; task < self->count; task++) {
    int64_t most = -1;
    for (uint32_t r = 0; r < given->resources; r++)
      most = mps_max(most, given->need[(size_t)task * given->resources + r]);
    whole = whole || most < 0;
    weightless = weightless || most == 0;
  }
  return whole && weightless;
}

static bool copy_needs(mps_instance *self, const mps_features *given) {
  const uint32_t named = given->resources;
  self->resources = named + needs_a_count(self, given);
  if (!MPS_TAKE(&self->memory, self->capacity, self->resources) ||
      !MPS_TAKE(&self->memory, self->need, (size_t)self->count * self->resources))
    return false;
  for (uint32_t r = 0; r < self->resources; r++)
    self->capacity[r] = r < named ? given->capacity[r] : self->count;
  int64_t *need = self->need;
  for (uint32_t task = 0; task < self->count; task++) {
    const int64_t *own = given->need + (size_t)task * named;
    for (uint32_t r = 0; r < self->resources; r++)
      *need++ = own[0] < 0 ? self->capacity[r] : r < named ? own[r] : 1;
  }
  return true;
}

static int64_t least_total_work(const mps_instance *self) {
  mps_uint128 loads[MPS_MOST_RESOURCES] = {0};
  int64_t work = 0;
  for (uint32_t task = 0; task < self->count; task++) {
    int64_t own = mps_least_work(self, task, MPS_UNLIMITED);
    for (uint32_t r = 0; r < mps_resource_count(self); r++) loads[r] += mps_load_of(self, task, r, own);
  }
  for (uint32_t r = 0; r < mps_resource_count(self); r++)
    work = mps_max(work, mps_work_for(self, r, loads[r]));
  return mps_max(work, 1);
}

static void measure(mps_instance *self) {
  int64_t last_release = 0;
  self->max_size = self->max_duration = self->total_size = self->total_duration = 0;
  for (uint32_t task = 0; task < self->count; task++) {
    mps_shape least = mps_least_sides(self, task), most = least;
    for (uint32_t k = 0; k < mps_shape_count(self, task); k++) {
      mps_shape shape = mps_shape_of(self, task, k);
      most = (mps_shape){mps_max(most.size, shape.size), mps_max(most.duration, shape.duration)};
    }
    self->min_size = mps_min(self->min_size, least.size);
    self->min_duration = mps_min(self->min_duration, least.duration);
    self->max_size = mps_max(self->max_size, least.size);
    self->max_duration = mps_max(self->max_duration, self->head[task] + least.duration);
    self->total_size += most.size;
    self->total_duration += most.duration;
    last_release = mps_max(last_release, mps_release_of(self, task));
  }
  self->total_duration += last_release;
  self->work = least_total_work(self);
}

static bool copy_features(mps_instance *self, const mps_features *given) {
  const size_t count = self->count;
  if (given->before.index &&
      !(invert(self, &self->followers, &given->before) && invert(self, &self->before, &self->followers)))
    return false;
  if (given->release && !(self->release = duplicate(self, given->release, count, sizeof *self->release)))
    return false;
  if (given->need && !copy_needs(self, given)) return false;
  if (!given->shape_index) return true;
  self->shape_index = duplicate(self, given->shape_index, count + 1, sizeof *self->shape_index);
  self->shapes = duplicate(self, given->shapes, given->shape_index[count], sizeof *self->shapes);
  return self->shape_index && self->shapes;
}

mps_code mps_instance_extend(mps_instance *instance, const mps_features *features) {
  instance->features = (features->before.index ? MPS_AFTER : 0) | (features->release ? MPS_RELEASE : 0) |
                       (features->need ? MPS_NEEDS : 0) | (features->shape_index ? MPS_SHAPES : 0);
  if (!instance->features) return MPS_DONE;
  mps_arena *memory = &instance->memory;
  if (!copy_features(instance, features) || !MPS_TAKE(memory, instance->sorted, instance->count) ||
      !MPS_TAKE(memory, instance->head, instance->count) ||
      !MPS_TAKE(memory, instance->tail, instance->count))
    return MPS_NOMEM;
  if (!sort_tasks(instance, instance->type)) return MPS_CUT;
  find_paths(instance);
  measure(instance);
  return mps_instance_find_types(instance) ? MPS_DONE : MPS_NOMEM;
}

mps_instance *mps_instance_transposed(const mps_instance *instance) {
  assert(!(instance->features & ~(unsigned)MPS_SHAPES));
  mps_instance *self = mps_instance_new(instance->count, instance->duration, instance->size);
  if (!self || !instance->shapes) return self;
  mps_arena scratch = {0};
  mps_shape *shapes;
  bool ready = MPS_TAKE(&scratch, shapes, instance->shape_index[instance->count]);
  for (uint32_t i = 0; ready && i < instance->shape_index[instance->count]; i++)
    shapes[i] = (mps_shape){instance->shapes[i].duration, instance->shapes[i].size};
  mps_features features = {.shape_index = instance->shape_index, .shapes = shapes};
  ready = ready && mps_instance_extend(self, &features) == MPS_DONE;
  mps_arena_free(scratch);
  return mps_object_if(ready, self);
}

mps_shape mps_least_sides(const mps_instance *instance, uint32_t task) {
  mps_shape least = mps_shape_of(instance, task, 0);
  for (uint32_t k = 1; k < mps_shape_count(instance, task); k++) {
    mps_shape shape = mps_shape_of(instance, task, k);
    least = (mps_shape){mps_min(least.size, shape.size), mps_min(least.duration, shape.duration)};
  }
  return least;
}

int64_t mps_least_work(const mps_instance *instance, uint32_t task, int64_t machines) {
  int64_t least = MPS_UNLIMITED;
  for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
    mps_shape shape = mps_shape_of(instance, task, k);
    if (shape.size <= machines) least = mps_min(least, mps_shape_work(shape));
  }
  return least;
}

double mps_share_of(const mps_instance *instance, uint32_t task) {
  double share = instance->resources ? 0 : 1;
  for (uint32_t r = 0; r < instance->resources; r++)
    share = fmax(share, (double)mps_needs_of(instance, task)[r] / (double)instance->capacity[r]);
  return share;
}
