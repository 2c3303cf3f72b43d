/* A decode between two steps, and the inputs that its candidates have for a strategy.
 *
 * A candidate is twice its task's place in the order, plus 1 at the gap's higher end. So of two that tie, the
 * lesser wins. */
#ifndef MPS_SCENE_H
#define MPS_SCENE_H

#include <math.h>

#include "core/decode/skyline/scripted/queue.h"
#include "core/formula/formula.h"
#include "core/space/skyline.h"

/* The inputs that are the same for all the candidates of a step, and those that differ between the two ends.
 * The rest depend on the task. */
enum {
  MPS_GAP_INPUTS = 1U << MPS_Y | 1U << MPS_STEP | 1U << MPS_STEPS | 1U << MPS_FREE_SIZE |
                   1U << MPS_LEFT_WALL | 1U << MPS_RIGHT_WALL,
  MPS_END_INPUTS = 1U << MPS_X | 1U << MPS_MACHINES | 1U << MPS_CONTACT | 1U << MPS_WASTE
};

typedef struct {
  int64_t x, y, right, top;
  uint32_t task;
} mps_placement;

typedef struct {
  mps_queue queue;
  mps_gap gap;           /* a side of the box is a wall of MPS_UNLIMITED */
  mps_placement *placed; /* by step */
  uint32_t placed_count;
  int64_t machines, makespan;
  bool exact; /* a double holds the number of any machine of the box */
  /* What only some inputs need is found when one of them is first read in a step. */
  unsigned surveyed;    /* a bit for each such input */
  int64_t narrowest[2]; /* for the waste: as mps_queue_narrowest gives them */
  uint32_t *beneath;    /* for the contact: the steps of the tasks that end at the gap's floor */
  uint32_t beneath_count;
} mps_scene;

double mps_scene_contact(mps_scene *scene, uint32_t task, bool at_left);
double mps_scene_waste(mps_scene *scene, uint32_t task, bool at_left);

static inline double mps_scene_wall(const mps_scene *scene, int64_t height) {
  return height == MPS_UNLIMITED ? INFINITY : mps_instance_time(scene->queue.instance, height);
}

/* For one of MPS_GAP_INPUTS, any place of the order will do as the candidate. */
MPS_INLINE double mps_scene_input(mps_scene *scene, uint32_t candidate, mps_input input) {
  const mps_instance *instance = scene->queue.instance;
  const uint32_t place = candidate / 2, task = scene->queue.order[place];
  const bool at_left = candidate % 2 == 0;
  switch (input) {
  case MPS_X:
    return (double)mps_gap_first(scene->gap, instance->size[task], at_left);
  case MPS_Y:
    return mps_instance_time(instance, scene->gap.y);
  case MPS_MACHINES:
    return (double)mps_max(scene->machines,
                           scene->gap.x + (at_left ? instance->size[task] : scene->gap.width));
  case MPS_MAKESPAN:
    return mps_instance_time(instance, mps_max(scene->makespan, scene->gap.y + instance->duration[task]));
  case MPS_SIZE:
    return scene->queue.sizes.column[task];
  case MPS_DURATION:
    return scene->queue.durations.column[task];
  case MPS_STEP:
    return scene->placed_count + 1;
  case MPS_STEPS:
    return instance->count;
  case MPS_RANK:
    return place + 1;
  case MPS_FREE_SIZE:
    return (double)scene->gap.width;
  case MPS_CONTACT:
    return mps_scene_contact(scene, task, at_left);
  case MPS_LEFT_WALL:
    return mps_scene_wall(scene, scene->gap.left);
  case MPS_RIGHT_WALL:
    return mps_scene_wall(scene, scene->gap.right);
  default:
    return mps_scene_waste(scene, task, at_left);
  }
}

/* The first task in one word of a set of places, at the lower end. */
static inline uint32_t mps_first_candidate(uint32_t word, uint64_t bits) {
  return 2 * (word * 64 + (uint32_t)__builtin_ctzll(bits));
}

/* Whether a candidate at the gap's lower end has another at the higher. */
static inline bool mps_scene_has_two_ends(const mps_scene *scene, uint32_t candidate) {
  return scene->queue.instance->size[scene->queue.order[candidate / 2]] < scene->gap.width;
}

#endif
