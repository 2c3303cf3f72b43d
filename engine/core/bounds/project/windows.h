/* The times within which each task of a project must run, if all are to end by a makespan. */
#ifndef MPS_WINDOWS_H
#define MPS_WINDOWS_H

#include "core/bounds/project/project.h"
#include "core/util/heap.h"

/* Time may be read in either direction: side 0 counts from the start, and side 1 back from the makespan. */
typedef struct {
  const mps_project *project;
  int64_t makespan;
  int64_t *margin[2];     /* by side and task: the time that must pass before it starts, and after it ends */
  int64_t *duration;      /* the least among the modes that fit the task's window */
  int64_t *need, *work;   /* likewise, by task and then row */
  int64_t *times, *loads; /* scratch space, as is the next */
  mps_event *events;
  uint32_t rounds;
  bool narrowed;
  int64_t steps; /* so far; a step is about a nanosecond */
} mps_windows;

typedef enum { MPS_NARROWING, MPS_SETTLED, MPS_REFUTED } mps_windows_state;

/* Borrows the project. False when out of memory. */
bool mps_windows_init(mps_windows *windows, mps_arena *memory, const mps_project *project);

/* Begins afresh, for a makespan from 0 to the instance's total duration. */
void mps_windows_open(mps_windows *windows, int64_t makespan);

/* One round of reasoning, of about quadratic time. Once they are settled, each window holds a mode. */
mps_windows_state mps_windows_narrow(mps_windows *windows);

/* Makes the first events hold every task with its key, the greatest first. */
void mps_windows_sort(mps_windows *windows, const int64_t *key);

static inline int64_t mps_latest_end(const mps_windows *windows, int side, uint32_t task) {
  return windows->makespan - windows->margin[!side][task];
}

static inline int64_t mps_latest_start(const mps_windows *windows, int side, uint32_t task) {
  return mps_latest_end(windows, side, task) - windows->duration[task];
}

#endif
