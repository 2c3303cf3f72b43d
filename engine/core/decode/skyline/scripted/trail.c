#include "core/decode/skyline/scripted/trail.h"

#include <string.h>

bool mps_trail_init(mps_trail *trail, mps_arena *memory, const mps_instance *instance) {
  const size_t count = instance->count, words = (count + 63) / 64;
  *trail = (mps_trail){.instance = instance, .words = words};
  /* A gap that rises joins a neighbour, and only a task makes a new segment. */
  if (!MPS_TAKE(memory, trail->footprints, 2 * count) || !MPS_TAKE(memory, trail->ties, count * words) ||
      !MPS_TAKE(memory, trail->types, count) || !MPS_TAKE(memory, trail->moved, count) ||
      !MPS_TAKE(memory, trail->changed, words) || !MPS_TAKE(memory, trail->next, count) ||
      !MPS_TAKE(memory, trail->earliest, instance->types))
    return false;
  for (uint32_t type = 0; type < instance->types; type++) trail->earliest[type] = MPS_NOWHERE;
  return true;
}

/* Pairs the base's places from `low` up to `high` with the order's. False if they hold other types. */
static bool pair_places(mps_trail *trail, const uint32_t *order, uint32_t low, uint32_t high) {
  const uint32_t *type = trail->instance->type;
  uint32_t *earliest = trail->earliest, place;
  for (place = high; place-- > low;) {
    trail->next[place] = earliest[type[order[place]]];
    earliest[type[order[place]]] = place;
  }
  for (place = low; place < high && earliest[trail->types[place]] != MPS_NOWHERE; place++) {
    const uint32_t there = trail->moved[place] = earliest[trail->types[place]];
    earliest[trail->types[place]] = trail->next[there];
    trail->changed[place / 64] |= (uint64_t)(there != place) << place % 64;
  }
  if (place == high) return true;
  for (place = low; place < high; place++) earliest[type[order[place]]] = MPS_NOWHERE;
  return false;
}

/* Whether a task that tied with the winner now comes before it. Unless the winner went back, it has moved. */
static bool overtaken(const mps_trail *trail, const uint64_t *ties, uint32_t winner, uint32_t high) {
  const uint32_t there = trail->moved[winner];
  for (uint32_t word = winner / 64; word * 64 < high; word++)
    for (uint64_t bits = ties[word] & (there > winner ? UINT64_MAX : trail->changed[word]); bits;
         bits &= bits - 1)
      if (trail->moved[word * 64 + (uint32_t)__builtin_ctzll(bits)] < there) return true;
  return false;
}

uint32_t mps_trail_compare(mps_trail *trail, const uint32_t *order, uint32_t places) {
  if (trail->length == 0 || places != trail->places) return 0;
  const uint32_t *type = trail->instance->type;
  uint32_t low = 0, high = places;
  while (low < high && type[order[low]] == trail->types[low]) low++;
  while (low < high && type[order[high - 1]] == trail->types[high - 1]) high--;
  for (uint32_t place = 0; place < places; place++) trail->moved[place] = place;
  memset(trail->changed, 0, trail->words * sizeof *trail->changed);
  if (!pair_places(trail, order, low, high)) return 0;
  const uint64_t *ties = trail->ties;
  for (uint32_t index = 0; index < trail->length; index++) {
    const uint32_t winner = trail->footprints[index].winner;
    if (winner == MPS_NOWHERE) continue;
    if (winner / 2 - low < high - low && overtaken(trail, ties, winner / 2, high)) return index;
    ties += trail->words;
  }
  return trail->length;
}

static void move_set(mps_trail *trail, uint64_t *set) {
  uint32_t count = 0;
  for (uint32_t word = 0; word < trail->words; word++) {
    for (uint64_t bits = set[word] & trail->changed[word]; bits; bits &= bits - 1)
      trail->next[count++] = trail->moved[word * 64 + (uint32_t)__builtin_ctzll(bits)];
    set[word] &= ~trail->changed[word];
  }
  while (count-- > 0) set[trail->next[count] / 64] |= (uint64_t)1 << trail->next[count] % 64;
}

void mps_trail_rebase(mps_trail *trail, const uint32_t *order, uint32_t places) {
  const uint32_t kept = mps_trail_compare(trail, order, places);
  uint64_t *ties = trail->ties;
  for (uint32_t index = 0; index < kept; index++) {
    trail->footprints[index] = mps_trail_follow(trail, index);
    if (trail->footprints[index].winner == MPS_NOWHERE) continue;
    move_set(trail, ties);
    ties += trail->words;
  }
  if (kept < trail->length || kept == 0) trail->reach = 0;
  trail->length = kept;
  trail->places = places;
  for (uint32_t place = 0; place < places; place++) trail->types[place] = trail->instance->type[order[place]];
}
