#include "core/decode/corner/plan.h"

#include <string.h>

bool mps_plan_init(mps_plan *plan, mps_arena *arena, uint32_t steps, size_t width) {
  size_t open_bytes = mps_plan_capacity(steps) * width;
  size_t placed_bytes = ((size_t)steps / MPS_BLOCK + 1) * MPS_BLOCK * width;
  char *memory =
      mps_arena_take_aligned(arena, MPS_OPEN_COLUMNS * open_bytes + MPS_PLACED_COLUMNS * placed_bytes);
  *plan = (mps_plan){.width = width};
  if (!memory) return false;
  for (int i = 0; i < MPS_OPEN_COLUMNS; i++, memory += open_bytes) plan->open[i] = memory;
  for (int i = 0; i < MPS_PLACED_COLUMNS; i++, memory += placed_bytes) plan->placed[i] = memory;
  return true;
}

static void clear_rows(void *column, size_t from, size_t to, size_t width) {
  if (from < to) memset((char *)column + from * width, 0, (to - from) * width);
}

void mps_plan_copy(mps_plan *to, const mps_plan *from) {
  size_t width = from->width;
  for (int i = 0; i < MPS_OPEN_COLUMNS; i++) memcpy(to->open[i], from->open[i], from->open_count * width);
  for (int i = 0; i < MPS_PLACED_COLUMNS; i++)
    memcpy(to->placed[i], from->placed[i], from->placed_count * width);
  clear_rows(to->open[MPS_OPEN_RIGHT], from->open_count, to->open_count, width);
  clear_rows(to->placed[MPS_PLACED_RIGHT], from->placed_count, to->placed_count, width);
  to->placed_count = from->placed_count;
  to->open_count = from->open_count;
  to->sweep_at = from->sweep_at;
  to->machines = from->machines;
  to->makespan = from->makespan;
}

int64_t mps_plan_read(const mps_plan *plan, mps_placed_column column, uint32_t step) {
  const void *values = plan->placed[column];
  return plan->width == sizeof(int32_t) ? ((const int32_t *)values)[step] : ((const int64_t *)values)[step];
}
