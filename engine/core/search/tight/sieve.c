#include "core/search/tight/sieve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/arithmetic.h"

/* Memory is bounded by these, whatever the plan asks for. */
enum { MOST_LAYER_BYTES = 10 << 20, MOST_LINKS = 1 << 20 };
enum { SEEN_PER_STATE = 4, NANOSECONDS_PER_LOOK = 500000, NANOSECONDS_PER_LEVEL = 100 };

static uint64_t move_of(uint64_t link) { return link & ((UINT64_C(1) << MPS_SIEVE_MOVE_BITS) - 1); }
static size_t place_of(uint64_t link) {
  return link >> MPS_SIEVE_MOVE_BITS & ((1U << MPS_SIEVE_PLACE_BITS) - 1);
}
static uint32_t stride_of(uint64_t link) { return link >> (MPS_SIEVE_MOVE_BITS + MPS_SIEVE_PLACE_BITS); }

static uint32_t width_of(const mps_sieve *sieve, uint32_t level) {
  return level > sieve->plan.depth ? 1 : (uint32_t)(sieve->first[level + 1] - sieve->first[level]);
}

static char *state_at(const mps_sieve *sieve, uint32_t level, size_t place) {
  return sieve->layers[level % (sieve->plan.stride + 1)] + place * sieve->plan.state_size;
}

/* Sets `first`, and returns the width of the widest level. */
static size_t share_states(mps_sieve *sieve) {
  const mps_sieve_plan *plan = &sieve->plan;
  int64_t most =
      mps_min(1 << MPS_SIEVE_PLACE_BITS, MOST_LAYER_BYTES / (int64_t)(plan->state_size * (plan->stride + 1)));
  double total = 0, states = (double)mps_min(plan->states, MOST_LINKS);
  for (uint32_t below = 0; below <= plan->depth; below++) total += 1 / ((double)below + plan->taper);
  for (uint32_t level = 0; level <= plan->depth; level++) {
    double share = states / total / ((double)(plan->depth - level) + plan->taper);
    sieve->first[level + 1] = sieve->first[level] + (size_t)mps_min(1 + (int64_t)share, most);
  }
  return width_of(sieve, plan->depth);
}

bool mps_sieve_init(mps_sieve *sieve, const mps_sieve_plan *plan) {
  sieve->plan = *plan;
  sieve->first = calloc((size_t)plan->depth + 2, sizeof *sieve->first);
  if (!sieve->first) return false;
  size_t widest = share_states(sieve), slots = 256;
  while (slots < SEEN_PER_STATE * widest * plan->stride) slots *= 2;
  sieve->seen_mask = slots - 1;
  sieve->seen = calloc(slots, sizeof *sieve->seen);
  sieve->links = malloc(sieve->first[plan->depth + 1] * sizeof *sieve->links);
  sieve->path = malloc(((size_t)plan->depth + 1) * sizeof *sieve->path);
  if (!sieve->seen || !sieve->links || !sieve->path) return false;
  for (uint32_t level = 0; level <= plan->stride; level++) {
    sieve->layers[level] = malloc(widest * plan->state_size);
    sieve->lists[level].entries = malloc(2 * widest * sizeof(mps_scored));
    if (!sieve->layers[level] || !sieve->lists[level].entries) return false;
    mps_shortlist_reset(&sieve->lists[level], width_of(sieve, level));
  }
  sieve->lists[0].entries[sieve->lists[0].count++] = (mps_scored){0, 0};
  return true;
}

void mps_sieve_release(mps_sieve *sieve) {
  for (int i = 0; i <= MPS_SIEVE_MOST_STRIDE; i++) {
    free(sieve->layers[i]);
    free(sieve->lists[i].entries);
  }
  free(sieve->first);
  free(sieve->links);
  free(sieve->path);
  free(sieve->seen);
}

/* Follows the links back from one into the goal. */
static void trace_path(mps_sieve *sieve, uint64_t link) {
  uint32_t at = sieve->plan.depth;
  for (uint32_t level = sieve->plan.depth; level > 0;
       link = sieve->links[sieve->first[level] + place_of(link)]) {
    sieve->path[--at] = move_of(link);
    level -= stride_of(link);
  }
  sieve->path_length = sieve->plan.depth - at;
  memmove(sieve->path, sieve->path + at, sieve->path_length * sizeof *sieve->path);
}

static void next_level(mps_sieve *sieve) {
  mps_shortlist_reset(mps_sieve_list(sieve, 0), width_of(sieve, sieve->level + sieve->plan.stride + 1));
  sieve->level++;
  sieve->place = 0;
  sieve->nanoseconds += NANOSECONDS_PER_LEVEL;
  mps_shortlist *list = mps_sieve_list(sieve, 0);
  mps_shortlist_trim(list);
  if (list->bar > -INFINITY) sieve->search.value = 1;
  if (sieve->level < sieve->plan.depth) return;
  sieve->search.verdict = list->count ? MPS_FITS : MPS_GAVE_UP;
  if (list->count) trace_path(sieve, list->entries[0].item);
}

static void visit(mps_sieve *sieve, uint64_t link) {
  const char *parent = sieve->level ? state_at(sieve, sieve->level - stride_of(link), place_of(link)) : NULL;
  sieve->links[sieve->first[sieve->level] + sieve->place] = link;
  sieve->nanoseconds +=
      sieve->plan.visit(sieve, state_at(sieve, sieve->level, sieve->place), parent, move_of(link));
  sieve->place++;
}

mps_code mps_sieve_advance(mps_search *search, int64_t effort, const mps_stop *stop) {
  mps_sieve *sieve = (mps_sieve *)search;
  if (sieve->plan.depth == 0) search->verdict = MPS_FITS;
  int64_t began = search->spent, look = sieve->nanoseconds;
  while (search->verdict == MPS_OPEN && search->spent - began < effort) {
    if (sieve->nanoseconds >= look) {
      if (mps_stop_due(stop)) return MPS_STOPPED;
      look = sieve->nanoseconds + NANOSECONDS_PER_LOOK;
    }
    const mps_shortlist *list = mps_sieve_list(sieve, 0);
    if (sieve->place < list->count)
      visit(sieve, list->entries[sieve->place].item);
    else
      next_level(sieve);
    search->spent = sieve->nanoseconds / 1000;
  }
  return MPS_DONE;
}
