#include "core/search/tight/assembly.h"

#include <string.h>

#include "core/model/choice.h"

static void turn(struct mps_member *task) {
  *task = (struct mps_member){task->slot ^ 1, mps_block_turned(task->corner), mps_block_turned(task->sides)};
}

void mps_assembly_begin(mps_assembly *assembly, const mps_block *slots, uint32_t count, bool twins) {
  *assembly = (mps_assembly){.count = count, .twins = twins};
  memcpy(assembly->slots, slots, (count << twins) * sizeof *slots);
  for (uint32_t task = 0; task < count; task++)
    assembly->tasks[task] =
        (struct mps_member){.slot = (uint8_t)(task << twins), .sides = slots[task << twins]};
}

void mps_assembly_join(mps_assembly *assembly, const mps_join *join) {
  for (int part = 0; part < join->count; part++) {
    const mps_block offset = mps_join_offset(join, assembly->slots, part);
    for (struct mps_member *task = assembly->tasks; task < assembly->tasks + assembly->count; task++) {
      if (assembly->twins && (task->slot ^ 1) == join->parts[part]) turn(task);
      if (task->slot != join->parts[part]) continue;
      task->slot = join->parts[0];
      task->corner.side[0] += offset.side[0];
      task->corner.side[1] += offset.side[1];
    }
  }
  mps_join_make(join, assembly->slots, assembly->twins);
}

void mps_assembly_end(mps_assembly *assembly, mps_block box, const mps_instance *instance,
                      mps_schedule *schedule) {
  const bool turned = !mps_block_within(assembly->slots[assembly->tasks->slot], box);
  assert(assembly->twins || !turned);
  for (uint32_t i = 0; i < assembly->count; i++) {
    struct mps_member *task = &assembly->tasks[i];
    if (turned) turn(task);
    schedule->first[i] = task->corner.side[0];
    schedule->start[i] = task->corner.side[1];
    schedule->shape[i] = mps_shape_number(instance, i, (mps_shape){task->sides.side[0], task->sides.side[1]});
  }
  mps_schedule_measure(schedule, instance);
}
