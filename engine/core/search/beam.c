#include "core/search/beam.h"

#include <math.h>
#include <string.h>

enum { SEEN_PER_STATE = 4, NANOSECONDS_PER_LEVEL = 100 };

static uint64_t move_of(uint64_t link) { return link & ((UINT64_C(1) << MPS_BEAM_MOVE_BITS) - 1); }
static size_t place_of(uint64_t link) {
  return link >> MPS_BEAM_MOVE_BITS & ((1U << MPS_BEAM_PLACE_BITS) - 1);
}
static uint32_t stride_of(uint64_t link) { return link >> (MPS_BEAM_MOVE_BITS + MPS_BEAM_PLACE_BITS); }

static uint32_t width_of(const mps_beam *beam, uint32_t level) {
  return level > beam->plan.depth ? 1 : (uint32_t)(beam->first[level + 1] - beam->first[level]);
}

static char *state_at(const mps_beam *beam, uint32_t levels_up, size_t place) {
  return beam->layers[levels_up] + place * beam->plan.state_size;
}

static double share_of(const mps_beam_plan *plan, uint32_t below) {
  return plan->flat + 1 / (below + plan->taper);
}

/* Sets `first`, and returns the width of the widest level. */
static size_t share_states(mps_beam *beam) {
  const mps_beam_plan *plan = &beam->plan;
  int64_t most =
      mps_min(1 << MPS_BEAM_PLACE_BITS, (int64_t)(plan->most_bytes / plan->state_size / (plan->stride + 1)));
  double total = 0;
  for (uint32_t below = 0; below <= plan->depth; below++) total += share_of(plan, below);
  for (uint32_t level = 0; level <= plan->depth; level++) {
    double share = (double)plan->states / total * share_of(plan, plan->depth - level);
    beam->first[level + 1] = beam->first[level] + (size_t)mps_min(1 + (int64_t)share, most);
  }
  return width_of(beam, plan->depth);
}

/* Follows the links back from one into the goal. */
static void trace_path(mps_beam *beam, uint64_t link) {
  uint32_t at = beam->plan.depth;
  for (uint32_t level = beam->plan.depth; level > 0;
       link = beam->links[beam->first[level] + place_of(link)]) {
    beam->path[--at] = move_of(link);
    level -= stride_of(link);
  }
  beam->path_length = beam->plan.depth - at;
  memmove(beam->path, beam->path + at, beam->path_length * sizeof *beam->path);
}

static void enter_level(mps_beam *beam, uint32_t level) {
  mps_shortlist *list = &beam->lists[0];
  beam->level = level;
  beam->built = beam->expanded = 0;
  mps_shortlist_reset(&beam->kept, (uint32_t)mps_max(1, list->most / beam->plan.filter));
  mps_shortlist_trim(list);
  if (list->bar > -INFINITY) beam->search.value = 1;
  if (level < beam->plan.depth) return;
  beam->search.verdict = list->count ? MPS_FITS : MPS_GAVE_UP;
  list->most = 1;
  mps_shortlist_trim(list);
  if (list->count) trace_path(beam, list->entries[0].item);
}

static void next_level(mps_beam *beam) {
  uint32_t stride = beam->plan.stride;
  mps_shortlist used = beam->lists[0];
  char *oldest = beam->layers[stride];
  for (uint32_t i = 0; i < stride; i++) {
    beam->lists[i] = beam->lists[i + 1];
    beam->layers[stride - i] = beam->layers[stride - i - 1];
  }
  mps_shortlist_reset(&used, width_of(beam, beam->level + stride + 1));
  beam->lists[stride] = used;
  beam->layers[0] = oldest;
  beam->nanoseconds += NANOSECONDS_PER_LEVEL;
  enter_level(beam, beam->level + 1);
}

void mps_beam_restart(mps_beam *beam) {
  memset(beam->seen, 0, (beam->seen_mask + 1) * sizeof *beam->seen);
  for (uint32_t level = 0; level <= beam->plan.stride; level++)
    mps_shortlist_reset(&beam->lists[level], width_of(beam, level));
  mps_shortlist_add(&beam->lists[0], 0, 0);
  beam->search.verdict = MPS_OPEN;
  enter_level(beam, 0);
}

bool mps_beam_init(mps_beam *beam, const mps_beam_plan *plan) {
  assert(plan->stride >= 1 && plan->stride <= MPS_BEAM_MOST_STRIDE && plan->filter >= 1);
  mps_arena *memory = &beam->search.memory;
  beam->plan = *plan;
  if (!MPS_TAKE(memory, beam->first, (size_t)plan->depth + 2)) return false;
  size_t widest = share_states(beam), slots = 256;
  while (slots < SEEN_PER_STATE * widest * plan->stride) slots *= 2;
  beam->seen_mask = slots - 1;
  bool ready =
      MPS_TAKE(memory, beam->seen, slots) &&
      (beam->links = mps_arena_take_raw(memory, beam->first[plan->depth + 1], sizeof *beam->links)) &&
      MPS_TAKE(memory, beam->path, plan->depth) &&
      MPS_TAKE(memory, beam->kept.entries, plan->filter > 1 ? widest + 1 : 0);
  for (uint32_t i = 0; i <= plan->stride; i++)
    ready = ready && (beam->layers[i] = mps_arena_take_raw(memory, widest, plan->state_size)) &&
            MPS_TAKE(memory, beam->lists[i].entries, 2 * widest);
  if (ready) mps_beam_restart(beam);
  return ready;
}

static void build_next(mps_beam *beam) {
  uint32_t place = beam->place = beam->built++;
  uint64_t link = beam->links[beam->first[beam->level] + place] = beam->lists[0].entries[place].item;
  char *state = state_at(beam, 0, place);
  const char *parent = beam->level ? state_at(beam, stride_of(link), place_of(link)) : NULL;
  float score = beam->plan.build(beam, state, parent, move_of(link));
  if (beam->plan.filter > 1)
    mps_shortlist_add(&beam->kept, score, place);
  else if (score > -INFINITY)
    beam->plan.expand(beam, state);
}

static void expand_next(mps_beam *beam) {
  if (beam->expanded == 0) mps_shortlist_trim(&beam->kept);
  beam->place = (uint32_t)beam->kept.entries[beam->expanded++].item;
  beam->plan.expand(beam, state_at(beam, 0, beam->place));
}

mps_code mps_beam_step(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)stop;
  mps_beam *beam = (mps_beam *)search;
  for (int64_t end = 1000 * (search->spent + effort);
       search->verdict == MPS_OPEN && beam->nanoseconds < end;) {
    if (beam->built < beam->lists[0].count)
      build_next(beam);
    else if (beam->expanded < beam->kept.count)
      expand_next(beam);
    else
      next_level(beam);
  }
  search->spent = beam->nanoseconds / 1000;
  return MPS_DONE;
}
