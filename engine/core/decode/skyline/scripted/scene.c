#include "core/decode/skyline/scripted/scene.h"

static bool first_reading(mps_scene *scene, mps_input input) {
  bool first = !(scene->surveyed >> input & 1);
  scene->surveyed |= 1U << input;
  return first;
}

static void find_beneath(mps_scene *scene) {
  uint32_t count = 0;
  for (uint32_t step = 0; step < scene->placed_count; step++) {
    scene->beneath[count] = step;
    count += scene->placed[step].top == scene->gap.y;
  }
  scene->beneath_count = count;
}

/* The floor of a gap may be waste in part, but a wall never is: waste rises only as far as its neighbours. */
double mps_scene_contact(mps_scene *scene, uint32_t task, bool at_left) {
  if (first_reading(scene, MPS_CONTACT)) find_beneath(scene);
  const mps_instance *instance = scene->queue.instance;
  const mps_gap gap = scene->gap;
  const int64_t size = instance->size[task], duration = instance->duration[task];
  const int64_t x = mps_gap_first(gap, size, at_left);
  int64_t across = gap.y == 0 ? size : 0, along = 0;
  for (uint32_t i = 0; i < scene->beneath_count; i++) {
    const mps_placement *other = &scene->placed[scene->beneath[i]];
    across += mps_max(0, mps_min(x + size, other->right) - mps_max(x, other->x));
  }
  if (at_left || size == gap.width) along += mps_min(duration, gap.left);
  if (!at_left || size == gap.width) along += mps_min(duration, gap.right);
  return (double)across + mps_instance_time(instance, along);
}

double mps_scene_waste(mps_scene *scene, uint32_t task, bool at_left) {
  if (first_reading(scene, MPS_WASTE)) mps_queue_narrowest(&scene->queue, scene->narrowest);
  const mps_instance *instance = scene->queue.instance;
  const int64_t size = instance->size[task], rest = scene->gap.width - size;
  if (scene->narrowest[size == scene->narrowest[0]] <= rest) return 0;
  int64_t far_wall = at_left ? scene->gap.right : scene->gap.left;
  return (double)rest * mps_instance_time(instance, mps_min(instance->duration[task], far_wall));
}
