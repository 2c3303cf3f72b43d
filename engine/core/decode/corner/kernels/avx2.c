#include "core/decode/corner/kernel.h"

#ifdef __x86_64__
#include "core/formula/avx2.h"

#define KERNEL mps_kernel_avx2
#include "core/decode/corner/kernels/place.inc"
#endif
