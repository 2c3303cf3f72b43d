/* Memory that is taken piece by piece and freed all at once. */
#ifndef MPS_ARENA_H
#define MPS_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed arena is empty. */
typedef struct {
  union mps_arena_block *newest;
  void (*release)(void *object); /* optional: frees what an object holds outside its arena */
} mps_arena;

/* A zeroed array, or NULL when out of memory. */
void *mps_arena_take(mps_arena *arena, size_t count, size_t size);

/* The same, not zeroed: for scratch space that is large, and may be used only in part. */
void *mps_arena_take_raw(mps_arena *arena, size_t count, size_t size);

/* Zeroed, and aligned for any vector. */
void *mps_arena_take_aligned(mps_arena *arena, size_t bytes);

/* Points `pointer` at `count` zeroed elements, and gives its new value. */
#define MPS_TAKE(arena, pointer, count) ((pointer) = mps_arena_take(arena, count, sizeof *(pointer)))

/* Gives an array with room for `wanted` elements: the same, or a larger one with its first `used` and then
 * zeros. When out of memory it gives the same, with too little `room`. */
void *mps_arena_grow(mps_arena *arena, void *array, size_t used, size_t *room, size_t wanted, size_t size);

/* The same for the array at `pointer`. False when out of memory. */
#define MPS_GROW(arena, pointer, used, room, wanted)                                                         \
  ((wanted) <= *(room) ||                                                                                    \
   ((pointer) = mps_arena_grow(arena, pointer, used, room, wanted, sizeof *(pointer)), (wanted) <= *(room)))

void mps_arena_free(mps_arena arena);

/* An object is a struct that begins with the arena in which it lies, with all that it owns. Instances,
 * schedules, bounds, decoders and searches are objects. */

/* It is zeroed. NULL when out of memory. */
void *mps_object_new(size_t size);

/* Ends a constructor: gives the object if it is ready, and otherwise frees it and gives NULL. */
void *mps_object_if(bool ready, void *object);

/* It may be NULL. */
void mps_object_free(void *object);

#endif
