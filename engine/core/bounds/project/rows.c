/* A derived row is any weighting under which the tasks that can run together stay within a capacity. Many are
 * tried, and those are kept whose work takes longest. */
#include "core/bounds/project/rows.h"

#include <math.h>

#include "core/model/resources.h"
#include "core/util/sort.h"

enum { MOST_PARTS = 4, MOST_CLIQUES = 32, STEPS_A_NEED = 15 };

typedef struct {
  mps_project *project;
  uint32_t given, modes;
  int64_t *need; /* by mode: the row on offer */
  double length[MPS_MOST_ROWS];
} builder;

/* The least time that the work of the row on offer takes, or 0 if it could overflow. */
static double length_of(const builder *self, int64_t capacity) {
  const mps_project *project = self->project;
  double least = 0, most = 0;
  for (uint32_t task = 0; task < project->count; task++) {
    double low = INFINITY, high = 0;
    for (uint32_t k = project->modes[task]; k < project->modes[task + 1]; k++) {
      const double work = (double)self->need[k] * (double)project->mode[k].duration;
      low = work < low ? work : low;
      high = work > high ? work : high;
    }
    least += low;
    most += high;
  }
  return most < 0x1.fp61 ? least / (double)capacity : 0;
}

static void keep(builder *self, uint32_t row, int64_t capacity, double length) {
  for (uint32_t k = 0; k < self->modes; k++) self->project->mode[k].need[row] = self->need[k];
  self->project->capacity[row] = capacity;
  self->length[row] = length;
}

/* A row as long as one that is there is taken to be the same. */
static void offer(builder *self, int64_t capacity) {
  mps_project *project = self->project;
  const double length = length_of(self, capacity);
  uint32_t row = self->given;
  project->steps += STEPS_A_NEED * (int64_t)self->modes;
  for (uint32_t r = 0; r < project->rows; r++) {
    if (self->length[r] == length) return;
    if (r > self->given && self->length[r] < self->length[row]) row = r;
  }
  if (length > 0 && project->rows < self->given + MPS_DERIVED_ROWS) row = project->rows++;
  if (length > self->length[row]) keep(self, row, capacity, length);
}

/* Rounding each need and the capacity down keeps every set of tasks that fits. */
static void pool(builder *self, uint32_t resource) {
  const mps_project *project = self->project;
  const mps_instance *instance = project->instance;
  const mps_uint128 capacity = (mps_uint128)project->machines * (uint64_t)mps_capacity_of(instance, resource);
  mps_uint128 work = 0;
  for (const mps_mode *mode = project->mode; instance->resources && mode < project->mode + self->modes;
       mode++)
    work += mps_load_of(instance, mode->task, resource, mode->size * mode->duration) >> 8;
  int shift = 0;
  while (capacity >> shift >> 52 || work >> shift >> 53) shift++;
  for (uint32_t k = 0; k < self->modes; k++) {
    const mps_mode *mode = &project->mode[k];
    self->need[k] = (int64_t)(mps_load_of(instance, mode->task, resource, mode->size) >> shift);
  }
  const int64_t scaled = mps_max((int64_t)(capacity >> shift), 1);
  keep(self, resource, scaled, length_of(self, scaled));
}

/* A dual-feasible function: of parts + 1 equal parts of the capacity, how many a need exceeds. Needs that fit
 * together exceed `parts` at most. */
static int64_t parts_in(int64_t need, int64_t capacity, int64_t parts) {
  return need ? (need * (parts + 1) - 1) / capacity : 0;
}

static void offer_parts(builder *self, uint32_t resource, int64_t parts) {
  const mps_project *project = self->project;
  const mps_mode *mode = project->mode;
  for (uint32_t k = 0; k < self->modes; k++)
    self->need[k] = parts_in(mode[k].need[resource], project->capacity[resource], parts);
  offer(self, parts);
  const mps_instance *instance = project->instance;
  if (!instance->resources || project->machines == 1) return;
  for (uint32_t k = 0; k < self->modes; k++)
    self->need[k] = mode[k].size * parts_in(mps_need_of(instance, mode[k].task, resource),
                                            instance->capacity[resource], parts);
  offer(self, parts * project->machines);
}

/* Tasks of which no two can run at once, or else on one machine: the seed, and the others as they come. */
static void offer_clique(builder *self, uint32_t seed, const uint32_t *longest_first, bool by_machine) {
  mps_project *project = self->project;
  const mps_relation *apart = by_machine ? &project->unshared : &project->apart;
  uint64_t open[MPS_PROJECT_MAX_TASKS / 64];
  const mps_relation candidates = {open, 0};
  memset(open, 0xff, sizeof open);
  memset(self->need, 0, self->modes * sizeof *self->need);
  for (uint32_t i = 0; i <= project->count; i++) {
    const uint32_t task = i ? longest_first[i - 1] : seed;
    if (!mps_related(&candidates, 0, task)) continue;
    for (size_t word = 0; word < apart->words; word++) open[word] &= apart->bits[task * apart->words + word];
    for (uint32_t k = project->modes[task]; k < project->modes[task + 1]; k++)
      self->need[k] = by_machine ? project->mode[k].size : 1;
  }
  offer(self, by_machine ? project->machines : 1);
}

static bool offer_cliques(builder *self, mps_arena *scratch) {
  const mps_project *project = self->project;
  int64_t *key;
  if (!MPS_TAKE(scratch, key, project->count)) return false;
  for (uint32_t task = 0; task < project->count; task++)
    key[task] = -project->mode[project->modes[task]].duration;
  const uint32_t *longest_first = mps_sort_new(scratch, project->count, key, NULL);
  for (uint32_t i = 0; longest_first && i < project->count && i < MOST_CLIQUES; i++) {
    offer_clique(self, longest_first[i], longest_first, false);
    if (project->instance->resources && project->machines > 1)
      offer_clique(self, longest_first[i], longest_first, true);
  }
  return longest_first != NULL;
}

bool mps_project_add_rows(mps_project *project) {
  project->rows = mps_resource_count(project->instance);
  builder self = {.project = project, .given = project->rows, .modes = project->modes[project->count]};
  mps_arena scratch = {0};
  bool ready = MPS_TAKE(&scratch, self.need, self.modes);
  for (uint32_t resource = 0; ready && resource < self.given; resource++) pool(&self, resource);
  for (uint32_t resource = 0; ready && resource < self.given; resource++)
    for (int64_t parts = 1; parts <= MOST_PARTS; parts++) offer_parts(&self, resource, parts);
  ready = ready && offer_cliques(&self, &scratch);
  mps_arena_free(scratch);
  return ready;
}
