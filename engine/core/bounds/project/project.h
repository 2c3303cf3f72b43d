/* An instance on a number of machines, as a project: the machines are pooled into a few rows, each a resource
 * that all the running tasks share. Every schedule of the instance is one of the project. The reverse holds
 * on one machine, and for whole machines in the model any, unless a row had to be scaled down. */
#ifndef MPS_PROJECT_H
#define MPS_PROJECT_H

#include "core/model/features.h"

enum {
  MPS_PROJECT_MAX_TASKS = 1024,
  MPS_PROJECT_MAX_MODES = 4096,
  MPS_DERIVED_ROWS = 6,
  MPS_MOST_ROWS = MPS_MOST_RESOURCES + MPS_DERIVED_ROWS
};

/* A shape that fits the machines, and that no other of its task beats on both sides. */
typedef struct {
  int64_t size, duration;
  int64_t *need; /* by row */
  uint32_t task;
  uint8_t shape;
} mps_mode;

/* A set of tasks for each task. */
typedef struct {
  uint64_t *bits;
  size_t words;
} mps_relation;

/* In each row, need times duration adds up to less than 2^62, whichever mode each task takes. */
typedef struct {
  const mps_instance *instance;
  int64_t machines;
  uint32_t count, rows;
  uint32_t *modes; /* where each task's begin in `mode`, the quickest first; and where the last one's end */
  mps_mode *mode;
  int64_t capacity[MPS_MOST_ROWS];
  mps_relation earlier[2]; /* the tasks that must end first, directly or not; and those that must follow */
  mps_relation unshared;   /* the tasks that are never on one machine with it at once */
  mps_relation apart;      /* the tasks that cannot run beside it, for any reason */
  int64_t steps;           /* that building it took; a step is about a nanosecond */
} mps_project;

static inline bool mps_related(const mps_relation *relation, uint32_t task, uint32_t other) {
  return relation->bits[task * relation->words + other / 64] >> other % 64 & 1;
}

/* Whether the instance has a feature, and few enough tasks and shapes. */
bool mps_project_suits(const mps_instance *instance);

/* The instance suits, and the machines are enough for every task. False when out of memory. */
bool mps_project_init(mps_project *project, mps_arena *memory, const mps_instance *instance,
                      int64_t machines);

#endif
