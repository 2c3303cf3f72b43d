/* A hash table by the set of started tasks. Each slot leads to a list of records, in which one that has just
 * been of use moves to the front. Only the front of a long list is looked at. */
#include "core/exact/timeline/memo.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/rng.h"

enum { FIRST_SLOTS = 64, FIRST_WORDS = 512, MOST_RECORDS = 256, STEPS_A_LOOK = 100, STEPS_A_RECORD = 25 };

typedef struct mps_memo_slot {
  uint64_t low, high;
  uint32_t first; /* a record's place among the words, counted from 1; 0 in an empty slot */
} slot;

typedef struct {
  int64_t now;
  uint32_t next, count;
  mps_run running[];
} record;

static record *record_at(const mps_memo *self, uint32_t place) { return (record *)(self->words + place - 1); }

static slot *find(slot *slots, size_t count, uint64_t low, uint64_t high) {
  size_t i = mps_rng_mix(low + high * 0x9e3779b97f4a7c15) & (count - 1);
  while (slots[i].first && (slots[i].low != low || slots[i].high != high)) i = (i + 1) & (count - 1);
  return &slots[i];
}

static slot *slot_of(mps_memo *self, mps_crowd started) {
  self->steps += STEPS_A_LOOK;
  return find(self->slots, self->slot_count, (uint64_t)started, (uint64_t)(started >> 64));
}

static bool covers(const record *old, int64_t now, const mps_run *runs) {
  if (old->now > now) return false;
  for (const mps_run *run = old->running; run < old->running + old->count && run->end > now; run++)
    if (run->end > runs[run->entry].end || run->option != runs[run->entry].option) return false;
  return true;
}

bool mps_memo_covers(mps_memo *memo, const mps_cutset *state, const mps_run *runs) {
  if (!memo->slots) return false;
  slot *own = slot_of(memo, state->started);
  uint32_t *link = &own->first;
  for (uint32_t seen = 0; *link && seen < MOST_RECORDS; seen++, link = &record_at(memo, *link)->next) {
    const uint32_t place = *link;
    record *old = record_at(memo, place);
    memo->steps += STEPS_A_RECORD;
    if (!covers(old, state->now, runs)) continue;
    *link = old->next;
    old->next = own->first;
    own->first = place;
    return true;
  }
  return false;
}

static bool is_within_limit(const mps_memo *self, size_t slots, size_t words) {
  return words < UINT32_MAX && slots * sizeof(slot) + words * sizeof *self->words <= self->limit;
}

static bool grow_slots(mps_memo *self) {
  const size_t count = self->slot_count ? 2 * self->slot_count : FIRST_SLOTS;
  slot *slots = is_within_limit(self, count, self->word_count) ? calloc(count, sizeof *slots) : NULL;
  if (!slots) return false;
  for (size_t i = 0; i < self->slot_count; i++)
    if (self->slots[i].first) *find(slots, count, self->slots[i].low, self->slots[i].high) = self->slots[i];
  free(self->slots);
  self->slots = slots;
  self->slot_count = count;
  return true;
}

static bool grow_words(mps_memo *self) {
  const size_t count = self->word_count + self->word_count / 2 + FIRST_WORDS;
  int64_t *words =
      is_within_limit(self, self->slot_count, count) ? realloc(self->words, count * sizeof *words) : NULL;
  if (!words) return false;
  self->words = words;
  self->word_count = count;
  return true;
}

void mps_memo_add(mps_memo *memo, const mps_cutset *state) {
  const size_t bytes = state->count * sizeof(mps_run), words = (sizeof(record) + bytes) / sizeof *memo->words;
  assert(words <= FIRST_WORDS);
  if ((2 * memo->slots_used >= memo->slot_count && !grow_slots(memo)) ||
      (memo->words_used + words > memo->word_count && !grow_words(memo))) {
    mps_memo_clear(memo);
    return;
  }
  slot *own = slot_of(memo, state->started);
  const uint32_t place = (uint32_t)memo->words_used + 1;
  record *fresh = record_at(memo, place);
  *fresh = (record){state->now, own->first, state->count};
  memcpy(fresh->running, state->running, bytes);
  memo->slots_used += !own->first;
  memo->words_used += words;
  *own = (slot){(uint64_t)state->started, (uint64_t)(state->started >> 64), place};
}

void mps_memo_clear(mps_memo *memo) {
  free(memo->slots);
  free(memo->words);
  *memo = (mps_memo){.limit = memo->limit, .steps = memo->steps};
}
