#include "core/exact/timetable.h"

#include "core/util/arithmetic.h"

void mps_grades_list(mps_grades *grades, const mps_puzzle *puzzle) {
  int64_t size = 0;
  for (grades->count = 0;; grades->count++) {
    int64_t next = MPS_UNLIMITED;
    for (uint32_t i = 0; i < puzzle->count; i++)
      if (puzzle->pieces[i].size > size) next = mps_min(next, puzzle->pieces[i].size);
    grades->sizes[grades->count] = size = next;
    if (size == MPS_UNLIMITED) break;
  }
  for (grades->shift = 0; puzzle->machines >> grades->shift >= MPS_GRADE_STEPS;) grades->shift++;
  uint8_t grade = 0;
  for (int64_t i = 0; i <= puzzle->machines >> grades->shift; i++) {
    while (grades->sizes[grade] <= i << grades->shift) grade++;
    grades->least[i] = grade;
  }
}

void mps_timetable_clear(mps_timetable *timetable, const mps_grades *grades, const mps_puzzle *puzzle) {
  memset(timetable->graded, 0, sizeof timetable->graded);
  for (int64_t t = 0; t < puzzle->makespan; t++) timetable->free[t] = puzzle->machines;
  mps_times all = mps_times_before((int)puzzle->makespan);
  timetable->graded[grades->count] =
      (mps_grade){{(uint64_t)all, (uint64_t)(all >> 64)}, puzzle->machines * puzzle->makespan};
  for (uint32_t i = 0; i < puzzle->count; i++) {
    const mps_piece *piece = &puzzle->pieces[i];
    timetable->graded[mps_grade_of(grades, piece->size)].surplus -= piece->size * piece->duration;
  }
}
