#include "core/space/bands.h"

#include <string.h>

enum { STEPS_A_BAND = 12, STEPS_A_PERIOD = 2, STEPS_A_TAKE = 50 };

static size_t stride_of(const mps_bands *self) { return self->packed.words + 1; }

static const uint64_t *need_of(const mps_bands *self, uint32_t task) {
  return self->packed.need + (size_t)task * self->packed.words;
}

static bool reserve(const mps_bands *self, mps_band *band, size_t words) {
  return MPS_GROW(self->seats.memory, band->periods, band->count, &band->room, words);
}

bool mps_bands_init(mps_bands *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps) {
  *self = (mps_bands){.contiguous = contiguous, .room = 1};
  self->steps = steps;
  return mps_packed_init(&self->packed, memory, instance) &&
         mps_seats_init(&self->seats, memory, instance->count) && MPS_TAKE(memory, self->bands, self->room);
}

bool mps_bands_clear(mps_bands *self, int64_t machines) {
  const size_t stride = stride_of(self);
  mps_band *all = self->bands;
  if (!reserve(self, all, 2 * stride)) return false;
  *all = (mps_band){.width = machines, .periods = all->periods, .count = 2 * stride, .room = all->room};
  all->periods[0] = 0;
  memcpy(all->periods + 1, self->packed.idle, self->packed.words * sizeof *all->periods);
  all->periods[stride] = MPS_UNLIMITED;
  self->count = 1;
  mps_seats_clear(&self->seats);
  return true;
}

/* The place of the period in which a time lies. */
static size_t period_at(const mps_band *band, size_t stride, int64_t time) {
  size_t low = 0;
  for (size_t left = band->count / stride; left > 1; left -= left / 2)
    low += band->periods[(low + left / 2) * stride] <= (uint64_t)time ? left / 2 : 0;
  return low * stride;
}

/* The soonest start from `from` on; if that is after `latest`, any time after `latest`. */
static int64_t fit(mps_bands *self, const mps_band *band, const uint64_t *need, int64_t duration,
                   int64_t from, int64_t latest) {
  const size_t stride = stride_of(self);
  const uint64_t *period = band->periods + period_at(band, stride, from);
  int64_t steps = STEPS_A_BAND;
  for (; (int64_t)*period - from < duration && from <= latest; period += stride, steps += STEPS_A_PERIOD)
    from = mps_packed_fits(&self->packed, period + 1, need) ? from : (int64_t)period[stride];
  *self->steps += steps;
  return from;
}

/* One machine is enough, so a band matters only if it is sooner than those before it. */
static mps_spot earliest_alone(mps_bands *self, const uint64_t *need, int64_t duration, int64_t from) {
  mps_spot best = {.start = MPS_UNLIMITED};
  for (size_t i = 0; i < self->count && best.start > from; i++) {
    const int64_t start = fit(self, &self->bands[i], need, duration, from, best.start - 1);
    if (start < best.start) best = (mps_spot){start, self->bands[i].first, i};
  }
  return best;
}

mps_spot mps_bands_earliest(mps_bands *self, uint32_t task, mps_shape shape, int64_t from) {
  const uint64_t *need = need_of(self, task);
  if (shape.size == 1) return earliest_alone(self, need, shape.duration, from);
  for (int64_t time = from, next = MPS_UNLIMITED;; time = next, next = MPS_UNLIMITED) {
    int64_t found = 0;
    size_t lowest = 0;
    for (size_t i = 0; i < self->count; i++) {
      mps_band *band = &self->bands[i];
      if (time == from || band->earliest < time)
        band->earliest = fit(self, band, need, shape.duration, time, MPS_UNLIMITED);
      if (band->earliest > time) {
        next = mps_min(next, band->earliest);
        found = self->contiguous ? 0 : found;
        continue;
      }
      lowest = found ? lowest : i;
      found += mps_min(band->width, shape.size);
      if (found >= shape.size) return (mps_spot){time, self->bands[lowest].first, lowest};
    }
    *self->steps += (int64_t)self->count;
    assert(next < MPS_UNLIMITED);
  }
}

/* Leaves band i with `width` machines, and makes the rest a band of their own. */
static bool split(mps_bands *self, size_t i, int64_t width) {
  if (!MPS_GROW(self->seats.memory, self->bands, self->room, &self->room, self->count + 1)) return false;
  mps_band *band = &self->bands[i], *spare = &self->bands[self->count];
  spare->count = 0;
  if (!reserve(self, spare, band->count)) return false;
  const mps_band rest = {band->first + width, band->width - width, 0,
                         spare->periods,      band->count,         spare->room};
  memcpy(rest.periods, band->periods, band->count * sizeof *band->periods);
  memmove(band + 2, band + 1, (self->count++ - i - 1) * sizeof *band);
  band[1] = rest;
  band->width = width;
  *self->steps += (int64_t)(band->count + self->count - i);
  return true;
}

/* Makes a period begin at `time`, looking from the one at this place on, and gives its place. */
static size_t cut(mps_band *band, size_t stride, size_t at, int64_t time) {
  while (band->periods[at] < (uint64_t)time) at += stride;
  if (band->periods[at] == (uint64_t)time) return at;
  memmove(band->periods + at, band->periods + at - stride,
          (band->count - at + stride) * sizeof *band->periods);
  band->periods[at] = (uint64_t)time;
  band->count += stride;
  return at;
}

static void merge_if_level(mps_band *band, size_t stride, size_t at) {
  uint64_t *period = band->periods + at;
  for (size_t word = 1; word < stride; word++)
    if (at == 0 || period[word] != (period - stride)[word]) return;
  band->count -= stride;
  memmove(period, period + stride, (band->count - at) * sizeof *period);
}

static bool load(mps_bands *self, mps_band *band, const uint64_t *need, int64_t start, int64_t end) {
  const size_t stride = stride_of(self);
  if (!reserve(self, band, band->count + 2 * stride)) return false;
  const size_t first = cut(band, stride, period_at(band, stride, start), start),
               after = cut(band, stride, first, end);
  for (size_t at = first; at < after; at += stride)
    for (size_t word = 1; word < stride; word++) band->periods[at + word] += need[word - 1];
  merge_if_level(band, stride, after);
  merge_if_level(band, stride, first);
  *self->steps += STEPS_A_TAKE + (int64_t)((band->count - first) / 4 + after - first);
  return true;
}

bool mps_bands_take(mps_bands *self, uint32_t task, mps_shape shape, mps_spot spot) {
  const uint64_t *need = need_of(self, task);
  mps_seats_open(&self->seats, task);
  for (size_t i = spot.near; shape.size > 0; i++) {
    assert(i < self->count);
    const bool known = i == spot.near || self->contiguous;
    if (!known && fit(self, &self->bands[i], need, shape.duration, spot.start, spot.start) > spot.start)
      continue;
    if (self->bands[i].width > shape.size && !split(self, i, shape.size)) return false;
    mps_band *band = &self->bands[i];
    if (!load(self, band, need, spot.start, spot.start + shape.duration) ||
        !mps_seats_add(&self->seats, task, (mps_range){band->first, band->first + band->width - 1}))
      return false;
    shape.size -= band->width;
  }
  mps_seats_close(&self->seats, task);
  return true;
}
