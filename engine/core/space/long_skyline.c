#include "core/space/long_skyline.h"

typedef mps_linked_segment segment;

bool mps_long_skyline_init(mps_long_skyline *skyline, mps_arena *memory, uint32_t cuts) {
  return MPS_TAKE(memory, skyline->segment, (size_t)cuts + 2) &&
         MPS_TAKE(memory, skyline->heap, (size_t)cuts + 2);
}

void mps_long_skyline_clear(mps_long_skyline *skyline, int64_t machines, int64_t top) {
  skyline->segment[0] = (segment){.y = top};
  skyline->segment[1] = (segment){.width = machines};
  skyline->heap[0] = 1;
  skyline->segments = 2;
  skyline->heaped = 1;
}

static bool precedes(const mps_long_skyline *skyline, uint32_t a, uint32_t b) {
  const segment *first = &skyline->segment[a], *second = &skyline->segment[b];
  return first->y == second->y ? first->x < second->x : first->y < second->y;
}

static void lift(mps_long_skyline *skyline, uint32_t hole, uint32_t id) {
  uint32_t *heap = skyline->heap;
  for (; hole > 0 && precedes(skyline, id, heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    heap[hole] = heap[(hole - 1) / 2];
  heap[hole] = id;
}

static void pop(mps_long_skyline *skyline) {
  uint32_t *heap = skyline->heap, count = --skyline->heaped, hole = 0;
  for (uint32_t child = 1; child < count; hole = child, child = 2 * child + 1) {
    child += child + 1 < count && precedes(skyline, heap[child + 1], heap[child]);
    heap[hole] = heap[child];
  }
  lift(skyline, hole, heap[count]);
}

static void join(mps_long_skyline *skyline, uint32_t left, uint32_t right) {
  skyline->segment[left].right = right;
  skyline->segment[right].left = left;
}

/* Cuts one end off a segment and returns it. Both keep their order among segments of equal height. */
static uint32_t cut(mps_long_skyline *skyline, uint32_t id, int64_t width, bool at_left) {
  segment *rest = &skyline->segment[id];
  uint32_t part = skyline->segments++;
  rest->width -= width;
  skyline->segment[part] = (segment){.x = at_left ? rest->x : rest->x + rest->width, .width = width};
  if (at_left) rest->x += width;
  join(skyline, at_left ? rest->left : part, at_left ? part : rest->right);
  join(skyline, at_left ? part : id, at_left ? id : part);
  return part;
}

static void absorb_right(mps_long_skyline *skyline, uint32_t id) {
  segment *left = &skyline->segment[id], *right = &skyline->segment[left->right];
  left->width += right->width;
  right->width = 0;
  join(skyline, id, right->right);
}

/* Merged segments stay in the heap until they reach its top. */
void mps_long_skyline_raise(mps_long_skyline *skyline, int64_t width, int64_t y, bool at_left) {
  uint32_t id = skyline->heap[0];
  assert(width > 0 && width <= skyline->segment[id].width && y > skyline->segment[id].y);
  if (width < skyline->segment[id].width)
    id = cut(skyline, id, width, at_left);
  else
    pop(skyline);
  segment *raised = &skyline->segment[id];
  raised->y = y;
  if (raised->right && skyline->segment[raised->right].y == y) absorb_right(skyline, id);
  if (raised->left && skyline->segment[raised->left].y == y)
    absorb_right(skyline, raised->left);
  else
    lift(skyline, skyline->heaped++, id);
  while (skyline->segment[skyline->heap[0]].width == 0) pop(skyline);
}
