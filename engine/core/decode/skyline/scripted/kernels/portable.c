#include "core/formula/portable.h"

#include "core/decode/skyline/scripted/judge.h"

#define JUDGE mps_judge_portable
#include "core/decode/skyline/scripted/kernels/judge.inc"
