#include "core/formula/portable.h"

#include "core/decode/corner/kernel.h"

#define KERNEL mps_kernel_portable
#include "core/decode/corner/kernels/place.inc"
