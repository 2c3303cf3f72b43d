/* Makes a new list of two others. If they respect the dependencies, so does it. */
#ifndef MPS_BREED_H
#define MPS_BREED_H

#include "core/model/features.h"
#include "core/util/rng.h"

/* `shapes` is by task. */
typedef struct {
  uint32_t *list;
  uint8_t *shapes;
} mps_genes;

typedef struct {
  const mps_instance *instance;
  mps_rng *rng;
  mps_genes child; /* its list has a place to spare */
  uint8_t *zone;   /* scratch, by task */
} mps_breeder;

/* The child begins as the mother does, goes on in the father's order, and ends in the mother's. */
void mps_breed_two_point(const mps_breeder *self, mps_genes mother, mps_genes father);

/* It keeps a window of the mother's, with the tasks on each side of that in the father's order. */
void mps_breed_window(const mps_breeder *self, mps_genes mother, mps_genes father);

/* Moves one of the child's tasks, but past none that it is linked to. */
void mps_breed_shift(const mps_breeder *self);

/* Gives one of the child's tasks any of its shapes that fits the machines. */
void mps_breed_reshape(const mps_breeder *self, int64_t machines);

#endif
