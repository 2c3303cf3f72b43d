/* A search for instances where a few tasks hold most of the work, as in job logs. Tasks go in turn to the
 * earliest hole that holds them, the largest first. Only the head of that order is annealed; the rest are
 * placed once, at the end, in the holes that the head has left. */
#ifndef MPS_HOLES_H
#define MPS_HOLES_H

#include <stdbool.h>

#include "core/model/search.h"

typedef struct {
  bool contiguous;
  int64_t machines; /* enough for the largest size */
  int64_t aim;      /* annealing minimises the work that the head does after this time, and ends at none */
  int64_t limit;    /* the greatest makespan that is of use */
  int64_t effort;   /* for annealing */
  uint32_t head;    /* from 1 to the number of tasks */
  uint32_t skew;    /* up to MPS_MOST_POWER: the first order is by falling size^skew x duration^4 */
  uint64_t seed;
} mps_holes_plan;

/* Ends as MPS_FITS, with a makespan within the limit, or as MPS_GAVE_UP. Given a `parent` on the same
 * instance, it starts from that one's best order. NULL when out of memory. */
mps_search *mps_holes_new(const mps_instance *instance, const mps_holes_plan *plan, const mps_search *parent);

/* Whether a search is of this kind and has found a schedule, as a parent must. */
bool mps_holes_is_parent(const mps_search *search);

#endif
