#include "core/bounds/quick.h"

#include "core/bounds/axis.h"
#include "core/bounds/margins.h"
#include "core/bounds/shares.h"
#include "core/bounds/thrift.h"
#include "core/model/features.h"

enum { MOST_SUMMED_TASKS = 1024 };

/* A part that does not apply is zero. Simple bounds have only the first axis, with no sums. */
struct mps_bounds {
  mps_arena memory;
  mps_axis machines, time; /* of the tasks' least sides, if they take their machines whole */
  mps_margins margins;
  mps_shares shares;
  mps_thrift thrift;
  int64_t longest, work;
};

/* The bound as if the tasks were independent rectangles. A makespan that needs too many machines rules out
 * every shorter one, so bisection is sound even where the length does not fall steadily. */
static int64_t by_axes(const mps_bounds *bounds, int64_t machines, int64_t known) {
  assert(machines >= bounds->machines.widths.largest);
  const mps_axis *time = &bounds->time;
  if (!time->from) return mps_max(mps_axis_stacked(&bounds->machines, machines), known);
  int64_t low = mps_max(mps_axis_length(&bounds->machines, machines), known);
  int64_t serial = bounds->machines.from[1].length, high = low;
  for (int64_t stride = 1; high < serial && mps_axis_length(time, high) > machines; stride *= 2) {
    low = high + 1;
    high = mps_min(high + stride, serial);
  }
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (mps_axis_length(time, middle) > machines)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

int64_t mps_bounds_makespan(const mps_bounds *bounds, int64_t machines) {
  int64_t bound = mps_max(bounds->longest, mps_divide_up(bounds->work, machines));
  bound = mps_max(bound, mps_margins_makespan(&bounds->margins, machines));
  bound = mps_max(bound, mps_shares_makespan(&bounds->shares, machines));
  bound = mps_max(bound, mps_thrift_makespan(&bounds->thrift, machines));
  return bounds->machines.from ? by_axes(bounds, machines, bound) : bound;
}

static bool add_axes(mps_bounds *self, const mps_instance *instance, bool simple) {
  const uint32_t count = instance->count;
  const bool summed = !simple && count <= MOST_SUMMED_TASKS;
  int64_t *size = instance->size, *duration = instance->duration;
  mps_arena scratch = {0};
  bool ready = !instance->shapes || (MPS_TAKE(&scratch, size, count) && MPS_TAKE(&scratch, duration, count));
  for (uint32_t task = 0; ready && instance->shapes && task < count; task++) {
    const mps_shape least = mps_least_sides(instance, task);
    size[task] = least.size;
    duration[task] = least.duration;
  }
  ready = ready && mps_axis_init(&self->machines, &self->memory, count, size, duration, summed) &&
          (simple || mps_axis_init(&self->time, &self->memory, count, duration, size, summed));
  mps_arena_free(scratch);
  return ready;
}

static bool add_features(mps_bounds *self, const mps_instance *instance) {
  return mps_margins_init(&self->margins, &self->memory, instance) &&
         (!instance->resources || mps_shares_init(&self->shares, &self->memory, instance)) &&
         (!instance->shapes || mps_thrift_init(&self->thrift, &self->memory, instance));
}

mps_bounds *mps_bounds_new(const mps_instance *instance, bool simple) {
  mps_bounds *self = mps_object_new(sizeof *self);
  if (!self) return NULL;
  self->longest = instance->max_duration;
  self->work = instance->work;
  return mps_object_if((instance->resources || add_axes(self, instance, simple)) &&
                           (simple || !instance->features || add_features(self, instance)),
                       self);
}
