/* A project as the search in order of time sees it: in one direction, with the most urgent task first. */
#ifndef MPS_AGENDA_H
#define MPS_AGENDA_H

#include "core/bounds/project/windows.h"
#include "core/exact/timeline/timeline.h"

/* A set of an agenda's entries, or of the tasks that have been started: bit i for number i. */
typedef mps_uint128 mps_crowd;

static inline mps_crowd mps_crowd_of(uint32_t member) { return (mps_crowd)1 << member; }

static inline uint32_t mps_crowd_lowest(mps_crowd crowd) {
  return (uint32_t)((uint64_t)crowd ? __builtin_ctzll((uint64_t)crowd)
                                    : 64 + __builtin_ctzll((uint64_t)(crowd >> 64)));
}

/* One way to run an entry. */
typedef struct {
  const mps_mode *mode;
  const int64_t *need; /* by row */
  int64_t duration, latest_start;
  uint32_t entry;
} mps_option;

typedef struct {
  mps_crowd before, followers; /* those that must end first, and those that wait for it */
  mps_crowd twin;              /* the last entry before it that is alike in everything, if there is one */
  int64_t earliest_start, latest_start;
  uint32_t options, options_end;
} mps_entry;

/* A time at which the work that an entry must have done begins to grow, or stops. */
typedef struct {
  mps_crowd entry;
  int64_t time;
  int64_t *rate, *work; /* by row: the change in the rate, and work that is due at once */
} mps_due;

typedef struct {
  const mps_project *project;
  uint32_t count, options;
  mps_entry *entry; /* by latest start */
  mps_option *option;
  mps_due *due; /* two for each entry, by time */
} mps_agenda;

/* The windows are settled. Borrows their project. False when out of memory. */
bool mps_agenda_init(mps_agenda *agenda, mps_arena *memory, const mps_windows *windows, int side);

#endif
