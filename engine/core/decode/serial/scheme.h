/* The serial generation scheme: each task of a list in turn goes where it can start soonest, which may be a
 * hole under the tasks before it. For neighbouring machines this is known as bottom-left-fill.
 *
 * A pass can be mirrored in time. Tasks then wait for their followers, and a release is time that must pass
 * after a task's end. Tasks that a list leaves out count as absent. */
#ifndef MPS_SCHEME_H
#define MPS_SCHEME_H

#include "core/decode/serial/slots.h"
#include "core/space/space.h"
#include "core/util/stop.h"

/* In place of a shape: the one that promises the shortest schedule, by the path that follows it and by its
 * work. */
enum { MPS_BEST_SHAPE = MPS_MOST_SHAPES };

typedef struct {
  const mps_instance *instance;
  mps_space space;
  mps_slots slots;
  int64_t *steps; /* counts its work, in about nanoseconds */

  /* Its user sets these before a pass. */
  int64_t machines;
  int64_t top;        /* work after this time counts as `overrun`, */
  double extra_width; /* with each task wider by this much */

  /* The pass so far, in its own direction of time. */
  bool mirrored, slotted;
  uint32_t placed;
  mps_schedule schedule;
  int64_t *end;
  int64_t makespan,
      highest; /* no task is on a machine from `highest` on, unless they are yet to be dealt out */
  double overrun;

  uint32_t *spare, *counts; /* for sorting */
} mps_scheme;

/* A way to place a task. */
typedef struct {
  mps_spot spot;
  uint8_t shape;
} mps_placing;

/* When a pass gives way: at the stop, or once the steps have reached `pause`. It is cut at an overrun past
 * `limit`. */
typedef struct {
  const mps_stop *stop;
  int64_t pause;
  double limit;
} mps_patience;

/* Each of these that gives a bool gives false when out of memory. */

bool mps_scheme_init(mps_scheme *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                     mps_isa isa, int64_t *steps);

/* Begins a pass over some or all of the tasks, in any order. */
bool mps_scheme_begin(mps_scheme *self, const uint32_t *tasks, uint32_t count, bool mirrored);

/* The end of the last task that this one waits for, or else its release. */
int64_t mps_scheme_ready(const mps_scheme *self, uint32_t task);

/* Where a task would go, once those that it waits for are placed. A given shape must fit the machines. */
mps_placing mps_scheme_find(mps_scheme *self, uint32_t task, uint8_t shape);

bool mps_scheme_put(mps_scheme *self, uint32_t task, mps_placing option);

/* Places what is left of a list that respects the dependencies. `shapes` is by task, and NULL for the best
 * ones. After MPS_STOPPED it can be called again. */
mps_code mps_scheme_run(mps_scheme *self, const uint32_t *list, uint32_t count, const uint8_t *shapes,
                        mps_patience patience);

/* Sorts the list of a finished pass by falling end, so that a pass in the other direction can follow it. If
 * machines are dealt out afterwards, or there is only one, that pass is no longer. */
bool mps_scheme_turn(mps_scheme *self, uint32_t *list, uint32_t count);

/* The machines that the pass has used so far. */
int64_t mps_scheme_machines(const mps_scheme *self);

/* Copies out a finished pass, in real time. */
void mps_scheme_extract(const mps_scheme *self, mps_schedule *schedule);

#endif
