/* A sieve runs a beam search, in slices. States lie on levels, from the root on 0 to the goal on `depth`. A
 * move leads a few levels down, and of the moves that lead to a level only those with the best scores are
 * made. */
#ifndef MPS_SIEVE_H
#define MPS_SIEVE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/model/search.h"
#include "core/search/tight/shortlist.h"

enum { MPS_SIEVE_MOST_STRIDE = 4, MPS_SIEVE_MOVE_BITS = 40, MPS_SIEVE_PLACE_BITS = 16 };

typedef struct mps_sieve mps_sieve;

typedef struct {
  /* Builds the state that `move` makes of `parent`, or the root if that is NULL, and proposes its own moves.
   * Returns the nanoseconds that so many steps are reckoned to take. */
  int64_t (*visit)(mps_sieve *sieve, void *state, const void *parent, uint64_t move);
  size_t state_size;
  uint32_t depth;
  uint32_t stride; /* the most levels that a move descends */
  int64_t states;  /* shared between the levels */
  float taper;     /* a level's share is 1 / (levels below it + taper) */
} mps_sieve_plan;

/* The first member of a search's own struct. A link packs a move with its stride and its parent's place. */
struct mps_sieve {
  mps_search search;
  mps_sieve_plan plan;
  uint32_t level, place;                          /* of the state being visited */
  mps_shortlist lists[MPS_SIEVE_MOST_STRIDE + 1]; /* links into the next levels, by level % (stride + 1) */
  char *layers[MPS_SIEVE_MOST_STRIDE + 1];        /* states of the last levels, likewise */
  size_t *first;                                  /* for each level, where its links begin in `links` */
  uint64_t *links;
  uint64_t *path; /* after MPS_FITS, the moves from the root to the goal */
  uint32_t path_length;
  uint64_t *seen;
  size_t seen_mask;
  int64_t nanoseconds;
};

/* For a zeroed sieve. False when out of memory; release it in either case. */
bool mps_sieve_init(mps_sieve *sieve, const mps_sieve_plan *plan);
void mps_sieve_release(mps_sieve *sieve);

/* The `advance` of the search's class. */
mps_code mps_sieve_advance(mps_search *search, int64_t effort, const mps_stop *stop);

/* Where moves of this stride from the state being visited go. */
static inline mps_shortlist *mps_sieve_list(mps_sieve *sieve, uint32_t stride) {
  return &sieve->lists[(sieve->level + stride) % (sieve->plan.stride + 1)];
}

/* The item to add to that list for a move. */
static inline uint64_t mps_sieve_link(const mps_sieve *sieve, uint32_t stride, uint64_t move) {
  return ((uint64_t)stride << MPS_SIEVE_PLACE_BITS | sieve->place) << MPS_SIEVE_MOVE_BITS | move;
}

/* Notes a state's hash. False if it was noted lately. */
static inline bool mps_sieve_fresh(mps_sieve *sieve, uint64_t hash) {
  uint64_t *slot = &sieve->seen[hash >> 32 & sieve->seen_mask];
  bool fresh = *slot != hash;
  *slot = hash;
  return fresh;
}

#endif
