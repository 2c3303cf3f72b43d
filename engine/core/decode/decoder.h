/* A decoder turns an order into a schedule. Each holds its own scratch memory, so one thread uses it at a
 * time; it borrows its instance.
 *
 * The corner decoder places every task, and its energy is the objective's cost. Box decoders (skyline,
 * backfill) fill machines x makespan, and their energy is the work left out, in machines x ticks. With a
 * makespan of MPS_UNLIMITED they place everything. */
#ifndef MPS_DECODER_H
#define MPS_DECODER_H

#include <stdbool.h>
#include <stdint.h>

#include "core/model/instance.h"
#include "core/model/schedule.h"
#include "core/util/code.h"
#include "core/util/stop.h"

typedef struct {
  double energy;              /* what annealing minimises */
  bool complete;              /* every task is placed, so `extract` may follow */
  int64_t machines, makespan; /* of a complete schedule */
} mps_score;

typedef struct mps_decoder mps_decoder;

typedef struct {
  /* MPS_CUT exactly when the energy exceeds `limit` (INFINITY for none), found as early as possible. `seed`
   * feeds a strategy's random draws. The outcome never depends on earlier calls. */
  mps_code (*decode)(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                     mps_score *score);
  /* Copies out the last decode, which was complete. The layout is MPS_CONTIGUOUS or MPS_UNASSIGNED. */
  void (*extract)(mps_decoder *decoder, mps_schedule *schedule);
  /* Optional hint: the next orders will be neighbours of this one, whose decode may be worth keeping. */
  void (*rebase)(mps_decoder *decoder, const uint32_t *order);
  /* Box decoders only: changes the box. It has room for the largest size, if not for the longest duration. */
  void (*resize)(mps_decoder *decoder, int64_t machines, int64_t makespan);
  /* Optional: an equal decoder for another thread, or NULL if there can be none. */
  mps_decoder *(*clone)(const mps_decoder *decoder);
  void (*free)(mps_decoder *decoder);
} mps_decoder_class;

/* The first member of every decoder's own struct. */
struct mps_decoder {
  const mps_decoder_class *class;
  const mps_instance *instance;
  const mps_stop *stop; /* may be NULL; a decode that can take milliseconds polls it and gives MPS_STOPPED */
  bool repeatable;      /* the score depends on the order's sizes and durations alone */
};

#endif
