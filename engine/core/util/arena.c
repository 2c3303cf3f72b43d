#include "core/util/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { VECTOR_ALIGNMENT = 64 };

/* It comes before each piece. */
typedef union mps_arena_block {
  union mps_arena_block *older;
  char alignment[_Alignof(max_align_t)];
} block;

static void *adopt(mps_arena *arena, block *head) {
  if (!head) return NULL;
  head->older = arena->newest;
  arena->newest = head;
  return head + 1;
}

void *mps_arena_take(mps_arena *arena, size_t count, size_t size) {
  return adopt(arena, count < SIZE_MAX / 2 / size ? calloc(1, sizeof(block) + count * size) : NULL);
}

void *mps_arena_take_raw(mps_arena *arena, size_t count, size_t size) {
  return adopt(arena, count < SIZE_MAX / 2 / size ? malloc(sizeof(block) + count * size) : NULL);
}

void *mps_arena_take_aligned(mps_arena *arena, size_t bytes) {
  char *memory = mps_arena_take(arena, bytes + VECTOR_ALIGNMENT, 1);
  return memory ? memory + -(uintptr_t)memory % VECTOR_ALIGNMENT : NULL;
}

void *mps_arena_grow(mps_arena *arena, void *array, size_t used, size_t *room, size_t wanted, size_t size) {
  void *larger = mps_arena_take(arena, wanted + *room, size);
  if (!larger) return array;
  if (used) memcpy(larger, array, used * size);
  *room += wanted;
  return larger;
}

void mps_arena_free(mps_arena arena) {
  for (block *head = arena.newest, *older; head; head = older) {
    older = head->older;
    free(head);
  }
}

void *mps_object_new(size_t size) {
  mps_arena memory = {0}, *object = mps_arena_take(&memory, 1, size);
  if (object) *object = memory;
  return object;
}

void *mps_object_if(bool ready, void *object) {
  if (!ready) mps_object_free(object);
  return ready ? object : NULL;
}

void mps_object_free(void *object) {
  const mps_arena *memory = object;
  if (memory && memory->release) memory->release(object);
  if (memory) mps_arena_free(*memory);
}
