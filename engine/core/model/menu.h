/* What a packing search may choose from in one box. Tasks that have the same shapes, in any order, are of one
 * kind, and a way is one shape of one kind. In a plain instance both are just the types. */
#ifndef MPS_MENU_H
#define MPS_MENU_H

#include "core/model/choice.h"

typedef struct {
  uint32_t first, count; /* its stretch of `tasks` */
  uint32_t narrowest;    /* its first way */
  uint32_t ways;
  int64_t work, duration; /* the least of its ways */
} mps_kind;

/* Ways ascend by size and then by duration. The kinds are no more than the types, and the same in any box. */
typedef struct {
  uint32_t kinds, ways;
  mps_kind *kind;
  uint32_t *tasks;
  int64_t *size, *duration; /* by way, as are the next two */
  uint32_t *kind_of;
  uint32_t *next; /* the kind's next wider and quicker way; after the widest, the narrowest */
  int64_t work;   /* the least of all the tasks */
} mps_menu;

/* Lists the useful shapes of all the tasks. False when out of memory. */
bool mps_menu_init(mps_menu *menu, mps_arena *memory, const mps_instance *instance, mps_shape box);

static inline mps_shape mps_menu_shape(const mps_menu *menu, uint32_t way) {
  return (mps_shape){menu->size[way], menu->duration[way]};
}

/* The work that a way takes beyond the least of its kind. It is as much a loss as idle time. */
static inline int64_t mps_menu_extra(const mps_menu *menu, uint32_t way) {
  return menu->size[way] * menu->duration[way] - menu->kind[menu->kind_of[way]].work;
}

#endif
