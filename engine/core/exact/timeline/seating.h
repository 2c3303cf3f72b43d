/* Gives machines to tasks whose shapes and starts are chosen. */
#ifndef MPS_SEATING_H
#define MPS_SEATING_H

#include "core/exact/timeline/agenda.h"

enum { MPS_COVER_MAX_GUESTS = 12, MPS_COVER_MAX_BLOCKS = 1024 };

typedef enum { MPS_NO_ROOM, MPS_SEATED, MPS_UNDECIDED } mps_seating_answer;

/* A task with its shape and start. */
typedef struct {
  const mps_mode *mode;
  int64_t start;
  int64_t first;     /* its lowest machine */
  mps_crowd present; /* the guests up to it that run at its start */
} mps_guest;

/* Machines that all may host the same guests. */
typedef struct {
  uint32_t guests;
  int64_t machines;
} mps_block;

typedef struct {
  const mps_instance *instance;
  int64_t machines;
  bool contiguous;
  mps_guest *guest; /* by start */
  uint32_t count;
  uint32_t known;  /* so many of the guests are as they were when they were last seated */
  uint32_t seated; /* so many of the guests have a valid `first`; if not all do, the blocks seat them */
  mps_block *block;
  uint32_t blocks;
  int64_t *tableau;
  int64_t steps; /* so far; a step is about a nanosecond */
} mps_seating;

/* False when out of memory. */
bool mps_seating_init(mps_seating *seating, mps_arena *memory, const mps_project *project, bool contiguous);

/* Makes this the last guest. It starts no earlier than those before it. */
static inline void mps_seating_invite(mps_seating *seating, uint32_t guest, const mps_mode *mode,
                                      int64_t start) {
  seating->guest[guest].mode = mode;
  seating->guest[guest].start = start;
  seating->count = guest + 1;
  if (seating->known > guest) seating->known = guest;
}

/* Seats all the guests. It leaves the question undecided after some milliseconds, or if more than
 * MPS_COVER_MAX_GUESTS would have to be spread over machines that are not neighbours. */
mps_seating_answer mps_seating_solve(mps_seating *seating);

/* After MPS_SEATED for all the tasks, sets the schedule's layout and machines. It has its shapes and starts.
 */
void mps_seating_write(const mps_seating *seating, mps_schedule *schedule);

/* Whether one machine can host these guests, who all run at one moment. */
bool mps_seating_shares(mps_seating *seating, mps_crowd guests);

/* The two complete methods: on neighbouring machines, and on any shared machines. */
mps_seating_answer mps_seating_pile(mps_seating *seating);
mps_seating_answer mps_seating_cover(mps_seating *seating);

#endif
