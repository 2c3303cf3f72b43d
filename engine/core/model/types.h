/* Finds the tasks that can stand in for each other. */
#ifndef MPS_TYPES_H
#define MPS_TYPES_H

#include "core/model/instance.h"

/* Sets `type` and `types`, while the instance is being built. False when out of memory. */
bool mps_instance_find_types(mps_instance *instance);

#endif
