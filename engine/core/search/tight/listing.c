/* The tasks of a fill search: each once for every shape that it may take in the box. */
#include <math.h>

#include "core/search/tight/filling.h"
#include "core/util/sort.h"

/* Sets the counts, and the sides of a mean task. */
static void measure(mps_fill *fill, const mps_menu *menu) {
  const uint32_t tasks = fill->beam.search.instance->count;
  double sizes = 0, durations = 0;
  for (uint32_t way = 0; way < menu->ways; way++) {
    const mps_kind *kind = &menu->kind[menu->kind_of[way]];
    fill->count += kind->count;
    sizes += (double)menu->size[way] * kind->count / kind->ways;
    durations += (double)menu->duration[way] * kind->count / kind->ways;
  }
  fill->words = (fill->count + 63) / 64;
  fill->shapes = (fill->count + tasks - 1) / tasks;
  fill->work = menu->work;
  for (uint32_t way = 0; way < menu->ways; way++)
    if (menu->duration[way] > fill->makespan) fill->work = MPS_UNLIMITED;
  const float work = (float)menu->work / (float)tasks;
  fill->size = sqrtf(work * (float)sizes / (float)durations);
  fill->duration = work / fill->size;
}

/* A task is as hard to be rid of as its easiest shape. */
static float price_of(const mps_fill *fill, const mps_menu *menu, const mps_kind *kind, mps_rng *rng) {
  float least = INFINITY;
  for (uint32_t i = 0, way = kind->narrowest; i < kind->ways; i++, way = menu->next[way])
    least = fminf(least, mps_fill_price(fill, mps_menu_shape(menu, way)));
  return least + fill->weights.noise * (float)(2 * mps_rng_float(rng) - 1);
}

/* A way's side for the supply, to which only the shortest way of a task brings its work. */
static mps_extent supplied(const mps_kind *kind, int64_t length, bool shortest) {
  return (mps_extent){(int32_t)length, shortest ? (int32_t)mps_divide_up(kind->work, length) : 0};
}

/* `first` gives, by way, where its tasks begin; `rank` does the same for `by_duration`. */
static void list_kind(mps_fill *fill, const mps_menu *menu, const mps_kind *kind, const uint32_t *first,
                      const uint32_t *rank, float price) {
  for (uint32_t i = 0, way = kind->narrowest; i < kind->ways; i++, way = menu->next[way])
    for (uint32_t copy = 0; copy < kind->count; copy++) {
      const uint32_t at = first[way] + copy;
      fill->tasks[at] = (mps_fill_task){menu->tasks[kind->first + copy], rank[way] + copy,
                                        first[menu->next[way]] + copy,   price,
                                        mps_menu_extra(menu, way),       copy > 0};
      fill->by_size[at] = (mps_extent){(int32_t)menu->size[way], (int32_t)menu->duration[way]};
      fill->widths[at] = supplied(kind, menu->size[way], i == 0);
      fill->by_duration[rank[way] + copy] = supplied(kind, menu->duration[way], i + 1 == kind->ways);
    }
}

bool mps_fill_list(mps_fill *fill, uint64_t seed) {
  mps_arena *memory = &fill->beam.search.memory;
  mps_menu menu;
  if (!mps_menu_init(&menu, memory, fill->beam.search.instance, (mps_shape){fill->machines, fill->makespan}))
    return false;
  measure(fill, &menu);
  uint32_t *by_duration = mps_sort_new(memory, menu.ways, menu.duration, menu.size), *first, *rank;
  if (!by_duration || !MPS_TAKE(memory, first, menu.ways) || !MPS_TAKE(memory, rank, menu.ways) ||
      !MPS_TAKE(memory, fill->tasks, fill->count) || !MPS_TAKE(memory, fill->by_size, fill->count) ||
      !MPS_TAKE(memory, fill->widths, fill->count) || !MPS_TAKE(memory, fill->by_duration, fill->count))
    return false;
  for (uint32_t i = 1; i < menu.ways; i++) {
    first[i] = first[i - 1] + menu.kind[menu.kind_of[i - 1]].count;
    rank[by_duration[i]] = rank[by_duration[i - 1]] + menu.kind[menu.kind_of[by_duration[i - 1]]].count;
  }
  mps_rng rng;
  mps_rng_seed(&rng, seed);
  for (const mps_kind *kind = menu.kind; kind < menu.kind + menu.kinds; kind++)
    list_kind(fill, &menu, kind, first, rank, price_of(fill, &menu, kind, &rng));
  return true;
}
