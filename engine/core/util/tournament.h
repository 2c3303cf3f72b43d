/* A row of places in an order, with the least of any stretch found in logarithmic time. The decoders for
 * large instances keep here, for each kind of task, the place of the first one that still waits. */
#ifndef MPS_TOURNAMENT_H
#define MPS_TOURNAMENT_H

#include <string.h>

#include "core/util/arena.h"
#include "core/util/arithmetic.h"

/* Node i holds the least of nodes 2i and 2i + 1. The row is the second half, and has a spare last entry. */
typedef struct {
  uint32_t *node;
  size_t half;
} mps_tournament;

static inline uint32_t mps_earlier(uint32_t a, uint32_t b) { return a < b ? a : b; }

/* False when out of memory. */
static inline bool mps_tournament_init(mps_tournament *tree, mps_arena *memory, uint32_t length) {
  for (tree->half = 1; tree->half <= length;) tree->half *= 2;
  return MPS_TAKE(memory, tree->node, 2 * tree->half);
}

static inline uint32_t *mps_tournament_row(const mps_tournament *tree) { return tree->node + tree->half; }

/* Empties the row, for the caller to fill before mps_tournament_build. */
static inline uint32_t *mps_tournament_clear(mps_tournament *tree) {
  return memset(mps_tournament_row(tree), 0xff, tree->half * sizeof *tree->node);
}

static inline void mps_tournament_build(mps_tournament *tree) {
  for (size_t i = tree->half - 1; i > 0; i--)
    tree->node[i] = mps_earlier(tree->node[2 * i], tree->node[2 * i + 1]);
}

static inline void mps_tournament_set(mps_tournament *tree, uint32_t entry, uint32_t place) {
  uint32_t *node = tree->node;
  size_t i = tree->half + entry;
  for (node[i] = place; i > 1; i /= 2) node[i / 2] = place = mps_earlier(place, node[i ^ 1]);
}

/* Node i if `wanted` is odd, else MPS_NOWHERE, without a branch that could not be predicted. */
static inline uint32_t mps_tournament_pick(const mps_tournament *tree, size_t i, size_t wanted) {
  return tree->node[i] | (uint32_t)((wanted & 1) - 1);
}

/* The least of the entries before `end`. */
static inline uint32_t mps_tournament_before(const mps_tournament *tree, uint32_t end) {
  uint32_t least = MPS_NOWHERE;
  for (size_t i = tree->half + end; i > 1; i /= 2)
    least = mps_earlier(least, mps_tournament_pick(tree, i - 1, i));
  return least;
}

/* The least of the entries from `begin` up to, not including, `end`. */
static inline uint32_t mps_tournament_between(const mps_tournament *tree, uint32_t begin, uint32_t end) {
  uint32_t least = MPS_NOWHERE;
  for (size_t i = tree->half + begin, j = tree->half + end; i < j; i = (i + 1) / 2, j /= 2)
    least =
        mps_earlier(least, mps_earlier(mps_tournament_pick(tree, i, i), mps_tournament_pick(tree, j - 1, j)));
  return least;
}

#endif
