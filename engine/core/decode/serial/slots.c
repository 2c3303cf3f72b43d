#include "core/decode/serial/slots.h"

/* More ticks than this for each task would mostly be idle. */
enum { MOST_TICKS_A_TASK = 64, MARGIN = 4 * MPS_SLOTS_WINDOW };

static mps_slot_task describe(const mps_instance *instance, const mps_links *links, uint32_t task) {
  mps_slot_task own = {.duration = (int32_t)instance->duration[task]};
  mps_tasks next = mps_links_of(links, task);
  for (int i = 0; i < MPS_SLOTS_NEXT; i++)
    own.next[i] = next.begin != next.end ? *next.begin++ : instance->count;
  own.more = next.begin != next.end;
  for (int32_t i = 0, run = 1; i < MPS_SLOTS_DOUBLINGS; run += own.shifts[i++])
    own.shifts[i] = (uint8_t)mps_min(run, own.duration - run);
  return own;
}

bool mps_slots_init(mps_slots *self, mps_arena *memory, const mps_instance *instance,
                    const mps_packed *packed, mps_isa isa) {
  const uint32_t count = instance->count;
  *self = (mps_slots){.instance = instance};
  if (count > MPS_SLOTS_MOST_TASKS || instance->shapes || instance->max_size > 1 || packed->words > 1 ||
      packed->bits > 32 || instance->total_duration > MOST_TICKS_A_TASK * (int64_t)count)
    return true;
  for (uint32_t task = 0; task < count; task++)
    self->longest = mps_max(self->longest, instance->duration[task]);
  if (self->longest > MPS_SLOTS_WINDOW) return true;
  self->used = instance->total_duration + MARGIN / 2;
  self->load = mps_arena_take_aligned(memory, ((size_t)instance->total_duration + MARGIN) * sizeof(int64_t));
  if (!self->load || !MPS_TAKE(memory, self->ready, (size_t)count + 1)) return false;
  for (int mirrored = 0; mirrored < 2; mirrored++) {
    if (!MPS_TAKE(memory, self->tasks[mirrored], count)) return false;
    for (uint32_t task = 0; task < count; task++) {
      self->tasks[mirrored][task] =
          describe(instance, mirrored ? &instance->before : &instance->followers, task);
      self->tasks[mirrored][task].need = (uint32_t)packed->need[task];
    }
  }
  self->guards = (uint32_t)packed->guards[0];
  self->idle = (uint32_t)packed->idle[0];
  self->pass = mps_slots_pass_portable;
#ifdef __x86_64__
  if (isa == MPS_ISA_AVX2) self->pass = mps_slots_pass_avx2;
#endif
  (void)isa;
  return true;
}
