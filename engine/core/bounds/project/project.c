#include "core/bounds/project/project.h"

#include "core/bounds/project/rows.h"
#include "core/model/choice.h"
#include "core/model/resources.h"

enum { STEPS_A_PAIR = 4 };

bool mps_project_suits(const mps_instance *instance) {
  return instance->features && instance->count <= MPS_PROJECT_MAX_TASKS &&
         (!instance->shapes || instance->shape_index[instance->count] <= MPS_PROJECT_MAX_MODES);
}

static bool list_modes(mps_project *self, mps_arena *memory) {
  const mps_instance *instance = self->instance;
  const size_t most = instance->features & MPS_SHAPES ? instance->shape_index[self->count] : self->count;
  const size_t rows = mps_resource_count(instance) + MPS_DERIVED_ROWS;
  int64_t *needs;
  if (!MPS_TAKE(memory, self->modes, (size_t)self->count + 1) || !MPS_TAKE(memory, self->mode, most) ||
      !MPS_TAKE(memory, needs, most * rows))
    return false;
  uint32_t count = 0;
  for (uint32_t task = 0; task < self->count; self->modes[++task] = count) {
    uint8_t numbers[MPS_MOST_SHAPES];
    const mps_shape box = {self->machines, MPS_UNLIMITED};
    for (uint32_t i = mps_useful_shapes(instance, task, box, numbers); i-- > 0; count++) {
      const mps_shape shape = mps_shape_of(instance, task, numbers[i]);
      self->mode[count] = (mps_mode){shape.size, shape.duration, needs + count * rows, task, numbers[i]};
    }
  }
  return true;
}

static bool relation_init(mps_relation *relation, mps_arena *memory, size_t count) {
  relation->words = (count + 63) / 64;
  return MPS_TAKE(memory, relation->bits, count * relation->words);
}

static void relate(mps_relation *relation, uint32_t task, uint32_t other) {
  relation->bits[task * relation->words + other / 64] |= (uint64_t)1 << other % 64;
}

static void inherit(mps_relation *relation, const mps_links *links, uint32_t task) {
  for (mps_tasks next = mps_links_of(links, task); next.begin != next.end; next.begin++) {
    relate(relation, task, *next.begin);
    for (size_t i = 0; i < relation->words; i++)
      relation->bits[task * relation->words + i] |= relation->bits[*next.begin * relation->words + i];
  }
}

static bool can_share(const mps_instance *instance, uint32_t task, uint32_t other) {
  for (uint32_t r = 0; r < mps_resource_count(instance); r++)
    if (mps_need_of(instance, task, r) + mps_need_of(instance, other, r) > mps_capacity_of(instance, r))
      return false;
  return true;
}

static int64_t least_size(const mps_project *self, uint32_t task) {
  return self->mode[self->modes[task + 1] - 1].size;
}

static void relate_pair(mps_project *self, uint32_t task, uint32_t other) {
  const bool ordered =
      mps_related(&self->earlier[0], task, other) || mps_related(&self->earlier[1], task, other);
  if (!ordered && can_share(self->instance, task, other)) return;
  relate(&self->unshared, task, other);
  relate(&self->unshared, other, task);
  if (!ordered && least_size(self, task) + least_size(self, other) <= self->machines) return;
  relate(&self->apart, task, other);
  relate(&self->apart, other, task);
}

static void find_relations(mps_project *self) {
  const mps_instance *instance = self->instance;
  for (uint32_t i = 0; i < self->count; i++) {
    inherit(&self->earlier[0], &instance->before, instance->sorted[i]);
    inherit(&self->earlier[1], &instance->followers, instance->sorted[self->count - 1 - i]);
  }
  for (uint32_t task = 0; task < self->count; task++)
    for (uint32_t other = 0; other < task; other++) relate_pair(self, task, other);
  self->steps += STEPS_A_PAIR * (int64_t)self->count * self->count;
}

bool mps_project_init(mps_project *project, mps_arena *memory, const mps_instance *instance,
                      int64_t machines) {
  assert(mps_project_suits(instance) && machines >= instance->max_size);
  const uint32_t count = instance->count;
  *project = (mps_project){
      .instance = instance, .machines = mps_min(machines, instance->total_size), .count = count};
  if (!list_modes(project, memory) || !relation_init(&project->earlier[0], memory, count) ||
      !relation_init(&project->earlier[1], memory, count) || !relation_init(&project->apart, memory, count) ||
      !relation_init(&project->unshared, memory, count))
    return false;
  find_relations(project);
  return mps_project_add_rows(project);
}
