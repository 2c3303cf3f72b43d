/* A pass over the slots. The file that includes it has included a lane set, and has named it PASS. */

#define EIGHT -1, -1, -1, -1, -1, -1, -1, -1
/* From a place in it on, it has ones for as many ticks as that is before ONES. */
enum { ONES = MPS_SLOTS_WINDOW + 8 };
static const lane EDGE[2 * ONES + 8] = {EIGHT, EIGHT, EIGHT, EIGHT, EIGHT};

/* A bit for each tick of a window in which there is room for a need. */
TARGET MPS_INLINE uint64_t open_ticks(const lane *load, ints need, ints guards) {
  uint64_t bits = 0;
  for (int i = 0; i < MPS_SLOTS_WINDOW; i += LANES)
    bits |= (uint64_t)ints_disjoint(ints_add(ints_load(load + i), need), guards) << i;
  return bits;
}

TARGET MPS_INLINE int64_t earliest(const lane *load, const mps_slot_task *task, ints guards, int64_t ready) {
  const ints need = ints_fill((lane)task->need);
  int64_t base = ready & -LANES;
  uint64_t open = open_ticks(load + base, need, guards) >> (ready - base) << (ready - base + MPS_SLOTS_WINDOW);
  for (;; open = open >> MPS_SLOTS_WINDOW | open_ticks(load + base, need, guards) << MPS_SLOTS_WINDOW) {
    uint64_t starts = open;
    for (int i = 0; i < MPS_SLOTS_DOUBLINGS; i++) starts &= starts >> task->shifts[i];
    if (starts) return base - MPS_SLOTS_WINDOW + __builtin_ctzll(starts);
    base += MPS_SLOTS_WINDOW;
  }
}

TARGET MPS_INLINE ints ticks_before(int64_t tick) {
  ints ones;
  memcpy(&ones, EDGE + ONES - tick, sizeof ones);
  return ones;
}

/* It goes as far for every task, since a branch that cannot be predicted would take longer. */
TARGET MPS_INLINE void occupy(lane *load, const mps_slot_task *task, int64_t start, int64_t longest) {
  const int64_t base = start & -LANES, first = start - base, end = first + task->duration;
  const ints need = ints_fill((lane)task->need);
  for (int64_t i = 0; i < (LANES > 1 ? longest + LANES - 1 : end); i += LANES)
    ints_store(load + base + i, ints_add(ints_load(load + base + i), need & ticks_before(end - i) & ~ticks_before(first - i)));
}

static inline void delay(int64_t *ready, uint32_t task, int64_t end) { ready[task] = ready[task] > end ? ready[task] : end; }

TARGET int64_t PASS(mps_slots *self, const uint32_t *list, uint32_t count, bool mirrored, int64_t *start, int64_t *end) {
  const mps_instance *instance = self->instance;
  const mps_slot_task *tasks = self->tasks[mirrored];
  const ints guards = ints_fill((lane)self->guards);
  const int64_t longest = self->longest;
  lane *load = self->load;
  int64_t *ready = self->ready, last = 0;
  for (int64_t tick = 0; tick < self->used; tick += LANES) ints_store(load + tick, ints_fill((lane)self->idle));
  memset(ready, 0, instance->count * sizeof *ready);
  for (uint32_t task = 0; instance->release && !mirrored && task < instance->count; task++)
    ready[task] = instance->release[task];
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t task = list[i];
    const mps_slot_task *own = &tasks[task];
    const int64_t begins = earliest(load, own, guards, ready[task]), ends = begins + own->duration;
    occupy(load, own, begins, longest);
    for (int k = 0; k < MPS_SLOTS_NEXT; k++) delay(ready, own->next[k], ends);
    if (own->more)
      for (mps_tasks next = mps_links_of(mirrored ? &instance->before : &instance->followers, task);
           next.begin != next.end; next.begin++)
        delay(ready, *next.begin, ends);
    start[task] = begins;
    end[task] = ends;
    last = ends > last ? ends : last;
  }
  return self->used = last;
}
