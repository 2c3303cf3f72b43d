/* A judge picks a step's candidate by a formula. kernels/ compiles one text for each instruction set. */
#ifndef MPS_JUDGE_H
#define MPS_JUDGE_H

#include "core/decode/skyline/scripted/scene.h"
#include "core/decode/skyline/scripted/stages.h"

/* `tasks` is a set of one or more places, which it may narrow. It gives MPS_NOWHERE if a key that it had
 * to compare is not a number. `ties`, unless it is NULL, gets the set of the tasks between which the order
 * decided. */
typedef uint32_t mps_judge(mps_scene *scene, mps_stages *stages, uint64_t *tasks, uint64_t *ties);

mps_judge mps_judge_portable;
#ifdef __x86_64__
mps_judge mps_judge_avx2;
#endif

#endif
