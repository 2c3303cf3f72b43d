#include "core/formula/portable.h"

#include <string.h>

#include "core/decode/serial/slots.h"

#define PASS mps_slots_pass_portable
#include "core/decode/serial/kernels/pass.inc"
