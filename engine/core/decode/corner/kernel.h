/* A kernel places tasks. kernels/ compiles one text for each instruction set. */
#ifndef MPS_KERNEL_H
#define MPS_KERNEL_H

#include "core/decode/corner/corner.h"
#include "core/decode/corner/plan.h"
#include "core/util/rng.h"

/* All that a kernel reads and writes. */
typedef struct {
  mps_turn turn;          /* first, so that its `read` finds the rest */
  uint32_t *candidates;   /* the turn's positions, oldest first */
  int64_t size, duration; /* of the turn's task */
  double *columns;        /* the turn's inputs */
  size_t capacity;        /* of each column */
  mps_objective objective;
  mps_strategy strategy;
  mps_program *programs; /* one for each formula */
  uint32_t *order;
  mps_plan plan;
  mps_rng rng;
} mps_workspace;

typedef struct {
  size_t width; /* of the plan's values */
  /* Gives an empty plan its first position. */
  void (*begin)(mps_plan *plan, const mps_objective *objective);
  /* Places the order's next tasks, until `count` are placed. */
  mps_code (*place)(mps_workspace *work, uint32_t count);
} mps_kernel;

extern const mps_kernel mps_kernel_portable;
#ifdef __x86_64__
extern const mps_kernel mps_kernel_avx2;
#endif

#endif
