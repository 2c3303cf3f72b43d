#include "core/search/beam/prices.h"

#include <math.h>
#include <stdlib.h>

#include "core/util/arithmetic.h"

/* Shares of the mean task's work. */
static const double STEP_COST = 0.03, PLENTY = 0.02;
/* A price moves toward the waste that arose within NEARBY moves of its tasks, and rises if they went in late.
 */
enum { NEARBY = 3 };
static const double NEARBY_PULL = 0.3, LATENESS_PULL = 2.5, LEAST_RATE = 0.2, SHAKE = 0.1;

static mps_ruler ruler_for(int64_t reach, int most_words) {
  mps_ruler ruler = {.reach = reach};
  while (reach >> ruler.shift >= 64 * (int64_t)most_words) ruler.shift++;
  ruler.words = (int)((reach >> ruler.shift) / 64 + 1);
  return ruler;
}

static double work_of(const mps_strip *strip, uint32_t type) {
  return (double)strip->size[type] * (double)strip->duration[type];
}

bool mps_strip_init(mps_strip *strip, const mps_instance *instance, const mps_beam_settings *settings) {
  uint32_t types = strip->types = instance->types;
  strip->size = calloc(types, sizeof *strip->size);
  strip->duration = calloc(types, sizeof *strip->duration);
  strip->count = calloc(types, sizeof *strip->count);
  strip->price = calloc(types, sizeof *strip->price);
  strip->plenty = calloc((size_t)instance->count + 1, sizeof *strip->plenty);
  if (!strip->size || !strip->duration || !strip->count || !strip->price || !strip->plenty) return false;
  double mean_work = (double)instance->work / instance->count;
  for (uint32_t task = 0; task < instance->count; task++) {
    uint32_t type = instance->type[task];
    strip->size[type] = instance->size[task];
    strip->duration[type] = instance->duration[task];
    uint32_t copies = ++strip->count[type];
    strip->plenty[copies] = (float)(PLENTY * mean_work * log(copies));
    strip->price[type] =
        settings->prices ? settings->prices[type] : (float)(settings->haste * work_of(strip, type));
  }
  strip->step_cost = (float)(STEP_COST * mean_work);
  strip->machines = settings->machines;
  strip->makespan = settings->makespan;
  strip->widths = ruler_for(settings->machines, MPS_WIDTH_WORDS);
  strip->rooms = ruler_for(instance->max_duration * 11 / 5, MPS_ROOM_WORDS);
  return true;
}

void mps_strip_free(mps_strip *strip) {
  free(strip->size);
  free(strip->duration);
  free(strip->count);
  free(strip->price);
  free(strip->plenty);
}

void mps_strip_learn(mps_strip *strip, const mps_move *moves, const double *expected, uint32_t count,
                     uint32_t learned) {
  double rate = fmax(LEAST_RATE, 1 / (learned + 2.0)), waste_per_task = expected[count] / count;
  for (uint32_t k = 0; k < count; k++) {
    uint32_t from = k > NEARBY ? k - NEARBY : 0, to = (uint32_t)mps_min(count, k + NEARBY + 1),
             type = moves[k].type;
    double work = 0, copies = strip->count[type];
    for (uint32_t near = from; near < to; near++) work += work_of(strip, moves[near].type);
    double nearby = fmax(0, expected[to] - expected[from]) * work_of(strip, type) / work;
    double pull = NEARBY_PULL * (nearby - strip->price[type]) +
                  LATENESS_PULL * waste_per_task * ((k + 0.5) / count - 0.5);
    /* One task's fate is mostly chance, so a type with few copies learns slowly. */
    strip->price[type] += (float)(rate * (copies - 0.9) / (copies + 1) * pull / copies);
  }
}

void mps_strip_shake(mps_strip *strip, mps_rng *rng) {
  strip->dearest = 0;
  for (uint32_t type = 0; type < strip->types; type++) {
    strip->price[type] *= (float)(1 + SHAKE * (mps_rng_float(rng) - 0.5));
    float plenty = strip->plenty[strip->count[type]];
    strip->dearest = fmaxf(strip->dearest, strip->price[type] + plenty);
  }
}
