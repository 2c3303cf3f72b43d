/* Energetic reasoning: the work that must fall within a span of time, against what the span can hold. */
#ifndef MPS_ENERGY_H
#define MPS_ENERGY_H

#include "core/bounds/project/windows.h"

/* Whether some row has more work than the windows leave room for. Each window holds its task. */
bool mps_windows_overloaded(mps_windows *windows);

#endif
