/* The least work under a choice of shapes. Few machines rule out the wide shapes, and a short makespan the
 * slow ones, which are often those with the least work. */
#ifndef MPS_THRIFT_H
#define MPS_THRIFT_H

#include "core/model/instance.h"

/* From each limit on, the tasks can do with so much work. Below the first, some task has no shape. */
typedef struct {
  int64_t *limit, *work;
  uint32_t count;
} mps_savings;

typedef struct {
  mps_savings by_machines, by_makespan;
} mps_thrift;

/* The instance has shapes. False when out of memory. */
bool mps_thrift_init(mps_thrift *thrift, mps_arena *memory, const mps_instance *instance);

/* 0 if it is zeroed. */
int64_t mps_thrift_makespan(const mps_thrift *thrift, int64_t machines);

#endif
