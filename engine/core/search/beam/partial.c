#include "core/search/beam/partial.h"

#include <string.h>

#include "core/search/beam/outline.h"
#include "core/util/rng.h"

/* So many types add up to nearly every length. */
enum { MOST_TYPES_ADDED = 32 };

size_t mps_partial_bytes(const mps_strip *strip) {
  return (sizeof(mps_partial) + strip->types * sizeof(uint16_t) + 7) / 8 * 8;
}

void mps_partial_copy(const mps_strip *strip, mps_partial *to, const mps_partial *from) {
  memcpy(to, from, offsetof(mps_partial, outline) + ((size_t)from->segments + 2) * sizeof *from->outline);
  memcpy(to->widths, from->widths, (size_t)strip->widths.words * sizeof *to->widths);
  memcpy(to->rooms, from->rooms, sizeof to->rooms + strip->types * sizeof *to->left);
}

static void add_length(uint64_t *bits, int words, int64_t length) {
  int skip = (int)(length / 64), shift = (int)(length % 64);
  for (int i = words - 1; i > skip; i--)
    bits[i] |= bits[i - skip] << shift | bits[i - skip - 1] >> 1 >> (63 - shift);
  bits[skip] |= bits[0] << shift;
}

static void add_up(const mps_strip *strip, const mps_partial *self, const mps_ruler *ruler,
                   const int64_t *side, uint64_t *bits) {
  memset(bits, 0, (size_t)ruler->words * sizeof *bits);
  bits[0] = 1;
  for (uint32_t type = self->narrowest, added = 0; type < strip->types && added < MOST_TYPES_ADDED; type++) {
    added += self->left[type] > 0;
    for (int64_t left = self->left[type], copies = 1; left > 0;
         left -= copies, copies = mps_min(left, 2 * copies)) {
      if (side[type] * copies >= ruler->reach) break;
      add_length(bits, ruler->words, side[type] * copies >> ruler->shift);
      *strip->steps += 4 + (uint64_t)ruler->words;
    }
  }
}

static void waste_gap(mps_partial *self, int i) {
  mps_segment *outline = self->outline;
  int64_t y = mps_min(outline[i - 1].y, outline[i + 1].y);
  self->waste += (double)(outline[i + 1].x - outline[i].x) * (double)(y - outline[i].y);
  self->segments = mps_outline_lift(outline, self->segments, i, y);
}

mps_segment mps_partial_move(const mps_strip *strip, mps_partial *self, mps_move move) {
  mps_segment *outline = self->outline;
  for (int k = 0; k < move.raises; k++) waste_gap(self, mps_outline_lowest(outline, self->segments));
  int i = mps_outline_lowest(outline, self->segments);
  int64_t size = strip->size[move.type], y = outline[i].y + strip->duration[move.type];
  if (size < outline[i + 1].x - outline[i].x) {
    for (int k = ++self->segments + 1; k > i; k--) outline[k] = outline[k - 1];
    outline[i + 1].x = move.at_right ? outline[i + 2].x - size : outline[i].x + size;
    i += move.at_right;
  }
  mps_segment corner = outline[i];
  self->segments = mps_outline_lift(outline, self->segments, i, y);
  self->ceiling = mps_max(self->ceiling, y);
  self->paid += strip->price[move.type] + strip->plenty[self->left[move.type]--];
  self->hash += mps_rng_mix(move.type);
  return corner;
}

uint64_t mps_partial_hash(const mps_partial *self) {
  uint64_t hash = self->hash;
  for (const mps_segment *s = self->outline + 1; s <= self->outline + self->segments; s++)
    hash += mps_rng_mix((uint64_t)s->y * 0x9e3779b97f4a7c15U + (uint64_t)(s[1].x - s->x));
  return hash;
}

/* The waste that the skyline's pockets, steps and distance from the ceiling suggest. */
static double expected_waste(const mps_strip *strip, const mps_partial *self) {
  const mps_segment *outline = self->outline;
  int stack[MPS_MOST_SEGMENTS + 2], top = 0;
  float waste = 0;
  stack[0] = 0;
  for (int i = 1; i <= self->segments + 1; stack[++top] = i++) {
    while (top > 0 && outline[stack[top]].y <= outline[i].y) {
      int64_t floor = outline[stack[top--]].y, brim = mps_min(outline[stack[top]].y, outline[i].y);
      if (brim == MPS_WALL) continue;
      waste += mps_width_loss(strip, self, outline[i].x - outline[stack[top] + 1].x) * (float)(brim - floor);
    }
  }
  for (int i = 1; i <= self->segments; i++) {
    int64_t width = outline[i + 1].x - outline[i].x;
    waste += (float)width * mps_room_loss(strip, self, outline[i].y);
    if (i < self->segments)
      waste +=
          mps_step_cost(strip, outline[i + 1].y - outline[i].y, width, outline[i + 2].x - outline[i + 1].x);
  }
  return waste + (double)strip->machines * (double)(self->ceiling - strip->makespan);
}

static void look_at_top(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  int64_t highest = 0, longest = 0;
  for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, self->outline[i].y);
  if (!self->near_top && self->ceiling - highest >= strip->rooms.reach) return;
  if (!self->near_top || self->left[placed] * strip->duration[placed] < strip->rooms.reach)
    add_up(strip, self, &strip->rooms, strip->duration, self->rooms);
  self->near_top = true;
  for (uint32_t type = self->narrowest; type < strip->types; type++)
    longest = mps_max(longest, self->left[type] ? strip->duration[type] : 0);
  self->ceiling =
      mps_max(self->ceiling, self->outline[mps_outline_lowest(self->outline, self->segments)].y + longest);
  *strip->steps += 2 * (uint64_t)strip->types;
}

void mps_partial_judge(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  const mps_segment *outline = self->outline;
  while (self->narrowest < strip->types && !self->left[self->narrowest]) self->narrowest++;
  if (self->narrowest == strip->types) {
    int64_t highest = 0;
    for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, outline[i].y);
    self->score = (double)(highest - strip->makespan);
    self->ceiling = highest;
    return;
  }
  for (int i = 1; i <= self->segments && self->segments > 1;) {
    bool dead = outline[i + 1].x - outline[i].x < strip->size[self->narrowest] &&
                outline[i].y < mps_min(outline[i - 1].y, outline[i + 1].y);
    if (dead) waste_gap(self, i);
    i = dead ? (int)mps_max(1, i - 1) : i + 1;
  }
  if (self->left[placed] * strip->size[placed] < strip->widths.reach)
    add_up(strip, self, &strip->widths, strip->size, self->widths);
  look_at_top(strip, self, placed);
  self->score = self->waste - self->paid + expected_waste(strip, self);
  *strip->steps += 100 + 25 * (uint64_t)self->segments;
}

void mps_partial_begin(const mps_strip *strip, mps_partial *self) {
  memset(self, 0, sizeof *self);
  self->segments = 1;
  self->ceiling = strip->makespan;
  self->outline[0] = (mps_segment){0, MPS_WALL};
  self->outline[2] = (mps_segment){strip->machines, MPS_WALL};
  for (uint32_t type = 0; type < strip->types; type++) self->left[type] = (uint16_t)strip->count[type];
  add_up(strip, self, &strip->widths, strip->size, self->widths);
  mps_partial_judge(strip, self, 0);
}
