#include <string.h>

#include "core/decode/serial/slots.h"

#ifdef __x86_64__
#include "core/formula/avx2.h"

#define PASS mps_slots_pass_avx2
#include "core/decode/serial/kernels/pass.inc"
#endif
