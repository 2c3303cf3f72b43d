#include "core/decode/skyline/tree_outline.h"

#include <stdlib.h>

typedef mps_outline_segment segment;

bool mps_outline_init(mps_outline *outline, uint32_t cuts) {
  outline->segment = calloc((size_t)cuts + 2, sizeof *outline->segment);
  outline->heap = calloc((size_t)cuts + 2, sizeof *outline->heap);
  return outline->segment && outline->heap;
}

void mps_outline_free(mps_outline *outline) {
  free(outline->segment);
  free(outline->heap);
}

void mps_outline_reset(mps_outline *outline, int64_t machines, int64_t makespan) {
  outline->segment[0] = (segment){.y = makespan};
  outline->segment[1] = (segment){.width = machines};
  outline->heap[0] = 1;
  outline->segments = 2;
  outline->heaped = 1;
}

static bool precedes(const mps_outline *outline, uint32_t a, uint32_t b) {
  const segment *first = &outline->segment[a], *second = &outline->segment[b];
  return first->y == second->y ? first->x < second->x : first->y < second->y;
}

static void lift(mps_outline *outline, uint32_t hole, uint32_t id) {
  uint32_t *heap = outline->heap;
  for (; hole > 0 && precedes(outline, id, heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    heap[hole] = heap[(hole - 1) / 2];
  heap[hole] = id;
}

static void pop(mps_outline *outline) {
  uint32_t *heap = outline->heap, count = --outline->heaped, hole = 0;
  for (uint32_t child = 1; child < count; hole = child, child = 2 * child + 1) {
    child += child + 1 < count && precedes(outline, heap[child + 1], heap[child]);
    heap[hole] = heap[child];
  }
  lift(outline, hole, heap[count]);
}

static void join(mps_outline *outline, uint32_t left, uint32_t right) {
  outline->segment[left].right = right;
  outline->segment[right].left = left;
}

/* Cuts one end off a segment and returns it. Both keep their order among segments of equal height. */
static uint32_t cut(mps_outline *outline, uint32_t id, int64_t width, bool at_left) {
  segment *rest = &outline->segment[id];
  uint32_t part = outline->segments++;
  rest->width -= width;
  outline->segment[part] = (segment){.x = at_left ? rest->x : rest->x + rest->width, .width = width};
  if (at_left) rest->x += width;
  join(outline, at_left ? rest->left : part, at_left ? part : rest->right);
  join(outline, at_left ? part : id, at_left ? id : part);
  return part;
}

static void absorb_right(mps_outline *outline, uint32_t id) {
  segment *left = &outline->segment[id], *right = &outline->segment[left->right];
  left->width += right->width;
  right->width = 0;
  join(outline, id, right->right);
}

/* Merged segments stay in the heap until they reach its top. */
int64_t mps_outline_raise(mps_outline *outline, int64_t width, int64_t y, bool at_left) {
  uint32_t id = outline->heap[0];
  if (width < outline->segment[id].width)
    id = cut(outline, id, width, at_left);
  else
    pop(outline);
  segment *raised = &outline->segment[id];
  raised->y = y;
  if (raised->right && outline->segment[raised->right].y == y) absorb_right(outline, id);
  if (raised->left && outline->segment[raised->left].y == y)
    absorb_right(outline, raised->left);
  else
    lift(outline, outline->heaped++, id);
  while (mps_outline_lowest(outline)->width == 0) pop(outline);
  return raised->x;
}
