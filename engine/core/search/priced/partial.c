#include "core/search/priced/partial.h"

#include <string.h>

#include "core/search/priced/losses.h"

size_t mps_partial_bytes(uint32_t ways) {
  return (sizeof(mps_partial) + ways * sizeof(uint16_t) + 7) / 8 * 8;
}

void mps_partial_copy(const mps_strip *strip, mps_partial *to, const mps_partial *from) {
  memcpy(to, from, offsetof(mps_partial, skyline) + ((size_t)from->segments + 2) * sizeof *from->skyline);
  memcpy(to->widths, from->widths, (size_t)strip->widths.words * sizeof *to->widths);
  memcpy(to->rooms, from->rooms, sizeof to->rooms + strip->menu.ways * sizeof *to->left);
}

static void waste_gap(mps_partial *self, int i) {
  const mps_segment *gap = self->skyline + i;
  int64_t y = mps_segment_rim(gap);
  self->waste += (double)mps_segment_width(gap) * (double)(y - gap->y);
  self->segments = mps_skyline_lift(self->skyline, self->segments, i, y);
}

mps_segment mps_partial_move(const mps_strip *strip, mps_partial *self, uint64_t move) {
  for (uint64_t raises = move >> (MPS_WAY_BITS + 1); raises > 0; raises--)
    waste_gap(self, mps_skyline_lowest(self->skyline, self->segments));
  uint32_t way = mps_move_way(move);
  bool at_left = !(move >> MPS_WAY_BITS & 1);
  int i = mps_skyline_lowest(self->skyline, self->segments);
  mps_gap gap = mps_segment_gap(self->skyline + i);
  int64_t size = strip->menu.size[way], y = gap.y + strip->menu.duration[way];
  self->segments = mps_skyline_raise(self->skyline, self->segments, i, size, y, at_left);
  assert(self->segments <= MPS_MOST_SEGMENTS && self->left[way] > 0);
  self->ceiling = mps_max(self->ceiling, y);
  self->paid += strip->gain[way] + strip->plenty[self->left[way]--];
  for (uint32_t other = strip->menu.next[way]; other != way; other = strip->menu.next[other])
    self->left[other]--;
  self->hash += mps_rng_mix(strip->menu.kind_of[way]);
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

float mps_partial_deferral(const mps_strip *strip, const mps_partial *self, const mps_kind *kind) {
  const mps_menu *menu = &strip->menu;
  int64_t least = MPS_UNLIMITED;
  for (uint32_t after = kind->ways, way = kind->narrowest; after-- > 0; way = menu->next[way])
    if (!after || menu->duration[way] <= self->later_room) least = mps_min(least, mps_menu_extra(menu, way));
  return (float)least +
         (float)kind->work / (float)kind->duration * (float)mps_max(0, kind->duration - self->later_room);
}

/* Raises the ceiling until each task that is left fits above `floor` in its quickest way. Returns the extra
 * work that is expected of them. */
static double fit_kinds(const mps_strip *strip, mps_partial *self, int64_t floor) {
  const mps_menu *menu = &strip->menu;
  int64_t longest = 0;
  for (const mps_kind *kind = menu->kind; kind < menu->kind + menu->kinds; kind++)
    longest = mps_max(longest, self->left[kind->narrowest] ? kind->duration : 0);
  self->ceiling = mps_max(self->ceiling, floor + longest);
  self->later_room = (self->ceiling - floor) / 2;
  double extra = 0;
  for (const mps_kind *kind = menu->kind; strip->uneven && kind < menu->kind + menu->kinds; kind++)
    if (self->left[kind->narrowest])
      extra += (double)mps_partial_deferral(strip, self, kind) * self->left[kind->narrowest];
  if (strip->uneven) *strip->steps += 4 * (int64_t)menu->ways;
  return extra;
}

/* Returns the extra work that is expected of the tasks that are left. */
static double look_at_top(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  int64_t highest = 0, longest = 0;
  for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, self->skyline[i].y);
  if (!self->near_top && self->ceiling - highest >= strip->rooms.reach) return 0;
  if (!self->near_top || self->left[placed] * strip->menu.duration[placed] < strip->rooms.reach)
    mps_ruler_fill(strip, self, &strip->rooms, strip->menu.duration, self->rooms);
  self->near_top = true;
  *strip->steps += 2 * (int64_t)strip->menu.ways;
  const int64_t floor = self->skyline[mps_skyline_lowest(self->skyline, self->segments)].y;
  if (strip->choice) return fit_kinds(strip, self, floor);
  for (uint32_t way = self->narrowest; way < strip->menu.ways; way++)
    longest = mps_max(longest, self->left[way] ? strip->menu.duration[way] : 0);
  self->ceiling = mps_max(self->ceiling, floor + longest);
  return 0;
}

void mps_partial_judge(const mps_strip *strip, mps_partial *self, uint32_t placed) {
  const mps_segment *skyline = self->skyline;
  while (self->narrowest < strip->menu.ways && !self->left[self->narrowest]) self->narrowest++;
  if (self->narrowest == strip->menu.ways) {
    int64_t highest = 0;
    for (int i = 1; i <= self->segments; i++) highest = mps_max(highest, skyline[i].y);
    self->score = (double)(highest - strip->makespan);
    self->ceiling = highest;
    return;
  }
  for (int i = 1; i <= self->segments && self->segments > 1;) {
    bool dead = mps_segment_width(skyline + i) < strip->menu.size[self->narrowest] &&
                mps_segment_is_valley(skyline + i);
    if (dead) waste_gap(self, i);
    i = dead ? (int)mps_max(1, i - 1) : i + 1;
  }
  if (self->left[placed] * strip->menu.size[placed] < strip->widths.reach)
    mps_ruler_fill(strip, self, &strip->widths, strip->menu.size, self->widths);
  const double extra = look_at_top(strip, self, placed);
  self->score = self->waste - self->paid + expected_waste(strip, self) + extra;
  *strip->steps += 100 + 25 * self->segments;
}

void mps_partial_begin(const mps_strip *strip, mps_partial *self) {
  memset(self, 0, sizeof *self);
  self->segments = mps_skyline_clear(self->skyline, strip->machines, MPS_WALL);
  self->ceiling = strip->makespan;
  self->later_room = MPS_UNLIMITED;
  for (uint32_t way = 0; way < strip->menu.ways; way++)
    self->left[way] = (uint16_t)strip->menu.kind[strip->menu.kind_of[way]].count;
  mps_ruler_fill(strip, self, &strip->widths, strip->menu.size, self->widths);
  mps_partial_judge(strip, self, 0);
}
