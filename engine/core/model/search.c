#include "core/model/search.h"

#include "core/util/arithmetic.h"

enum { EFFORT_A_STEP = 1000 };

void *mps_search_new(size_t size, const mps_search_class *class, const mps_instance *instance) {
  mps_search *search = mps_object_new(size);
  if (search) *search = (mps_search){.memory = search->memory, .class = class, .instance = instance};
  return search;
}

mps_code mps_search_advance(mps_search *search, int64_t effort, const mps_stop *stop) {
  mps_code code = MPS_DONE;
  while (code == MPS_DONE && search->verdict == MPS_OPEN && effort > 0) {
    int64_t before = search->spent;
    code =
        mps_stop_due(stop) ? MPS_STOPPED : search->class->step(search, mps_min(effort, EFFORT_A_STEP), stop);
    assert(search->spent >= before);
    effort -= search->spent - before;
  }
  return code;
}
