/* Rounding each need and the capacity down keeps every set of tasks that fits. */
#include "core/bounds/shares.h"

#include "core/model/resources.h"

/* The tasks that need some of a resource. */
typedef struct {
  uint32_t count;
  int64_t *width, *length;
} users;

static int shift_for(const mps_instance *instance, uint32_t resource) {
  mps_uint128 most = (mps_uint128)instance->total_size * (uint64_t)instance->capacity[resource];
  for (uint32_t task = 0; task < instance->count; task++)
    most += mps_load_of(instance, task, resource, mps_least_work(instance, task, MPS_UNLIMITED));
  int shift = 0;
  while (most >> shift >> 62) shift++;
  return shift;
}

static void list_users(users *list, const mps_instance *instance, uint32_t resource, int shift, bool pooled) {
  list->count = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    const mps_shape least = mps_least_sides(instance, task);
    list->width[list->count] =
        (int64_t)(mps_load_of(instance, task, resource, pooled ? least.size : 1) >> shift);
    list->length[list->count] = pooled ? least.duration : mps_least_work(instance, task, MPS_UNLIMITED);
    list->count += list->width[list->count] > 0;
  }
}

static bool add_resource(mps_shares *self, mps_arena *memory, const mps_instance *instance, uint32_t resource,
                         users *list) {
  mps_pooled *pooled = &self->pooled[self->count];
  *pooled = (mps_pooled){.capacity = instance->capacity[resource], .shift = shift_for(instance, resource)};
  list_users(list, instance, resource, pooled->shift, true);
  if (list->count == 0) return true;
  self->count++;
  if (!mps_axis_init(&pooled->axis, memory, list->count, list->width, list->length, false)) return false;
  list_users(list, instance, resource, pooled->shift, false);
  if (list->count == 0) return true;
  mps_arena scratch = {0};
  mps_axis machine = {0};
  const bool ready = mps_axis_init(&machine, &scratch, list->count, list->width, list->length, false);
  if (ready) self->work = mps_max(self->work, mps_axis_length(&machine, pooled->capacity >> pooled->shift));
  mps_arena_free(scratch);
  return ready;
}

bool mps_shares_init(mps_shares *shares, mps_arena *memory, const mps_instance *instance) {
  mps_arena scratch = {0};
  users list;
  shares->total_size = instance->total_size;
  bool ready = MPS_TAKE(memory, shares->pooled, instance->resources) &&
               MPS_TAKE(&scratch, list.width, instance->count) &&
               MPS_TAKE(&scratch, list.length, instance->count);
  for (uint32_t r = 0; ready && r < instance->resources; r++)
    ready = add_resource(shares, memory, instance, r, &list);
  mps_arena_free(scratch);
  return ready;
}

int64_t mps_shares_makespan(const mps_shares *shares, int64_t machines) {
  if (shares->count == 0) return 0;
  machines = mps_min(machines, shares->total_size);
  int64_t makespan = mps_divide_up(shares->work, machines);
  for (const mps_pooled *own = shares->pooled; own < shares->pooled + shares->count; own++) {
    const int64_t room = (int64_t)((mps_uint128)machines * (uint64_t)own->capacity >> own->shift);
    makespan = mps_max(makespan, mps_axis_length(&own->axis, room));
  }
  return makespan;
}
