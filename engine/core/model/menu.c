#include "core/model/menu.h"

#include "core/util/rng.h"
#include "core/util/sort.h"

static bool has_shapes_of(const mps_instance *instance, uint32_t task, uint32_t other) {
  for (uint32_t k = 0; k < mps_shape_count(instance, other); k++)
    if (mps_shape_number(instance, task, mps_shape_of(instance, other, k)) == mps_shape_count(instance, task))
      return false;
  return true;
}

static bool are_of_a_kind(const mps_instance *instance, uint32_t a, uint32_t b) {
  return instance->type[a] == instance->type[b] ||
         (instance->shapes && has_shapes_of(instance, a, b) && has_shapes_of(instance, b, a));
}

/* The tasks of a type come together, and so do those of a kind unless a hash of other shapes equals theirs.
 */
static uint32_t *sort_tasks(mps_arena *memory, mps_arena *scratch, const mps_instance *instance) {
  if (!instance->shapes) return mps_sort_new(memory, instance->count, instance->size, instance->duration);
  int64_t *hash, *type;
  if (!MPS_TAKE(scratch, hash, instance->count) || !MPS_TAKE(scratch, type, instance->count)) return NULL;
  for (uint32_t task = 0; task < instance->count; task++) {
    type[task] = instance->type[task];
    for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
      const mps_shape shape = mps_shape_of(instance, task, k);
      hash[task] ^=
          (int64_t)(mps_rng_mix(mps_rng_mix((uint64_t)shape.size) + (uint64_t)shape.duration) >> 32);
    }
  }
  return mps_sort_new(memory, instance->count, hash, type);
}

static void find_kinds(mps_menu *menu, const mps_instance *instance) {
  for (uint32_t i = 0; i < instance->count; i++) {
    if (i == 0 || !are_of_a_kind(instance, menu->tasks[i], menu->tasks[i - 1]))
      menu->kind[menu->kinds++].first = i;
    menu->kind[menu->kinds - 1].count++;
  }
}

/* Lists the ways kind by kind. */
static void list_ways(mps_menu *menu, const mps_instance *instance, mps_shape box) {
  for (uint32_t k = 0; k < menu->kinds; k++) {
    mps_kind *kind = &menu->kind[k];
    const uint32_t task = menu->tasks[kind->first];
    uint8_t numbers[MPS_MOST_SHAPES];
    numbers[0] = 0;
    kind->ways = instance->shapes ? mps_useful_shapes(instance, task, box, numbers) : 1;
    kind->narrowest = menu->ways;
    kind->work = MPS_UNLIMITED;
    for (uint32_t i = 0; i < kind->ways; i++, menu->ways++) {
      const mps_shape shape = mps_shape_of(instance, task, numbers[i]);
      menu->size[menu->ways] = shape.size;
      menu->duration[menu->ways] = shape.duration;
      menu->kind_of[menu->ways] = k;
      menu->next[menu->ways] = i + 1 < kind->ways ? menu->ways + 1 : kind->narrowest;
      kind->duration = shape.duration;
      kind->work = mps_min(kind->work, mps_shape_work(shape));
    }
    menu->work += kind->work * kind->count;
  }
}

static bool take_ways(mps_menu *menu, mps_arena *memory, size_t count) {
  return MPS_TAKE(memory, menu->size, count) && MPS_TAKE(memory, menu->duration, count) &&
         MPS_TAKE(memory, menu->kind_of, count) && MPS_TAKE(memory, menu->next, count);
}

static bool sort_ways(mps_menu *menu, mps_arena *memory, mps_arena *scratch) {
  const mps_menu listed = *menu;
  uint32_t *sorted = mps_sort_new(scratch, menu->ways, menu->size, menu->duration), *place;
  if (!sorted || !MPS_TAKE(scratch, place, menu->ways) || !take_ways(menu, memory, menu->ways)) return false;
  for (uint32_t way = 0; way < menu->ways; way++) place[sorted[way]] = way;
  for (uint32_t way = 0; way < menu->ways; way++) {
    menu->size[way] = listed.size[sorted[way]];
    menu->duration[way] = listed.duration[sorted[way]];
    menu->kind_of[way] = listed.kind_of[sorted[way]];
    menu->next[way] = place[listed.next[sorted[way]]];
  }
  for (mps_kind *kind = menu->kind; kind < menu->kind + menu->kinds; kind++)
    kind->narrowest = place[kind->narrowest];
  return true;
}

bool mps_menu_init(mps_menu *menu, mps_arena *memory, const mps_instance *instance, mps_shape box) {
  mps_arena scratch = {0};
  *menu = (mps_menu){.tasks = sort_tasks(memory, &scratch, instance)};
  bool ready = menu->tasks && MPS_TAKE(memory, menu->kind, instance->types) &&
               (instance->shapes ? take_ways(menu, &scratch, instance->shape_index[instance->count])
                                 : take_ways(menu, memory, instance->types));
  if (ready) {
    find_kinds(menu, instance);
    list_ways(menu, instance, box);
    ready = !instance->shapes || sort_ways(menu, memory, &scratch);
  }
  mps_arena_free(scratch);
  return ready;
}
