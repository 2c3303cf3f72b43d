/* Crossovers: an order becomes a child of itself and a mate, which holds the same tasks. */
#ifndef MPS_CROSSOVER_H
#define MPS_CROSSOVER_H

#include "core/util/rng.h"

typedef enum {
  MPS_CROSS_ORDER,    /* Davis: a stretch stays; the rest follows it, wrapping round, as in the mate */
  MPS_CROSS_MAPPED,   /* Goldberg and Lingle: a stretch stays; the rest has the mate's places where it can */
  MPS_CROSS_CYCLE,    /* Oliver, Smith and Holland: each cycle of places is drawn from one parent */
  MPS_CROSS_POSITION, /* Syswerda: each place stays by an even chance; the rest is filled as in the mate */
} mps_crossover;

typedef struct {
  uint32_t *order, *mate; /* the mate is overwritten */
  uint32_t count;
  uint32_t *by_task; /* scratch space, with room for the highest task */
} mps_parents;

void mps_order_cross(const mps_parents *parents, mps_crossover kind, mps_rng *rng);

#endif
