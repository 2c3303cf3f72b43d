/* The ways in which blocks, rectangles full of tasks, join into a larger one. */
#ifndef MPS_JOINS_H
#define MPS_JOINS_H

#include <stdint.h>

#include "core/search/tight/tight.h"

/* Its machines on axis 0 and its time on axis 1. */
typedef struct {
  int32_t side[2];
} mps_block;

static inline mps_block mps_block_turned(mps_block block) {
  return (mps_block){{block.side[1], block.side[0]}};
}
static inline bool mps_block_is_square(mps_block block) { return block.side[0] == block.side[1]; }

static inline bool mps_block_within(mps_block block, mps_block box) {
  return block.side[0] <= box.side[0] && block.side[1] <= box.side[1];
}

/* With `twins`, slots 2i and 2i + 1 hold one block, turned in one of them. A square has no twin. */
static inline void mps_block_put(mps_block *slots, uint32_t slot, mps_block block, bool twins) {
  slots[slot] = block;
  if (twins) slots[slot ^ 1] = mps_block_is_square(block) ? (mps_block){{0, 0}} : mps_block_turned(block);
}

enum { MPS_PINWHEEL = 5, MPS_NO_BLOCK = MPS_BLOCKS_MOST_TASKS, MPS_SIDE_BUCKETS = 1024 };

/* The parts, by their slots. Two parts have equal sides on one axis. Of five, the first is the hub and the
 * others go round it from the origin: along the bottom, up the far side, back along the top and down the near
 * side. */
typedef struct {
  uint8_t parts[MPS_PINWHEEL];
  uint8_t count;
  uint8_t axis; /* of the shared side of two parts */
} mps_join;

/* A join as a beam's move, and back. */
uint64_t mps_join_pack(const mps_join *join);
mps_join mps_join_unpack(uint64_t move);

mps_block mps_join_block(const mps_join *join, const mps_block *slots);

/* Puts the whole into the first part's slot, and empties the others. */
void mps_join_make(const mps_join *join, mps_block *slots, bool twins);

/* Where a part lies within the whole. */
mps_block mps_join_offset(const mps_join *join, const mps_block *slots, int part);

/* Finds blocks by a side. A slot whose sides are 0 is empty. */
typedef struct {
  bool twins; /* its user's to set */
  const mps_block *slots;
  uint8_t filled[MPS_BLOCKS_MOST_TASKS]; /* the slots that hold a block */
  int count;
  uint8_t first[2][MPS_SIDE_BUCKETS];
  uint8_t next[2][MPS_BLOCKS_MOST_TASKS];  /* the next slot with an equal side */
  uint8_t equal[2][MPS_BLOCKS_MOST_TASKS]; /* how many slots have it, from this one on */
  int64_t steps;                           /* of all the searches for joins */
} mps_sides;

void mps_sides_index(mps_sides *sides, const mps_block *slots, uint32_t count);

/* How many blocks have this side. */
int mps_sides_count(const mps_sides *sides, int axis, int32_t side);

typedef void mps_join_found(void *context, const mps_join *join);

/* These report joins; of many blocks with equal sides, they try only a few. */
void mps_sides_pairs(mps_sides *sides, mps_join_found *found, void *context);
void mps_sides_pinwheels(mps_sides *sides, mps_join_found *found, void *context);
void mps_sides_pinwheels_with(mps_sides *sides, uint8_t slot, mps_join_found *found, void *context);

#endif
