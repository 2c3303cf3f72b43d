/* What the partial packings of a search share: the kinds of task, and their prices. */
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

static double work_of(const mps_strip *strip, uint64_t move) {
  return (double)strip->menu.size[mps_move_way(move)] * (double)strip->menu.duration[mps_move_way(move)];
}

bool mps_strip_init(mps_strip *strip, mps_arena *memory, const mps_instance *instance,
                    const mps_priced_settings *settings) {
  const mps_menu *menu = &strip->menu;
  if (!mps_menu_init(&strip->menu, memory, instance, (mps_shape){settings->machines, settings->makespan}) ||
      !MPS_TAKE(memory, strip->price, instance->types) || !MPS_TAKE(memory, strip->gain, menu->ways) ||
      !MPS_TAKE(memory, strip->plenty, (size_t)instance->count + 1))
    return false;
  strip->weights = settings->weights;
  strip->choice = menu->ways > menu->kinds;
  for (uint32_t way = 0; strip->choice && way < menu->ways; way++)
    strip->uneven |= mps_menu_extra(menu, way) > 0;
  double mean_work = (double)menu->work / instance->count;
  int64_t longest = 0;
  for (uint32_t k = 0, most = 0; k < menu->kinds; k++) {
    const mps_kind *kind = &menu->kind[k];
    for (; most < kind->count; most++)
      strip->plenty[most + 1] = (float)(strip->weights.plenty * mean_work * log(most + 1));
    strip->price[k] = settings->prices ? settings->prices[k] : (float)(settings->haste * (double)kind->work);
    longest = mps_max(longest, menu->duration[kind->narrowest]);
  }
  strip->step_cost = (float)(strip->weights.step_cost * mean_work);
  strip->machines = settings->machines;
  strip->makespan = settings->makespan;
  strip->widths = ruler_for(settings->machines, MPS_WIDTH_WORDS);
  strip->rooms = ruler_for(longest * 11 / 5, MPS_ROOM_WORDS);
  return true;
}

void mps_strip_learn(mps_strip *strip, const uint64_t *moves, const double *expected, uint32_t count,
                     uint32_t learned) {
  double rate = fmax(strip->weights.least_rate, 1 / (learned + 2.0)),
         waste_per_task = expected[count] / count;
  for (uint32_t k = 0; k < count; k++) {
    uint32_t from = k > NEARBY ? k - NEARBY : 0, to = (uint32_t)mps_min(count, k + NEARBY + 1),
             kind = strip->menu.kind_of[mps_move_way(moves[k])];
    double work = 0, copies = strip->menu.kind[kind].count;
    for (uint32_t near = from; near < to; near++) work += work_of(strip, moves[near]);
    double nearby = fmax(0, expected[to] - expected[from]) * work_of(strip, moves[k]) / work;
    double pull = strip->weights.nearby_pull * (nearby - strip->price[kind]) +
                  strip->weights.lateness_pull * waste_per_task * ((k + 0.5) / count - 0.5);
    /* One task's fate is mostly chance, so a kind with few copies learns slowly. */
    strip->price[kind] += (float)(rate * (copies - 0.9) / (copies + 1) * pull / copies);
  }
}

void mps_strip_shake(mps_strip *strip, mps_rng *rng) {
  strip->dearest = 0;
  const mps_menu *menu = &strip->menu;
  for (uint32_t kind = 0; kind < menu->kinds; kind++) {
    strip->price[kind] *= (float)(1 + strip->weights.shake * (mps_rng_float(rng) - 0.5));
    float plenty = strip->plenty[menu->kind[kind].count];
    strip->dearest = fmaxf(strip->dearest, strip->price[kind] + plenty);
  }
  for (uint32_t way = 0; way < menu->ways; way++)
    strip->gain[way] = strip->price[menu->kind_of[way]] - (float)mps_menu_extra(menu, way);
}
