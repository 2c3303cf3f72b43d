/* Tasks of which only so many can run at once take turns in that many slots, and some slots get more of them.
 */
#ifndef MPS_TURNS_H
#define MPS_TURNS_H

#include "core/bounds/project/windows.h"

/* Whether the fullest slots of some row would have more to run than the windows leave room for. */
bool mps_windows_overbooked(mps_windows *windows);

#endif
