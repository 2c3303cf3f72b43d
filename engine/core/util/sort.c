#include "core/util/sort.h"

#include <stdlib.h>

#include "core/util/arithmetic.h"

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };
/* So few keys, if they are long, are spread by their first digit and then sorted by insertion. */
enum { FEW_KEYS = 256, LONG_KEY_BITS = 32 };

typedef struct {
  uint64_t key;
  uint32_t index;
} entry;

static void distribute(const entry *from, entry *to, uint32_t count, int shift) {
  uint32_t next[DIGITS + 1] = {0};
  for (uint32_t i = 0; i < count; i++) next[(from[i].key >> shift) % DIGITS + 1]++;
  for (int digit = 1; digit < DIGITS; digit++) next[digit] += next[digit - 1];
  for (uint32_t i = 0; i < count; i++) to[next[(from[i].key >> shift) % DIGITS]++] = from[i];
}

static void insertion_sort(entry *entries, uint32_t count) {
  for (uint32_t i = 1; i < count; i++) {
    entry next = entries[i];
    uint32_t place = i;
    for (; place > 0 && entries[place - 1].key > next.key; place--) entries[place] = entries[place - 1];
    entries[place] = next;
  }
}

bool mps_sort_indices(uint32_t *indices, uint32_t count, const int64_t *key) {
  if (count < 2) return true;
  entry *memory = calloc(2 * (size_t)count, sizeof *memory);
  if (!memory) return false;
  entry *from = memory, *to = memory + count;
  int64_t least = MPS_UNLIMITED;
  uint64_t used = 0;
  for (uint32_t i = 0; i < count; i++) least = mps_min(least, key[indices[i]]);
  for (uint32_t i = 0; i < count; i++) {
    from[i] = (entry){(uint64_t)key[indices[i]] - (uint64_t)least, indices[i]};
    used |= from[i].key;
  }
  int lowest = count <= FEW_KEYS && used >> LONG_KEY_BITS ? 64 - __builtin_clzll(used) - DIGIT_BITS : 0;
  for (int shift = lowest; shift < 64 && used >> shift; shift += DIGIT_BITS) {
    distribute(from, to, count, shift);
    entry *sorted = to;
    to = from;
    from = sorted;
  }
  if (lowest) insertion_sort(from, count);
  for (uint32_t i = 0; i < count; i++) indices[i] = from[i].index;
  free(memory);
  return true;
}

uint32_t *mps_sort_new(mps_arena *memory, uint32_t count, const int64_t *key, const int64_t *tie) {
  uint32_t *indices;
  if (!MPS_TAKE(memory, indices, count)) return NULL;
  for (uint32_t i = 0; i < count; i++) indices[i] = i;
  return (!tie || mps_sort_indices(indices, count, tie)) && mps_sort_indices(indices, count, key) ? indices
                                                                                                  : NULL;
}
