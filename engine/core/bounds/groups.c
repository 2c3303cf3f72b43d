#include "core/bounds/groups.h"

#include <stdlib.h>

#include "core/util/arithmetic.h"
#include "core/util/heap.h"

enum { MOST_APART = 64, MOST_MACHINES = 8191, MOST_CELLS = 1 << 20 };

/* A task shorter than this part of the least makespan gains little from a group of its own. */
enum { LONG_PART = 64 };

typedef struct {
  int64_t size, duration, count;
  bool apart;
} task_type;

static void set_longest_apart(task_type *types, uint32_t count, int64_t shortest) {
  mps_event events[MOST_APART + 1];
  mps_heap longest = {events, 0};
  for (uint32_t i = 0; i < count; i++) {
    if (types[i].duration < shortest || (longest.count == MOST_APART && types[i].duration <= events[0].time))
      continue;
    mps_heap_push(&longest, (mps_event){types[i].duration, i});
    if (longest.count > MOST_APART) mps_heap_pop(&longest);
  }
  for (size_t i = 0; i < longest.count; i++) types[events[i].item].apart = true;
}

/* Each size becomes less than its share of scaled + 1, so sizes that fit together come to at most `scaled`.
 */
static uint32_t scale(int64_t size, int64_t machines, uint32_t scaled) {
  if (scaled == machines) return (uint32_t)size;
  return (uint32_t)(((mps_uint128)size * (scaled + 1) - 1) / (uint64_t)machines);
}

/* False if the groups are too many, or their knapsack's table too large. */
static bool gather(mps_groups *groups, const task_type *types, uint32_t count, int64_t machines) {
  mps_group *shared = NULL;
  groups->count = groups->bundles = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t size = scale(types[i].size, machines, groups->machines);
    if (size == 0) continue;
    mps_group *group = shared;
    if (types[i].apart || !shared || shared->size != size) {
      if (groups->count == MPS_MOST_GROUPS) return false;
      group = &groups->group[groups->count++];
      *group = (mps_group){.size = size};
      if (!types[i].apart) shared = group;
    }
    group->copies = (uint32_t)mps_min(group->copies + types[i].count, groups->machines / size);
    group->duration += types[i].count * types[i].duration;
  }
  for (uint32_t i = 0; i < groups->count; i++)
    groups->bundles += 32 - (uint32_t)__builtin_clz(groups->group[i].copies);
  return groups->bundles * groups->machines <= MOST_CELLS;
}

bool mps_groups_init(mps_groups *groups, const mps_instance *instance, int64_t machines) {
  task_type *types = calloc(instance->types, sizeof *types);
  if (!types) return false;
  for (uint32_t task = 0; task < instance->count; task++) {
    task_type *type = &types[instance->type[task]];
    *type = (task_type){instance->size[task], instance->duration[task], type->count + 1, false};
  }
  set_longest_apart(types, instance->types, instance->work / machines / LONG_PART);
  groups->machines = (uint32_t)mps_min(machines, MOST_MACHINES);
  while (!gather(groups, types, instance->types, machines)) groups->machines /= 2;
  free(types);
  return true;
}
