/* The machines that each task has been given, as ranges. */
#ifndef MPS_SEATS_H
#define MPS_SEATS_H

#include "core/model/schedule.h"

typedef struct {
  size_t begin, end; /* in `ranges` */
} mps_seat;

typedef struct {
  mps_arena *memory;
  mps_seat *of; /* by task; it holds for those that have been seated since the last clearing */
  mps_range *ranges;
  size_t count, room;
  int64_t machines; /* the highest, plus 1 */
} mps_seats;

/* False when out of memory. */
bool mps_seats_init(mps_seats *self, mps_arena *memory, uint32_t tasks);

static inline void mps_seats_clear(mps_seats *self) { self->count = 0, self->machines = 0; }

/* Begins a task's list, in place of any that it has. */
static inline void mps_seats_open(mps_seats *self, uint32_t task) {
  self->of[task] = (mps_seat){self->count, self->count};
}

/* Forgets the list that was opened last. */
static inline void mps_seats_undo(mps_seats *self, uint32_t task) {
  self->count = self->of[task].end = self->of[task].begin;
}

/* Adds higher machines to the list that was opened last. False when out of memory. */
bool mps_seats_add(mps_seats *self, uint32_t task, mps_range range);

/* Ends that list, which is not empty, and gives its first machine. */
int64_t mps_seats_close(mps_seats *self, uint32_t task);

/* Sets the layout and the machines of a schedule whose tasks are all seated, and have their `first`. */
void mps_seats_write(const mps_seats *self, mps_schedule *schedule);

#endif
