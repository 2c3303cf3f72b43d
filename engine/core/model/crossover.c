#include "core/model/crossover.h"

#include <string.h>

#include "core/model/order.h"

typedef struct {
  uint32_t first, last;
} stretch;

static stretch draw_stretch(uint32_t count, mps_rng *rng) {
  uint32_t a = (uint32_t)mps_rng_below(rng, count), b = (uint32_t)mps_rng_below(rng, count);
  return a < b ? (stretch){a, b} : (stretch){b, a};
}

static uint32_t after(uint32_t place, uint32_t count) { return place + 1 == count ? 0 : place + 1; }

/* From `begin` on, wrapping round, the places whose task does not stay get those tasks as the mate has them.
 */
static void refill(const mps_parents *parents, const uint32_t *stays, uint32_t begin) {
  uint32_t *order = parents->order, count = parents->count, from = begin, to = begin;
  for (uint32_t i = 0; i < count; i++, to = after(to, count)) {
    if (stays[order[to]]) continue;
    while (stays[parents->mate[from]]) from = after(from, count);
    order[to] = parents->mate[from];
    from = after(from, count);
  }
}

static void cross_order(const mps_parents *parents, mps_rng *rng) {
  stretch kept = draw_stretch(parents->count, rng);
  for (uint32_t i = 0; i < parents->count; i++)
    parents->by_task[parents->order[i]] = i >= kept.first && i <= kept.last;
  refill(parents, parents->by_task, after(kept.last, parents->count));
}

static void cross_position(const mps_parents *parents, mps_rng *rng) {
  for (uint32_t i = 0; i < parents->count; i++) parents->by_task[parents->order[i]] = !mps_rng_below(rng, 2);
  refill(parents, parents->by_task, 0);
}

static uint32_t *places_in_mate(const mps_parents *parents) {
  for (uint32_t i = 0; i < parents->count; i++) parents->by_task[parents->mate[i]] = i;
  return parents->by_task;
}

static void cross_mapped(const mps_parents *parents, mps_rng *rng) {
  stretch kept = draw_stretch(parents->count, rng);
  uint32_t *child = parents->mate, *place = places_in_mate(parents);
  for (uint32_t i = kept.first; i <= kept.last; i++) {
    uint32_t from = place[parents->order[i]];
    place[child[i]] = from;
    mps_order_swap(child, i, from);
  }
  memcpy(parents->order, child, parents->count * sizeof *child);
}

/* A cycle is done once the parents agree on it. */
static void cross_cycle(const mps_parents *parents, mps_rng *rng) {
  uint32_t *order = parents->order, *mate = parents->mate;
  const uint32_t *place = places_in_mate(parents);
  for (uint32_t begin = 0; begin < parents->count; begin++) {
    if (order[begin] == mate[begin]) continue;
    const uint32_t *donor = mps_rng_below(rng, 2) ? mate : order;
    for (uint32_t i = begin; order[i] != mate[i];) {
      uint32_t next = place[order[i]];
      order[i] = mate[i] = donor[i];
      i = next;
    }
  }
}

void mps_order_cross(const mps_parents *parents, mps_crossover kind, mps_rng *rng) {
  static void (*const CROSS[])(const mps_parents *, mps_rng *) = {cross_order, cross_mapped, cross_cycle,
                                                                  cross_position};
  CROSS[kind](parents, rng);
}
