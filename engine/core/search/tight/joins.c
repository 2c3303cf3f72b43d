#include "core/search/tight/joins.h"

#include <string.h>

enum { HUB, BOTTOM, FAR, TOP, NEAR };
enum { MOST_EQUAL = 6 };

/* A pair's third byte is MPS_NO_BLOCK, and its fourth the axis. */
uint64_t mps_join_pack(const mps_join *join) {
  const uint8_t pair[MPS_PINWHEEL] = {join->parts[0], join->parts[1], MPS_NO_BLOCK, join->axis, 0};
  const uint8_t *bytes = join->count == 2 ? pair : join->parts;
  uint64_t move = 0;
  for (int i = 0; i < MPS_PINWHEEL; i++) move |= (uint64_t)bytes[i] << 8 * i;
  return move;
}

mps_join mps_join_unpack(uint64_t move) {
  mps_join join;
  for (int i = 0; i < MPS_PINWHEEL; i++) join.parts[i] = (uint8_t)(move >> 8 * i);
  join.count = join.parts[2] == MPS_NO_BLOCK ? 2 : MPS_PINWHEEL;
  join.axis = join.count == 2 && join.parts[3];
  return join;
}

mps_block mps_join_block(const mps_join *join, const mps_block *slots) {
  const uint8_t *parts = join->parts;
  mps_block whole = slots[parts[join->count == 2 ? 0 : BOTTOM]];
  if (join->count == 2) {
    whole.side[!join->axis] += slots[parts[1]].side[!join->axis];
  } else {
    whole.side[0] += slots[parts[FAR]].side[0];
    whole.side[1] += slots[parts[NEAR]].side[1];
  }
  return whole;
}

void mps_join_make(const mps_join *join, mps_block *slots, bool twins) {
  mps_block_put(slots, join->parts[0], mps_join_block(join, slots), twins);
  for (int i = 1; i < join->count; i++) mps_block_put(slots, join->parts[i], (mps_block){{0, 0}}, twins);
}

mps_block mps_join_offset(const mps_join *join, const mps_block *slots, int part) {
  const uint8_t *parts = join->parts;
  mps_block offset = {{0, 0}};
  if (join->count == 2) {
    if (part == 1) offset.side[!join->axis] = slots[parts[0]].side[!join->axis];
    return offset;
  }
  if (part == FAR) offset.side[0] = slots[parts[BOTTOM]].side[0];
  if (part == HUB || part == TOP) offset.side[0] = slots[parts[NEAR]].side[0];
  if (part == HUB || part == NEAR) offset.side[1] = slots[parts[BOTTOM]].side[1];
  if (part == TOP) offset.side[1] = slots[parts[FAR]].side[1];
  return offset;
}

/* The bucket that holds a side, or the empty one where it would go. */
static inline uint32_t bucket_of(const mps_sides *sides, int axis, int32_t side) {
  uint32_t bucket = (uint32_t)side * 0x9e3779b1U / (UINT32_MAX / MPS_SIDE_BUCKETS + 1);
  for (;; bucket = (bucket + 1) % MPS_SIDE_BUCKETS) {
    uint8_t slot = sides->first[axis][bucket];
    if (slot == MPS_NO_BLOCK || sides->slots[slot].side[axis] == side) return bucket;
  }
}

static inline uint8_t first_with(const mps_sides *sides, int axis, int32_t side) {
  return sides->first[axis][bucket_of(sides, axis, side)];
}

void mps_sides_index(mps_sides *sides, const mps_block *slots, uint32_t count) {
  sides->slots = slots;
  sides->count = 0;
  memset(sides->first, MPS_NO_BLOCK, sizeof sides->first);
  for (uint32_t slot = 0; slot < count; slot++) {
    sides->filled[sides->count] = (uint8_t)slot;
    sides->count += slots[slot].side[0] > 0;
  }
  for (int axis = 0; axis < 2; axis++)
    for (int i = 0; i < sides->count; i++) {
      uint8_t slot = sides->filled[i];
      uint8_t *first = &sides->first[axis][bucket_of(sides, axis, slots[slot].side[axis])];
      sides->next[axis][slot] = *first;
      sides->equal[axis][slot] = *first == MPS_NO_BLOCK ? 1 : sides->equal[axis][*first] + 1;
      *first = slot;
    }
}

int mps_sides_count(const mps_sides *sides, int axis, int32_t side) {
  uint8_t slot = first_with(sides, axis, side);
  return slot == MPS_NO_BLOCK ? 0 : sides->equal[axis][slot];
}

/* Lists the first few slots of a chain of equal sides. */
static inline int list_from(const mps_sides *sides, int axis, uint8_t slot, uint8_t *list) {
  int count = 0;
  for (; slot != MPS_NO_BLOCK && count < MOST_EQUAL; slot = sides->next[axis][slot]) list[count++] = slot;
  return count;
}

void mps_sides_pairs(mps_sides *sides, mps_join_found *found, void *context) {
  for (uint8_t axis = 0; axis < 2 - sides->twins; axis++)
    for (int i = 0; i < sides->count; i++) {
      uint8_t slot = sides->filled[i], others[MOST_EQUAL];
      int count = list_from(sides, axis, sides->next[axis][slot], others);
      for (int k = 0; k < count; k++) found(context, &(mps_join){{slot, others[k]}, 2, axis});
    }
}

static bool parts_differ(const mps_join *join, bool twins) {
  for (int i = 1; i < join->count; i++)
    for (int k = 0; k < i; k++)
      if ((join->parts[i] ^ join->parts[k]) <= twins) return false;
  return true;
}

/* The pinwheels with this hub and with this arm along axis `x`. The two settle one side of each arm next to
 * that one, and those settle both sides of the arm opposite. A half turn gives the same pinwheel; `once`
 * leaves it out. */
static void complete(mps_sides *sides, uint8_t hub, uint8_t arm, int x, bool once, mps_join_found *found,
                     void *context) {
  const mps_block *slots = sides->slots;
  int y = !x;
  sides->steps++;
  if (slots[arm].side[x] <= slots[hub].side[x]) return;
  uint8_t on[MOST_EQUAL], beside[MOST_EQUAL], opposite[MOST_EQUAL];
  int ons = list_from(sides, x, first_with(sides, x, slots[arm].side[x] - slots[hub].side[x]), on);
  int besides =
      ons ? list_from(sides, y, first_with(sides, y, slots[arm].side[y] + slots[hub].side[y]), beside) : 0;
  for (int b = 0; b < besides; b++) {
    int opposites =
        list_from(sides, x, first_with(sides, x, slots[beside[b]].side[x] + slots[hub].side[x]), opposite);
    sides->steps += 1 + opposites;
    for (int p = 0; p < opposites; p++)
      for (int o = 0; o < ons; o++) {
        if (slots[on[o]].side[y] != slots[opposite[p]].side[y] + slots[hub].side[y] ||
            (once && opposite[p] < arm))
          continue;
        mps_join join = x == 0 ? (mps_join){{hub, arm, beside[b], opposite[p], on[o]}, MPS_PINWHEEL, 0}
                               : (mps_join){{hub, beside[b], opposite[p], on[o], arm}, MPS_PINWHEEL, 0};
        if (parts_differ(&join, sides->twins)) found(context, &join);
      }
  }
}

void mps_sides_pinwheels(mps_sides *sides, mps_join_found *found, void *context) {
  for (int hub = 0; hub < sides->count; hub++)
    for (int arm = 0; arm < sides->count; arm++)
      complete(sides, sides->filled[hub], sides->filled[arm], 0, true, found, context);
}

void mps_sides_pinwheels_with(mps_sides *sides, uint8_t slot, mps_join_found *found, void *context) {
  for (int i = 0; i < sides->count; i++) {
    complete(sides, slot, sides->filled[i], 0, true, found, context);
    complete(sides, sides->filled[i], slot, 0, false, found, context);
    complete(sides, sides->filled[i], slot, 1, false, found, context);
  }
}
