/* Space as the list of maximal idle rectangles. */
#include <stdlib.h>
#include <string.h>

#include "core/search/holes/space.h"
#include "core/util/arithmetic.h"

enum { FIRST_CAPACITY = 64, STEPS_A_TASK = 110, STEPS_A_HOLE = 4, MOST_PARTS = 4 };

/* Machines from `left` up to `right`, and time from `start` up to `end`. */
typedef struct {
  int64_t left, right, start, end;
} hole;

/* The three lists have the same capacity, and share one block. */
typedef struct {
  mps_space base;
  int64_t least_size, least_duration;
  size_t count, capacity;
  hole *holes;   /* by start */
  hole *parts;   /* scratch: what a task leaves of the holes that it cuts */
  hole *touched; /* scratch: the holes that border on the task, which alone can contain a part */
} rectangles;

static bool reserve(rectangles *self, size_t count) {
  if (count <= self->capacity) return true;
  hole *block = realloc(self->holes, 3 * (2 * count) * sizeof *block);
  if (!block) return false;
  self->capacity = 2 * count;
  self->holes = block;
  self->parts = block + self->capacity;
  self->touched = self->parts + self->capacity;
  return true;
}

static void clear(mps_space *space, int64_t least_size, int64_t least_duration) {
  rectangles *self = (rectangles *)space;
  self->least_size = least_size;
  self->least_duration = least_duration;
  self->holes[0] = (hole){0, space->machines, 0, MPS_UNLIMITED};
  self->count = 1;
}

static bool holds(const hole *room, int64_t size, int64_t duration) {
  return ((room->right - room->left - size) | (room->end - room->start - duration)) >= 0;
}

static bool contains(const hole *outer, const hole *inner) {
  return ((inner->left - outer->left) | (outer->right - inner->right) | (inner->start - outer->start) |
          (outer->end - inner->end)) >= 0;
}

/* Some hole spans all the machines and has no end, so one always fits. */
static hole choose(const rectangles *self, const mps_item *item) {
  const hole *best = self->holes, *end = best + self->count;
  while (!holds(best, item->size, item->duration)) best++;
  for (const hole *other = best + 1; other < end && other->start == best->start; other++)
    if (holds(other, item->size, item->duration) &&
        (item->last ? other->right > best->right : other->left < best->left))
      best = other;
  int64_t left = item->last ? best->right - item->size : best->left;
  return (hole){left, left + item->size, best->start, best->start + item->duration};
}

static size_t write_parts(const rectangles *self, hole cut, hole task, hole *parts) {
  const hole sides[MOST_PARTS] = {{cut.left, task.left, cut.start, cut.end},
                                  {task.right, cut.right, cut.start, cut.end},
                                  {cut.left, cut.right, cut.start, task.start},
                                  {cut.left, cut.right, task.end, cut.end}};
  size_t count = 0;
  for (int side = 0; side < MOST_PARTS; side++) {
    parts[count] = sides[side];
    count += holds(&sides[side], self->least_size, self->least_duration);
  }
  return count;
}

static void insert(rectangles *self, hole part) {
  size_t i = self->count++;
  for (; i > 0 && self->holes[i - 1].start > part.start; i--) self->holes[i] = self->holes[i - 1];
  self->holes[i] = part;
}

static void keep_maximal(rectangles *self, size_t parts, size_t touched) {
  for (size_t i = 0; i < parts; i++) {
    const hole *part = &self->parts[i];
    bool contained = false;
    for (size_t j = 0; j < touched; j++) contained |= contains(&self->touched[j], part);
    for (size_t j = i + 1; j < parts; j++) contained |= contains(&self->parts[j], part);
    self->base.steps += (int64_t)(touched + parts - i);
    if (!contained) insert(self, self->touched[touched++] = *part);
  }
}

static bool place(mps_space *space, const mps_item *item, mps_place *place) {
  rectangles *self = (rectangles *)space;
  if (!reserve(self, MOST_PARTS * self->count)) return false;
  const hole task = choose(self, item);
  hole *holes = self->holes;
  size_t seen = 0, kept = 0, parts = 0, touched = 0;
  for (; seen < self->count && holes[seen].start <= task.end; seen++) {
    hole next = holes[seen];
    if (((task.right - next.left) | (next.right - task.left) | (next.end - task.start)) < 0)
      holes[kept++] = next;
    else if (next.left == task.right || next.right == task.left || next.start == task.end ||
             next.end == task.start)
      holes[kept++] = self->touched[touched++] = next;
    else
      parts += write_parts(self, next, task, self->parts + parts);
  }
  memmove(holes + kept, holes + seen, (self->count - seen) * sizeof *holes);
  self->count -= seen - kept;
  keep_maximal(self, parts, touched);
  space->steps += STEPS_A_TASK + STEPS_A_HOLE * (int64_t)self->count;
  *place = (mps_place){task.start, task.left};
  return true;
}

static void destroy(mps_space *space) {
  free(((rectangles *)space)->holes);
  free(space);
}

mps_space *mps_rectangles_new(int64_t machines) {
  static const mps_space_class class = {clear, place, destroy};
  rectangles *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->base = (mps_space){.class = &class, .machines = machines};
  if (reserve(self, FIRST_CAPACITY)) return &self->base;
  destroy(&self->base);
  return NULL;
}
