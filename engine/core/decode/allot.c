#include "core/decode/allot.h"

#include <math.h>
#include <string.h>

/* The prices of time that are tried, in machines: from all of them down, each a part of the one before. */
enum { PRICES = 12, PART = 3 };
/* A schedule's length is guessed as the greater of its two bounds, and this share of the lesser. */
static const double FRICTION = 0.3;

/* Gives each task the shape whose work and priced time are least, and guesses the makespan. `ready` is
 * scratch. */
static double choose(const mps_instance *instance, int64_t machines, double price, uint8_t *shapes,
                     int64_t *ready) {
  double work = 0;
  int64_t path = 0;
  memset(ready, 0, instance->count * sizeof *ready);
  for (uint32_t i = 0; i < instance->count; i++) {
    const uint32_t task = instance->sorted[i];
    const double share = mps_share_of(instance, task);
    double least = INFINITY;
    for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
      const mps_shape shape = mps_shape_of(instance, task, k);
      const double cost = (share * (double)shape.size + price) * (double)shape.duration;
      if (shape.size <= machines && cost < least) least = cost, shapes[task] = (uint8_t)k;
    }
    const mps_shape shape = mps_shape_of(instance, task, shapes[task]);
    const int64_t end = mps_max(ready[task], mps_release_of(instance, task)) + shape.duration;
    for (mps_tasks next = mps_links_of(&instance->followers, task); next.begin != next.end; next.begin++)
      ready[*next.begin] = mps_max(ready[*next.begin], end);
    work += share * (double)mps_shape_work(shape) / (double)machines;
    path = mps_max(path, end);
  }
  return fmax(work, (double)path) + FRICTION * fmin(work, (double)path);
}

bool mps_allot(const mps_instance *instance, int64_t machines, uint8_t *shapes) {
  memset(shapes, 0, instance->count);
  if (!instance->shapes) return true;
  mps_arena scratch = {0};
  int64_t *ready;
  if (!MPS_TAKE(&scratch, ready, instance->count)) return false;
  double price = (double)machines, best = price, least = INFINITY;
  for (int i = 0; i < PRICES; i++) {
    const double makespan = choose(instance, machines, price, shapes, ready);
    if (makespan < least) least = makespan, best = price;
    price /= PART;
  }
  choose(instance, machines, best, shapes, ready);
  mps_arena_free(scratch);
  return true;
}
