/* The complete search: either all the tasks fit a box, or that is proved impossible.
 *
 * It chooses every task's start first, so that no moment needs more machines than the box has. That is the
 * whole problem when any machines will do; for neighbouring machines, it then stacks the tasks. */
#ifndef MPS_EXACT_H
#define MPS_EXACT_H

#include <stdbool.h>

#include "core/model/search.h"

enum { MPS_EXACT_MAX_TASKS = 64, MPS_NARROW_MAX_MAKESPAN = 127 };

/* How the starts are chosen. Either is complete. */
typedef enum {
  MPS_SWEEP, /* in order of time; its cost does not depend on the magnitudes */
  MPS_NARROW /* large tasks first, by ever narrower windows; gives up above MPS_NARROW_MAX_MAKESPAN */
} mps_exact_method;

typedef struct {
  int64_t machines, makespan;
  bool contiguous;
  mps_exact_method method;
} mps_exact_question;

/* The instance has at most MPS_EXACT_MAX_TASKS. The search gives up on a box whose area reaches 2^63. Its
 * `value` counts the times that it has begun afresh. NULL when out of memory. */
mps_search *mps_exact_new(const mps_instance *instance, mps_exact_question question);

bool mps_exact_is(const mps_search *search);

/* Hands some of an open search's untried branches to a new search in `*part`, or sets it to NULL if there are
 * none to spare yet. The box is then impossible once all the parts say so. A part whose `value` has grown
 * since covers the whole question again. */
mps_code mps_exact_split(mps_search *search, mps_search **part);

/* The share of the question's tree that this part has yet to visit, taking sibling branches as equal. */
double mps_exact_remaining(const mps_search *search);

#endif
