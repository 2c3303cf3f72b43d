#include "core/bounds/thrift.h"

#include "core/model/resources.h"
#include "core/util/ranks.h"
#include "core/util/sort.h"

/* Every shape, with its task and the least limit that allows it. */
typedef struct {
  uint32_t count, *task;
  int64_t *limit;
} shape_list;

static void record(mps_savings *self, const mps_instance *instance, int64_t limit, const mps_uint128 *loads) {
  int64_t work = 0;
  for (uint32_t r = 0; r < mps_resource_count(instance); r++)
    work = mps_max(work, mps_work_for(instance, r, loads[r]));
  if (self->count > 0 && work == self->work[self->count - 1]) return;
  self->limit[self->count] = limit;
  self->work[self->count++] = work;
}

static bool find_savings(mps_savings *self, mps_arena *memory, const mps_instance *instance,
                         const shape_list *shapes) {
  mps_arena scratch = {0};
  mps_uint128 loads[MPS_MOST_RESOURCES] = {0};
  int64_t *least;
  const uint32_t *sorted = mps_sort_new(&scratch, shapes->count, shapes->limit, NULL);
  const bool ready = sorted && MPS_TAKE(&scratch, least, instance->count) &&
                     MPS_TAKE(memory, self->limit, shapes->count) &&
                     MPS_TAKE(memory, self->work, shapes->count);
  for (uint32_t i = 0, shapeless = instance->count; ready && i < shapes->count; i++) {
    const uint32_t k = sorted[i], task = shapes->task[k];
    const int64_t work = mps_shape_work(instance->shapes[k]);
    if (!least[task] || work < least[task]) {
      for (uint32_t r = 0; r < mps_resource_count(instance); r++)
        loads[r] += mps_load_of(instance, task, r, work) - mps_load_of(instance, task, r, least[task]);
      shapeless -= !least[task];
      least[task] = work;
    }
    if (!shapeless && (i + 1 == shapes->count || shapes->limit[sorted[i + 1]] > shapes->limit[k]))
      record(self, instance, shapes->limit[k], loads);
  }
  mps_arena_free(scratch);
  return ready;
}

bool mps_thrift_init(mps_thrift *thrift, mps_arena *memory, const mps_instance *instance) {
  mps_arena scratch = {0};
  shape_list shapes = {.count = instance->shape_index[instance->count]};
  bool ready =
      MPS_TAKE(&scratch, shapes.task, shapes.count) && MPS_TAKE(&scratch, shapes.limit, shapes.count);
  for (uint32_t k = 0, task = 0; ready && k < shapes.count; k++) {
    shapes.task[k] = task += k == instance->shape_index[task + 1];
    shapes.limit[k] = instance->shapes[k].size;
  }
  ready = ready && find_savings(&thrift->by_machines, memory, instance, &shapes);
  for (uint32_t k = 0; ready && k < shapes.count; k++)
    shapes.limit[k] =
        instance->head[shapes.task[k]] + instance->shapes[k].duration + instance->tail[shapes.task[k]];
  ready = ready && find_savings(&thrift->by_makespan, memory, instance, &shapes);
  mps_arena_free(scratch);
  return ready;
}

/* The least makespan whose shapes have no more work than the machines can do in it. */
static int64_t by_makespan(const mps_savings *self, int64_t machines) {
  uint32_t low = 0, high = self->count - 1;
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (mps_divide_up(self->work[middle], machines) < self->limit[middle + 1])
      high = middle;
    else
      low = middle + 1;
  }
  return mps_max(self->limit[low], mps_divide_up(self->work[low], machines));
}

int64_t mps_thrift_makespan(const mps_thrift *thrift, int64_t machines) {
  const mps_savings *savings = &thrift->by_machines;
  if (savings->count == 0) return 0;
  assert(machines >= savings->limit[0]);
  const int64_t work = savings->work[mps_count_up_to(savings->limit, savings->count, machines) - 1];
  return mps_max(mps_divide_up(work, machines), by_makespan(&thrift->by_makespan, machines));
}
