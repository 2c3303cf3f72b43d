#include "core/space/rectangles.h"

#include <string.h>

enum { FIRST_CAPACITY = 64, STEPS_A_TASK = 110, STEPS_A_HOLE = 4, MOST_PARTS = 4 };

typedef mps_rectangle hole;

static bool reserve(mps_rectangles *self, size_t count) {
  if (count <= self->capacity) return true;
  hole *block;
  if (!MPS_TAKE(self->memory, block, 3 * (2 * count))) return false;
  for (size_t i = 0; i < self->count; i++) block[i] = self->holes[i];
  self->capacity = 2 * count;
  self->holes = block;
  self->parts = block + self->capacity;
  self->touched = self->parts + self->capacity;
  return true;
}

bool mps_rectangles_clear(mps_rectangles *self, int64_t machines, int64_t least_size,
                          int64_t least_duration) {
  if (!reserve(self, FIRST_CAPACITY)) return false;
  self->least_size = least_size;
  self->least_duration = least_duration;
  self->holes[0] = (hole){0, machines, 0, MPS_UNLIMITED};
  self->count = 1;
  return true;
}

static bool holds(const hole *room, int64_t size, int64_t duration) {
  return ((room->right - room->left - size) | (room->end - room->start - duration)) >= 0;
}

static bool contains(const hole *outer, const hole *inner) {
  return ((inner->left - outer->left) | (outer->right - inner->right) | (inner->start - outer->start) |
          (outer->end - inner->end)) >= 0;
}

/* Some hole spans all the machines and has no end, so one always fits. */
hole mps_rectangles_earliest(const mps_rectangles *self, int64_t size, int64_t duration, int64_t from) {
  assert(size >= self->least_size && duration >= self->least_duration);
  const hole *best = self->holes, *end = best + self->count;
  const int64_t soonest_end = from + duration;
  while (!holds(best, size, duration) || best->end < soonest_end) best++;
  const int64_t start = mps_max(best->start, from);
  for (const hole *other = best + 1; other < end && other->start <= start; other++)
    if (holds(other, size, duration) && other->left < best->left && other->end >= soonest_end) best = other;
  return (hole){best->left, best->left + size, start, start + duration};
}

static size_t write_parts(const mps_rectangles *self, hole cut, hole task, hole *parts) {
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

static void insert(mps_rectangles *self, hole part) {
  size_t i = self->count++;
  for (; i > 0 && self->holes[i - 1].start > part.start; i--) self->holes[i] = self->holes[i - 1];
  self->holes[i] = part;
}

/* Returns the steps taken. */
static size_t keep_maximal(mps_rectangles *self, size_t parts, size_t touched) {
  size_t steps = 0;
  for (size_t i = 0; i < parts; i++) {
    const hole *part = &self->parts[i];
    bool contained = false;
    for (size_t j = 0; j < touched; j++) contained |= contains(&self->touched[j], part);
    for (size_t j = i + 1; j < parts; j++) contained |= contains(&self->parts[j], part);
    steps += touched + parts - i;
    if (!contained) insert(self, self->touched[touched++] = *part);
  }
  return steps;
}

bool mps_rectangles_take(mps_rectangles *self, hole task, int64_t *steps) {
  if (!reserve(self, MOST_PARTS * self->count)) return false;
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
  *steps += (int64_t)keep_maximal(self, parts, touched);
  *steps += STEPS_A_TASK + STEPS_A_HOLE * (int64_t)self->count;
  return true;
}
