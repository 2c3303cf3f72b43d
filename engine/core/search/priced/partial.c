#include "core/search/priced/partial.h"

#include <string.h>

#include "core/search/priced/losses.h"

/* So many types add up to nearly every length. */
enum { MOST_TYPES_ADDED = 32 };

size_t mps_partial_bytes(uint32_t types) {
  return (sizeof(mps_partial) + types * sizeof(uint16_t) + 7) / 8 * 8;
}

void mps_partial_copy(const mps_strip *strip, mps_partial *to, const mps_partial *from) {
  memcpy(to, from, offsetof(mps_partial, skyline) + ((size_t)from->segments + 2) * sizeof *from->skyline);
  memcpy(to->widths, from->widths, (size_t)strip->widths.words * sizeof *to->widths);
  memcpy(to->rooms, from->rooms, sizeof to->rooms + strip->types * sizeof *to->left);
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
      mps_sums_add(bits, ruler->words, side[type] * copies >> ruler->shift);
      *strip->steps += 4 + ruler->words;
    }
  }
}

static void waste_gap(mps_partial *self, int i) {
  const mps_segment *gap = self->skyline + i;
  int64_t y = mps_segment_rim(gap);
  self->waste += (double)mps_segment_width(gap) * (double)(y - gap->y);
  self->segments = mps_skyline_lift(self->skyline, self->segments, i, y);
}

mps_segment mps_partial_move(const mps_strip *strip, mps_partial *self, uint64_t move) {
  for (uint64_t raises = move >> 17; raises > 0; raises--)
    waste_gap(self, mps_skyline_lowest(self->skyline, self->segments));
  uint32_t type = mps_move_type(move);
  bool at_left = !(move >> 16 & 1);
  int i = mps_skyline_lowest(self->skyline, self->segments);
  mps_gap gap = mps_segment_gap(self->skyline + i);
  int64_t size = strip->size[type], y = gap.y + strip->duration[type];
  self->segments = mps_skyline_raise(self->skyline, self->segments, i, size, y, at_left);
  assert(self->segments <= MPS_MOST_SEGMENTS && self->left[type] > 0);
  self->ceiling = mps_max(self->ceiling, y);
  self->paid += strip->price[type] + strip->plenty[self->left[type]--];
  self->hash += mps_rng_mix(type);
  return (mps_segment){mps_gap_first(gap, size, at_left), gap.y};
}

uint64_t mps_partial_hash(const mps_partial *self) {
  uint64_t hash = self->hash;
  for (const mps_segment *s = self->skyline + 1; s <= self->skyline + self->segments; s++)
    hash += mps_rng_mix((uint64_t)s->y * 0x9e3779b97f4a7c15U + (uint64_t)mps_segment_width(s));
  return hash;
}

/* The waste that the skyline's pockets, steps and distance from the ceiling suggest. */
static double expected_waste(const mps_strip *strip, const mps_partial *self) {
  const mps_segment *skyline = self->skyline;
  int stack[MPS_MOST_SEGMENTS + 2], top = 0;
  float waste = 0;
  stack[0] = 0;
  for (int i = 1; i <= self->segments + 1; stack[++top] = i++) {
    while (top > 0 && skyline[stack[top]].y <= skyline[i].y) {
      int64_t floor = skyline[stack[top--]].y, brim = mps_min(skyline[stack[top]].y, skyline[i].y);
      if (brim == MPS_WALL) continue;
      waste += mps_width_loss(strip, self, skyline[i].x - skyline[stack[top] + 1].x) * (float)(brim - floor);
    }
  }
  for (int i = 1; i <= self->segments; i++) {
    int64_t width = mps_segment_width(skyline + i);
    waste += (float)width * mps_room_loss(strip, self, skyline[i].y);
    if (i < self->segments)
      waste +=
          mps_step_cost(strip, skyline[i + 1].y - skyline[i].y, width, mps_segment_width(skyline + i + 1));
  }
  return waste + (double)strip->machines * (double)(self->ceiling - strip->makespan);
}

static void look_at_top(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  int64_t highest = 0, longest = 0;
  for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, self->skyline[i].y);
  if (!self->near_top && self->ceiling - highest >= strip->rooms.reach) return;
  if (!self->near_top || self->left[placed] * strip->duration[placed] < strip->rooms.reach)
    add_up(strip, self, &strip->rooms, strip->duration, self->rooms);
  self->near_top = true;
  for (uint32_t type = self->narrowest; type < strip->types; type++)
    longest = mps_max(longest, self->left[type] ? strip->duration[type] : 0);
  self->ceiling =
      mps_max(self->ceiling, self->skyline[mps_skyline_lowest(self->skyline, self->segments)].y + longest);
  *strip->steps += 2 * (int64_t)strip->types;
}

void mps_partial_judge(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  const mps_segment *skyline = self->skyline;
  while (self->narrowest < strip->types && !self->left[self->narrowest]) self->narrowest++;
  if (self->narrowest == strip->types) {
    int64_t highest = 0;
    for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, skyline[i].y);
    self->score = (double)(highest - strip->makespan);
    self->ceiling = highest;
    return;
  }
  for (int i = 1; i <= self->segments && self->segments > 1;) {
    bool dead =
        mps_segment_width(skyline + i) < strip->size[self->narrowest] && mps_segment_is_valley(skyline + i);
    if (dead) waste_gap(self, i);
    i = dead ? (int)mps_max(1, i - 1) : i + 1;
  }
  if (self->left[placed] * strip->size[placed] < strip->widths.reach)
    add_up(strip, self, &strip->widths, strip->size, self->widths);
  look_at_top(strip, self, placed);
  self->score = self->waste - self->paid + expected_waste(strip, self);
  *strip->steps += 100 + 25 * self->segments;
}

void mps_partial_begin(const mps_strip *strip, mps_partial *self) {
  memset(self, 0, sizeof *self);
  self->segments = mps_skyline_clear(self->skyline, strip->machines, MPS_WALL);
  self->ceiling = strip->makespan;
  for (uint32_t type = 0; type < strip->types; type++) self->left[type] = (uint16_t)strip->count[type];
  add_up(strip, self, &strip->widths, strip->size, self->widths);
  mps_partial_judge(strip, self, 0);
}
