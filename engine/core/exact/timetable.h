/* The resource profile of a short box, with the `clear` and `take` of core/space/profile.h. It is kept so
 * that two questions are cheap: when a size does not fit, and how much area must stay idle. It has an entry
 * for each time; on that profile's periods, proofs for 24 to 27 squares take a third longer.
 *
 * A grade counts the puzzle's distinct sizes that fit into some number of machines. A time of grade g can
 * only be filled by pieces whose size has grade g or less. */
#ifndef MPS_TIMETABLE_H
#define MPS_TIMETABLE_H

#include <string.h>

#include "core/exact/puzzle.h"

enum { MPS_GRADE_STEPS = 256 };

typedef struct {
  uint32_t count, shift;
  int64_t sizes[MPS_EXACT_MAX_TASKS + 1]; /* ascending, and then MPS_UNLIMITED */
  uint8_t least[MPS_GRADE_STEPS];         /* the grade of i << shift machines */
} mps_grades;

typedef struct {
  uint64_t times[2];
  int64_t surplus; /* the free area of this grade, less the unplaced area of the pieces of this grade */
} mps_grade;

typedef struct {
  int64_t free[MPS_NARROW_MAX_MAKESPAN];
  mps_grade graded[MPS_EXACT_MAX_TASKS + 1];
} mps_timetable;

void mps_grades_list(mps_grades *grades, const mps_puzzle *puzzle);

/* All the machines free, and no piece placed. */
void mps_timetable_clear(mps_timetable *timetable, const mps_grades *grades, const mps_puzzle *puzzle);

static inline uint32_t mps_grade_of(const mps_grades *grades, int64_t machines) {
  uint32_t grade = grades->least[machines >> grades->shift];
  while (grades->sizes[grade] <= machines) grade++;
  return grade;
}

static inline void mps_timetable_copy(mps_timetable *to, const mps_timetable *from, const mps_grades *grades,
                                      int64_t makespan) {
  memcpy(to->free, from->free, (size_t)makespan * sizeof *to->free);
  memcpy(to->graded, from->graded, (grades->count + 1) * sizeof *to->graded);
}

/* Places the part of a piece from `from` up to `to`, where it fits. `grade` is that of its size. */
static inline void mps_timetable_take(mps_timetable *timetable, const mps_grades *grades, uint32_t grade,
                                      int from, int to) {
  int64_t size = grades->sizes[grade - 1];
  timetable->graded[grade].surplus += size * (to - from);
  for (int t = from; t < to; t++) {
    int64_t free = timetable->free[t];
    uint64_t bit = (uint64_t)1 << (t & 63);
    mps_grade *old = &timetable->graded[mps_grade_of(grades, free)];
    old->times[t >> 6] ^= bit;
    old->surplus -= free;
    timetable->free[t] = free -= size;
    mps_grade *new = &timetable->graded[mps_grade_of(grades, free)];
    new->times[t >> 6] ^= bit;
    new->surplus += free;
  }
}

/* Sets blocked[g] to the times at which a size of grade g does not fit. False if more area than `slack` must
 * stay idle. */
static inline bool mps_timetable_survey(const mps_timetable *timetable, const mps_grades *grades,
                                        int64_t slack, mps_times *blocked) {
  mps_times times = 0;
  for (uint32_t g = 0; g < grades->count; g++) {
    const mps_grade *grade = &timetable->graded[g];
    if ((slack -= grade->surplus) < 0) return false;
    blocked[g + 1] = times |= (mps_times)grade->times[1] << 64 | grade->times[0];
  }
  return true;
}

#endif
