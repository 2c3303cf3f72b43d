/* Beam search. States lie on levels, from the root on 0 to the goal on `depth`. A move leads a few levels
 * down, and of the moves that lead to a level only those with the highest scores are made.
 *
 * With a filter (Ow and Morton), a move's score is only a quick guess. More moves are made than there is room
 * for, and the scores of the states that they build decide which go on. */
#ifndef MPS_BEAM_H
#define MPS_BEAM_H

#include "core/model/search.h"
#include "core/util/shortlist.h"

enum { MPS_BEAM_MOST_STRIDE = 4, MPS_BEAM_MOVE_BITS = 40, MPS_BEAM_PLACE_BITS = 16 };

typedef struct mps_beam mps_beam;

typedef struct {
  /* Builds the state that `move` makes of `parent`, or the root if that is NULL. Returns -INFINITY to drop
   * it, and otherwise its score, which only a filter reads. */
  float (*build)(mps_beam *beam, void *state, const void *parent, uint64_t move);
  /* Proposes a state's moves. Without a filter, this follows its `build` at once. */
  void (*expand)(mps_beam *beam, const void *state);
  /* The levels share the states. A level's share is flat + 1 / (the levels below it + taper), so the beam is
   * widest at the end, where most waste arises and most searches fail. */
  int64_t states;
  double flat, taper;
  size_t state_size;
  size_t most_bytes; /* for the states that are held at once */
  uint32_t depth;
  uint32_t stride; /* the most levels that a move descends */
  uint32_t filter; /* states built for each that is expanded */
} mps_beam_plan;

/* The first member of a search's own struct. Its `value` is 0 until it has had to drop a move. A link packs a
 * move with its stride and its parent's place. */
struct mps_beam {
  mps_search search;
  mps_beam_plan plan;
  int64_t nanoseconds;   /* the callbacks add what their steps are reckoned to take */
  uint32_t level, place; /* of the state in hand */
  uint32_t built, expanded;
  mps_shortlist lists[MPS_BEAM_MOST_STRIDE + 1]; /* links into this level, and into each below it */
  mps_shortlist kept;                            /* places that pass the filter */
  char *layers[MPS_BEAM_MOST_STRIDE + 1];        /* states of this level, and of each above it */
  size_t *first;                                 /* for each level, where its links begin in `links` */
  uint64_t *links;
  uint64_t *path; /* after MPS_FITS, the best moves from the root to the goal */
  uint32_t path_length;
  uint64_t *seen;
  size_t seen_mask;
};

/* For a new search. False when out of memory. */
bool mps_beam_init(mps_beam *beam, const mps_beam_plan *plan);

/* Begins again from the root. */
void mps_beam_restart(mps_beam *beam);

/* The `step` of the search's class. It ends as MPS_FITS at the goal, or else as MPS_GAVE_UP. */
mps_code mps_beam_step(mps_search *search, int64_t effort, const mps_stop *stop);

/* The score that a move of this stride must exceed. */
static inline float mps_beam_bar(const mps_beam *beam, uint32_t stride) { return beam->lists[stride].bar; }

/* Proposes a move from the state in hand. */
static inline void mps_beam_propose(mps_beam *beam, uint32_t stride, uint64_t move, float score) {
  assert(stride >= 1 && stride <= beam->plan.stride && beam->level + stride <= beam->plan.depth);
  assert(move >> MPS_BEAM_MOVE_BITS == 0);
  uint64_t from = (uint64_t)stride << MPS_BEAM_PLACE_BITS | beam->place;
  mps_shortlist_add(&beam->lists[stride], score, from << MPS_BEAM_MOVE_BITS | move);
}

/* Notes a state's hash. False if it was noted lately. */
static inline bool mps_beam_fresh(mps_beam *beam, uint64_t hash) {
  uint64_t *slot = &beam->seen[hash >> 32 & beam->seen_mask];
  bool fresh = *slot != hash;
  *slot = hash;
  return fresh;
}

#endif
