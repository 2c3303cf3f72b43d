/* A population search on the serial scheme, for the least makespan on given machines. It honours every
 * feature.
 *
 * A member is a list that respects the dependencies, with a shape for each task. Its child is decoded,
 * mirrored in time and sorted by start, so each decode is also half a round of forward-backward improvement.
 * There are members for each direction of time.
 *
 * Several threads work on one population as islands: each takes a copy of the home population, breeds for a
 * slice, and gives its newcomers back. It never has a verdict. Its `value` is the least makespan that it
 * knows of. */
#ifndef MPS_POPULATION_H
#define MPS_POPULATION_H

#include "core/model/search.h"

/* lua/mpsched/solver/weights.lua says what each means. */
typedef struct {
  double window, shifts, reshapes, slack;
} mps_population_weights;

typedef struct {
  mps_population_weights weights;
  int64_t machines; /* at least the instance's max_size */
  bool contiguous;
  uint32_t members; /* in each direction */
  uint64_t seed;
} mps_population_plan;

/* NULL when out of memory. */
mps_search *mps_population_new(const mps_instance *instance, const mps_population_plan *plan);

/* The plan of a population; NULL for another search. */
const mps_population_plan *mps_population_plan_of(const mps_search *search);

/* Makes an island a copy of its home, which has as many members. From now on the tasks of two members must
 * lie this share of the makespan apart, on average. */
void mps_population_take(mps_search *island, mps_search *home, double spread);

/* Offers the home an island's newcomers; or all the members of another population on the same machines. */
void mps_population_give(mps_search *island, mps_search *home, bool all);

/* Has it try this order next. */
void mps_population_suggest(mps_search *search, const uint32_t *order);

/* The schedule of its `value`, if it has found that since the last call; otherwise NULL. */
const mps_schedule *mps_population_news(mps_search *search);

#endif
