/* What the partial packings of a search share: the types of task, and their prices. */
#include <math.h>

#include "core/search/priced/partial.h"

/* A price moves toward the waste that arose within NEARBY moves of its tasks, and rises if they went in late.
 */
enum { NEARBY = 3 };

static mps_ruler ruler_for(int64_t reach, int most_words) {
  mps_ruler ruler = {.reach = reach};
  while (reach >> ruler.shift >= 64 * (int64_t)most_words) ruler.shift++;
  ruler.words = (int)((reach >> ruler.shift) / 64 + 1);
  return ruler;
}

static double work_of(const mps_strip *strip, uint32_t type) {
  return (double)strip->size[type] * (double)strip->duration[type];
}

bool mps_strip_init(mps_strip *strip, mps_arena *memory, const mps_instance *instance,
                    const mps_priced_settings *settings) {
  uint32_t types = strip->types = instance->types;
  if (!MPS_TAKE(memory, strip->size, types) || !MPS_TAKE(memory, strip->duration, types) ||
      !MPS_TAKE(memory, strip->count, types) || !MPS_TAKE(memory, strip->before, types) ||
      !MPS_TAKE(memory, strip->price, types) || !MPS_TAKE(memory, strip->plenty, (size_t)instance->count + 1))
    return false;
  strip->weights = settings->weights;
  double mean_work = (double)instance->work / instance->count;
  for (uint32_t task = 0; task < instance->count; task++) {
    uint32_t type = instance->type[task];
    strip->size[type] = instance->size[task];
    strip->duration[type] = instance->duration[task];
    uint32_t copies = ++strip->count[type];
    strip->plenty[copies] = (float)(strip->weights.plenty * mean_work * log(copies));
    strip->price[type] =
        settings->prices ? settings->prices[type] : (float)(settings->haste * work_of(strip, type));
  }
  for (uint32_t type = 1; type < types; type++)
    strip->before[type] = strip->before[type - 1] + strip->count[type - 1];
  strip->step_cost = (float)(strip->weights.step_cost * mean_work);
  strip->machines = settings->machines;
  strip->makespan = settings->makespan;
  strip->widths = ruler_for(settings->machines, MPS_WIDTH_WORDS);
  strip->rooms = ruler_for(instance->max_duration * 11 / 5, MPS_ROOM_WORDS);
  return true;
}

void mps_strip_learn(mps_strip *strip, const uint64_t *moves, const double *expected, uint32_t count,
                     uint32_t learned) {
  double rate = fmax(strip->weights.least_rate, 1 / (learned + 2.0)),
         waste_per_task = expected[count] / count;
  for (uint32_t k = 0; k < count; k++) {
    uint32_t from = k > NEARBY ? k - NEARBY : 0, to = (uint32_t)mps_min(count, k + NEARBY + 1),
             type = mps_move_type(moves[k]);
    double work = 0, copies = strip->count[type];
    for (uint32_t near = from; near < to; near++) work += work_of(strip, mps_move_type(moves[near]));
    double nearby = fmax(0, expected[to] - expected[from]) * work_of(strip, type) / work;
    double pull = strip->weights.nearby_pull * (nearby - strip->price[type]) +
                  strip->weights.lateness_pull * waste_per_task * ((k + 0.5) / count - 0.5);
    /* One task's fate is mostly chance, so a type with few copies learns slowly. */
    strip->price[type] += (float)(rate * (copies - 0.9) / (copies + 1) * pull / copies);
  }
}

void mps_strip_shake(mps_strip *strip, mps_rng *rng) {
  strip->dearest = 0;
  for (uint32_t type = 0; type < strip->types; type++) {
    strip->price[type] *= (float)(1 + strip->weights.shake * (mps_rng_float(rng) - 0.5));
    float plenty = strip->plenty[strip->count[type]];
    strip->dearest = fmaxf(strip->dearest, strip->price[type] + plenty);
  }
}
