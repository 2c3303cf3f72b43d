#include "core/decode/skyline/scripted/judge.h"

#ifdef __x86_64__
#include "core/formula/avx2.h"

#define JUDGE mps_judge_avx2
#include "core/decode/skyline/scripted/kernels/judge.inc"
#endif
