/* Fewer machines rule out the wider shapes, so heads and tails are found again for a few machine counts, the
 * levels. In each level the tasks fall into a grid by head and tail. Every corner of the grid gives a bound,
 * and those are kept that are the best for one of a series of machine counts, the probes. */
#include "core/bounds/margins.h"

#include "core/model/resources.h"
#include "core/util/ranks.h"
#include "core/util/sort.h"

enum { MOST_LEVELS = 32, LEVEL_STEPS = 1 << 22, MOST_PROBES = 128, GRID = 64, SAMPLE = 2048 };

/* Some tasks, with the least head and the least tail among them. */
typedef struct {
  mps_uint128 load;
  int64_t margin[2];
} cell;

typedef struct {
  const mps_instance *instance;
  int64_t *duration, *work, *margin[2]; /* by task, in the shapes that fit the level */
  uint16_t *place;                      /* each task's cell */
  uint32_t sides[2];
  cell *grid;
  int64_t probe[MOST_PROBES];
  double height[MOST_PROBES];
  mps_margin_bound best[MOST_PROBES];
  uint32_t probes;
} level;

/* Up to `most` distinct values, ascending: all those of an even sample, or else its quantiles. Gives their
 * number, or 0 when out of memory. */
static uint32_t pick(const int64_t *values, size_t stride, size_t count, int64_t *picked, uint32_t most) {
  int64_t sample[SAMPLE] = {0};
  uint32_t sorted[SAMPLE], taken = (uint32_t)mps_min((int64_t)count, SAMPLE), distinct = 1, found = 0;
  for (uint32_t i = 0; i < taken; i++) sample[sorted[i] = i] = values[i * count / taken * stride];
  if (!mps_sort_indices(sorted, taken, sample)) return 0;
  for (uint32_t i = 1; i < taken; i++) distinct += sample[sorted[i]] > sample[sorted[i - 1]];
  for (uint32_t i = 0; i < taken; i += distinct <= most ? 1 : (taken + most - 1) / most)
    if (found == 0 || sample[sorted[i]] > picked[found - 1]) picked[found++] = sample[sorted[i]];
  return found;
}

/* Gives the longest path. */
static int64_t find_margins(level *self, int64_t widest) {
  const mps_instance *instance = self->instance;
  const uint32_t count = instance->count;
  for (uint32_t task = 0; task < count; task++) {
    self->work[task] = mps_least_work(instance, task, widest);
    self->duration[task] = MPS_UNLIMITED;
    for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
      const mps_shape shape = mps_shape_of(instance, task, k);
      if (shape.size <= widest) self->duration[task] = mps_min(self->duration[task], shape.duration);
    }
  }
  int64_t longest = 0;
  for (int side = 0; side < 2; side++) {
    for (uint32_t i = 0; i < count; i++) {
      const uint32_t task = instance->sorted[side ? count - 1 - i : i];
      int64_t *margin = self->margin[side], own = side ? 0 : mps_release_of(instance, task);
      for (mps_tasks next = mps_links_of(side ? &instance->followers : &instance->before, task);
           next.begin != next.end; next.begin++)
        own = mps_max(own, margin[*next.begin] + self->duration[*next.begin]);
      margin[task] = own;
      longest = mps_max(longest, own + self->duration[task]);
    }
  }
  return longest;
}

static bool place_tasks(level *self) {
  const uint32_t count = self->instance->count;
  int64_t marks[2][GRID - 1];
  for (int side = 0; side < 2; side++)
    if ((self->sides[side] = 1 + pick(self->margin[side], 1, count, marks[side], GRID - 1)) == 1)
      return false;
  for (uint32_t task = 0; task < count; task++)
    self->place[task] =
        (uint16_t)(mps_count_up_to(marks[0], self->sides[0] - 1, self->margin[0][task]) * self->sides[1] +
                   mps_count_up_to(marks[1], self->sides[1] - 1, self->margin[1][task]));
  return true;
}

static void merge(cell *to, cell from) {
  *to = (cell){to->load + from.load,
               {mps_min(to->margin[0], from.margin[0]), mps_min(to->margin[1], from.margin[1])}};
}

static void offer(level *self, mps_margin_bound bound) {
  for (uint32_t i = 0; i < self->probes; i++) {
    const double height = (double)bound.margins + (double)bound.work / (double)self->probe[i];
    if (height > self->height[i]) self->height[i] = height, self->best[i] = bound;
  }
}

static void offer_corners(level *self, uint32_t resource, int64_t widest) {
  const mps_instance *instance = self->instance;
  const uint32_t row = self->sides[1], cells = self->sides[0] * row;
  cell *grid = self->grid;
  for (uint32_t i = 0; i < cells; i++) grid[i] = (cell){0, {MPS_UNLIMITED, MPS_UNLIMITED}};
  for (uint32_t task = 0; task < instance->count; task++) {
    const mps_uint128 load = mps_load_of(instance, task, resource, self->work[task]);
    if (load) merge(&grid[self->place[task]], (cell){load, {self->margin[0][task], self->margin[1][task]}});
  }
  for (uint32_t i = cells; i-- > 0;)
    if ((i + 1) % row) merge(&grid[i], grid[i + 1]);
  for (uint32_t i = cells; i-- > 0;) {
    const bool adds = grid[i].load > 0;
    if (i + row < cells) merge(&grid[i], grid[i + row]);
    if (adds)
      offer(self, (mps_margin_bound){widest, grid[i].margin[0] + grid[i].margin[1],
                                     mps_work_for(instance, resource, grid[i].load)});
  }
}

static bool add_level(mps_margins *margins, level *self, int64_t narrowest, int64_t widest) {
  const mps_margin_bound path = margins->bound[margins->count++] =
      (mps_margin_bound){widest, find_margins(self, widest), 0};
  const int64_t last = mps_min(widest, self->instance->total_size);
  self->probes = 0;
  for (int64_t m = narrowest; m <= last && self->probes < MOST_PROBES; m += 1 + m / 8) {
    self->height[self->probes] = (double)path.margins;
    self->best[self->probes] = path;
    self->probe[self->probes++] = m;
  }
  if (!place_tasks(self)) return false;
  for (uint32_t r = 0; r < mps_resource_count(self->instance); r++) offer_corners(self, r, widest);
  for (const mps_margin_bound *best = self->best; best < self->best + self->probes; best++)
    if (best->work && best->work != margins->bound[margins->count - 1].work)
      margins->bound[margins->count++] = *best;
  return true;
}

/* A level ends just below the size of some shape. */
static bool add_levels(mps_margins *margins, mps_arena *memory, level *self) {
  const mps_instance *instance = self->instance;
  int64_t sizes[MOST_LEVELS], widest = MPS_UNLIMITED;
  uint32_t count = 0;
  if (instance->shapes) {
    const size_t shapes = instance->shape_index[instance->count];
    const size_t steps = shapes + (instance->before.index ? instance->before.index[instance->count] : 0);
    const uint32_t most = (uint32_t)mps_min(MOST_LEVELS, 1 + LEVEL_STEPS / (int64_t)steps);
    if (!(count = pick(&instance->shapes->size, sizeof(mps_shape) / sizeof(int64_t), shapes, sizes, most)))
      return false;
  }
  if (!MPS_TAKE(memory, margins->bound, ((size_t)count + 1) * (MOST_PROBES + 1))) return false;
  for (; count > 0 && sizes[count - 1] > instance->max_size; widest = sizes[--count] - 1)
    if (!add_level(margins, self, sizes[count - 1], widest)) return false;
  return add_level(margins, self, instance->max_size, widest);
}

bool mps_margins_init(mps_margins *margins, mps_arena *memory, const mps_instance *instance) {
  const size_t count = instance->count, side = (size_t)mps_min(GRID, instance->count + 1);
  mps_arena scratch = {0};
  level self = {.instance = instance};
  const bool ready = MPS_TAKE(&scratch, self.duration, count) && MPS_TAKE(&scratch, self.work, count) &&
                     MPS_TAKE(&scratch, self.margin[0], count) && MPS_TAKE(&scratch, self.margin[1], count) &&
                     MPS_TAKE(&scratch, self.place, count) && MPS_TAKE(&scratch, self.grid, side * side) &&
                     add_levels(margins, memory, &self);
  mps_arena_free(scratch);
  return ready;
}

int64_t mps_margins_makespan(const mps_margins *margins, int64_t machines) {
  int64_t makespan = 0;
  for (uint32_t i = 0; i < margins->count && margins->bound[i].widest >= machines; i++)
    makespan = mps_max(makespan, margins->bound[i].margins + mps_divide_up(margins->bound[i].work, machines));
  return makespan;
}
