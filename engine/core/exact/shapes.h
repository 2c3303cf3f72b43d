/* A puzzle's pieces as the narrowing stage sees them: large ones first, each with the starts worth trying. */
#ifndef MPS_SHAPES_H
#define MPS_SHAPES_H

#include "core/exact/timetable.h"

typedef struct {
  mps_times starts;
  mps_set larger; /* the shapes before it that are no smaller on either side */
  int64_t size;
  int duration;
  uint32_t grade, piece;
} mps_outline;

/* Fills `shapes` by descending area, and returns the set of those that equal the one before. If the puzzle
 * has an answer, it has one among these starts in which such twins start in order. */
mps_set mps_shapes_list(mps_outline *shapes, const mps_puzzle *puzzle, const mps_grades *grades);

#endif
