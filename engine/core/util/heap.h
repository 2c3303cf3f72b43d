/* A binary heap of items by time, in memory that its user supplies. Items of equal time leave in no set
 * order. */
#ifndef MPS_HEAP_H
#define MPS_HEAP_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  int64_t time, item;
} mps_event;

/* events[0] is the earliest. */
typedef struct {
  mps_event *events;
  size_t count;
} mps_heap;

static inline void mps_heap_lift(mps_heap *heap, size_t hole, mps_event event) {
  for (; hole > 0 && heap->events[(hole - 1) / 2].time > event.time; hole = (hole - 1) / 2)
    heap->events[hole] = heap->events[(hole - 1) / 2];
  heap->events[hole] = event;
}

static inline void mps_heap_push(mps_heap *heap, mps_event event) {
  mps_heap_lift(heap, heap->count++, event);
}

static inline mps_event mps_heap_pop(mps_heap *heap) {
  mps_event *events = heap->events, first = events[0];
  size_t count = --heap->count, hole = 0;
  for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {
    child += events[child + 1].time < events[child].time;
    if (child == count) break;
    events[hole] = events[child];
  }
  mps_heap_lift(heap, hole, events[count]);
  return first;
}

#endif
