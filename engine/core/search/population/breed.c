#include "core/search/population/breed.h"

#include <string.h>

#include "core/model/order.h"

typedef struct {
  uint32_t begin, end;
} span;

static span draw_span(const mps_breeder *self) {
  const uint32_t a = (uint32_t)mps_rng_below(self->rng, self->instance->count + 1);
  const uint32_t b = (uint32_t)mps_rng_below(self->rng, self->instance->count + 1);
  return a < b ? (span){a, b} : (span){b, a};
}

/* The tasks in the span of the child's list have the shapes of one parent, and the rest those of the other.
 */
static void inherit_shapes(const mps_breeder *self, span within, const uint8_t *inner, const uint8_t *outer) {
  if (!self->instance->shapes) return;
  memcpy(self->child.shapes, outer, self->instance->count);
  for (uint32_t i = within.begin; i < within.end; i++)
    self->child.shapes[self->child.list[i]] = inner[self->child.list[i]];
}

/* Appends the parent's tasks that the child lacks, up to a length. */
static void take_from(const mps_breeder *self, const uint32_t *parent, uint32_t length, uint32_t wanted) {
  uint32_t *list = self->child.list;
  uint8_t *taken = self->zone;
  for (; length < wanted; parent++) {
    const uint32_t task = list[length] = *parent;
    length += !taken[task];
    taken[task] = true;
  }
}

void mps_breed_two_point(const mps_breeder *self, mps_genes mother, mps_genes father) {
  const span middle = draw_span(self);
  memset(self->zone, 0, self->instance->count);
  take_from(self, mother.list, 0, middle.begin);
  take_from(self, father.list, middle.begin, middle.end);
  take_from(self, mother.list + middle.begin, middle.end, self->instance->count);
  inherit_shapes(self, middle, father.shapes, mother.shapes);
}

void mps_breed_window(const mps_breeder *self, mps_genes mother, mps_genes father) {
  const uint32_t count = self->instance->count;
  const span window = draw_span(self);
  uint32_t *list = self->child.list, next[3] = {0, window.begin, window.end};
  uint8_t *zone = self->zone;
  for (uint32_t i = 0; i < count; i++)
    zone[mother.list[i]] = (uint8_t)((i >= window.begin) + (i >= window.end));
  for (uint32_t i = 0; i < count; i++) list[next[zone[father.list[i]]]++] = father.list[i];
  memcpy(list + window.begin, mother.list + window.begin, (window.end - window.begin) * sizeof *list);
  inherit_shapes(self, window, mother.shapes, father.shapes);
}

static void mark(const mps_breeder *self, mps_tasks tasks) {
  for (; tasks.begin != tasks.end; tasks.begin++) self->zone[*tasks.begin] = true;
}

void mps_breed_shift(const mps_breeder *self) {
  const mps_instance *instance = self->instance;
  uint32_t *list = self->child.list;
  const uint32_t from = (uint32_t)mps_rng_below(self->rng, instance->count);
  uint32_t first = from, last = from;
  memset(self->zone, 0, instance->count);
  mark(self, mps_links_of(&instance->before, list[from]));
  mark(self, mps_links_of(&instance->followers, list[from]));
  while (first > 0 && !self->zone[list[first - 1]]) first--;
  while (last + 1 < instance->count && !self->zone[list[last + 1]]) last++;
  mps_order_move(list, from, 1, first + (uint32_t)mps_rng_below(self->rng, last - first + 1));
}

void mps_breed_reshape(const mps_breeder *self, int64_t machines) {
  const uint32_t task = (uint32_t)mps_rng_below(self->rng, self->instance->count);
  const uint32_t shape = (uint32_t)mps_rng_below(self->rng, mps_shape_count(self->instance, task));
  if (mps_shape_of(self->instance, task, shape).size <= machines) self->child.shapes[task] = (uint8_t)shape;
}
