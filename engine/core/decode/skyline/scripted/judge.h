/* A judge picks a step's candidate by a formula. kernels/ compiles one text for each instruction set. */
#ifndef MPS_JUDGE_H
#define MPS_JUDGE_H

#include "core/decode/skyline/scripted/scene.h"
#include "core/decode/skyline/scripted/stages.h"

/* `fitting` is a set of places, of which one at least is offered. It gives MPS_NOWHERE if a key that it had
 * to compare is not a number. */
typedef uint32_t mps_judge(mps_scene *scene, const mps_stages *stages, const uint64_t *fitting);

mps_judge mps_judge_portable;
#ifdef __x86_64__
mps_judge mps_judge_avx2;
#endif

#endif
