/* The complete search for instances with dependencies, releases, needs or shapes.
 *
 * It chooses shapes and starts in order of time, with the machines pooled, and then seats the tasks on the
 * machines. Nothing in it depends on the magnitudes. */
#ifndef MPS_TIMELINE_H
#define MPS_TIMELINE_H

#include <stdbool.h>

#include "core/model/search.h"

enum { MPS_TIMELINE_MAX_TASKS = 128 };

typedef struct {
  int64_t machines, makespan;
  bool contiguous;
  bool backward; /* it works from the makespan back to time 0; either way is complete */
  size_t memory; /* the most bytes that it keeps of the states that it has seen */
} mps_timeline_question;

/* Whether the instance has a feature, and few enough tasks and shapes. */
bool mps_timeline_suits(const mps_instance *instance);

/* The instance suits. The search gives up if it could not decide whether some starts can be seated, and has
 * found no others. Its schedule may have any layout. NULL when out of memory. */
mps_search *mps_timeline_new(const mps_instance *instance, mps_timeline_question question);

bool mps_timeline_is(const mps_search *search);

/* The share of its tree that it has yet to visit, roughly. */
double mps_timeline_remaining(const mps_search *search);

#endif
