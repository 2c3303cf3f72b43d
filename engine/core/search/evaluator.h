/* Decodes for a search that is written outside the engine, with the savings that the annealer has. It guesses
 * that the next orders are neighbours of its base: the last order that was within its limit. */
#ifndef MPS_EVALUATOR_H
#define MPS_EVALUATOR_H

#include "core/decode/view.h"

typedef struct {
  int64_t machines, makespan; /* any, for a decoder that has no box */
} mps_box;

typedef struct {
  const mps_objective *objective;
  uint64_t seed;
  bool topless; /* the top of the box never changes where a task goes */
} mps_evaluator_plan;

typedef struct {
  mps_decoder *decoder;
  mps_evaluator_plan plan;
  mps_sight sight; /* of the base */
  mps_view base;
  mps_box box; /* the base's, which the decoder has between calls */
  mps_score score;
  bool scored, held; /* the base's score is known; the decoder's last decode was of the base */
  uint32_t *trial;
} mps_evaluator;

/* It lies in the decoder's arena. NULL when out of memory. */
mps_evaluator *mps_evaluator_new(mps_decoder *decoder, const mps_evaluator_plan *plan);

/* As the decoder's `decode`, of the first `places` of the order. In a box with no top, `limit` is on the
 * objective's cost, and is INFINITY if that is custom. */
mps_code mps_evaluator_score(mps_evaluator *self, const uint32_t *order, uint32_t places, mps_box box,
                             double limit, mps_score *score);

/* Makes this order the base. */
void mps_evaluator_rebase(mps_evaluator *self, const uint32_t *order, mps_box box);

/* Copies out the base's schedule. */
mps_code mps_evaluator_extract(mps_evaluator *self, mps_schedule *schedule);

#endif
