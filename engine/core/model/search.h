/* A resumable search for a way to fit all the tasks into one box. It uses no Lua, so any thread may advance
 * it, one at a time; it borrows its instance. */
#ifndef MPS_SEARCH_H
#define MPS_SEARCH_H

#include "core/model/instance.h"
#include "core/model/schedule.h"
#include "core/util/code.h"
#include "core/util/stop.h"

typedef enum {
  MPS_OPEN,       /* more effort may decide it */
  MPS_FITS,       /* `extract` gives the schedule */
  MPS_IMPOSSIBLE, /* proved: no schedule fits the box */
  MPS_GAVE_UP     /* an incomplete search has nothing left to try */
} mps_verdict;

typedef struct mps_search mps_search;

typedef struct {
  /* Works on for up to about `effort`, a millisecond's at most. One that must do far more polls `stop`. */
  mps_code (*step)(mps_search *search, int64_t effort, const mps_stop *stop);
  /* After MPS_FITS. The layout is MPS_CONTIGUOUS or MPS_UNASSIGNED. */
  void (*extract)(mps_search *search, mps_schedule *schedule);
} mps_search_class;

/* The first member of every search's own struct. */
struct mps_search {
  mps_arena memory;
  const mps_search_class *class;
  const mps_instance *instance;
  mps_verdict verdict;
  int64_t spent; /* effort so far */
  int64_t value; /* a figure that some searches report, such as a lower bound */
};

/* For constructors: a zeroed, open search of `size` bytes. NULL when out of memory. */
void *mps_search_new(size_t size, const mps_search_class *class, const mps_instance *instance);

/* Works until there is a verdict, `effort` more is spent, or `stop` is due. Effort is counted from the steps
 * taken, never from the clock, so that runs repeat; one unit is about a microsecond. */
mps_code mps_search_advance(mps_search *search, int64_t effort, const mps_stop *stop);

#endif
