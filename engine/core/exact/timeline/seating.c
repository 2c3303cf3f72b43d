/* Most guests find room beside those who are seated. Only when one does not is everyone seated afresh. */
#include "core/exact/timeline/seating.h"

bool mps_seating_init(mps_seating *seating, mps_arena *memory, const mps_project *project, bool contiguous) {
  *seating =
      (mps_seating){.instance = project->instance, .machines = project->machines, .contiguous = contiguous};
  if (!MPS_TAKE(memory, seating->guest, project->count)) return false;
  if (contiguous || !project->instance->resources || project->machines == 1) return true;
  const size_t guests = (size_t)mps_min(project->count, MPS_COVER_MAX_GUESTS);
  const size_t blocks = (size_t)mps_min((int64_t)1 << guests, MPS_COVER_MAX_BLOCKS);
  return MPS_TAKE(memory, seating->block, blocks) &&
         MPS_TAKE(memory, seating->tableau, (guests + 1) * (blocks + guests + 1));
}

bool mps_seating_shares(mps_seating *seating, mps_crowd guests) {
  const mps_instance *instance = seating->instance;
  if (!(guests & (guests - 1))) return true;
  for (uint32_t r = 0; r < instance->resources; r++) {
    int64_t room = instance->capacity[r];
    for (mps_crowd rest = guests; rest; rest &= rest - 1, seating->steps += 4)
      if ((room -= mps_needs_of(instance, seating->guest[mps_crowd_lowest(rest)].mode->task)[r]) < 0)
        return false;
  }
  return instance->resources > 0;
}

static void find_present(mps_seating *self, uint32_t i) {
  mps_guest *guest = self->guest;
  guest[i].present = mps_crowd_of(i);
  for (mps_crowd rest = i ? guest[i - 1].present : 0; rest; rest &= rest - 1) {
    const uint32_t j = mps_crowd_lowest(rest);
    if (guest[j].start + guest[j].mode->duration > guest[i].start) guest[i].present |= mps_crowd_of(j);
  }
}

/* Puts a guest on the lowest machines that have room beside the earlier guests. It goes up through the
 * stretches of machines that host the same ones. */
static bool add(mps_seating *self, uint32_t i) {
  mps_guest *own = &self->guest[i];
  own->first = 0;
  for (int64_t machine = 0, next; machine < own->first + own->mode->size; machine = next) {
    mps_crowd hosted = mps_crowd_of(i);
    next = MPS_UNLIMITED;
    for (mps_crowd rest = own->present ^ hosted; rest; rest &= rest - 1, self->steps += 5) {
      const mps_guest *other = &self->guest[mps_crowd_lowest(rest)];
      const int64_t top = other->first + other->mode->size;
      if (top > machine) next = mps_min(next, other->first > machine ? other->first : top);
      if (top > machine && other->first <= machine) hosted |= rest & -rest;
    }
    if (!mps_seating_shares(self, hosted)) own->first = next;
  }
  return own->first + own->mode->size <= self->machines;
}

static bool takes_any_whole_machines(const mps_seating *self) {
  return !self->contiguous && !self->instance->resources;
}

mps_seating_answer mps_seating_solve(mps_seating *seating) {
  for (uint32_t i = seating->known; i < seating->count; i++) find_present(seating, i);
  seating->seated = (uint32_t)mps_min(seating->seated, mps_min(seating->known, seating->count));
  seating->known = seating->count;
  if (takes_any_whole_machines(seating)) return MPS_SEATED;
  while (seating->seated < seating->count && add(seating, seating->seated)) seating->seated++;
  if (seating->seated == seating->count) return MPS_SEATED;
  bool may_split = false;
  for (uint32_t i = 0; i < seating->count; i++)
    may_split |= !seating->contiguous && seating->guest[i].mode->size > 1;
  if (may_split && seating->count <= MPS_COVER_MAX_GUESTS) return mps_seating_cover(seating);
  const mps_seating_answer answer = mps_seating_pile(seating);
  return may_split && answer == MPS_NO_ROOM ? MPS_UNDECIDED : answer;
}

static int64_t most_busy(const mps_seating *self, const mps_schedule *schedule) {
  int64_t most = 0;
  for (uint32_t task = 0; task < schedule->count; task++) {
    int64_t busy = 0;
    for (const mps_guest *guest = self->guest; guest < self->guest + self->count; guest++) {
      const int64_t since = schedule->start[task] - schedule->start[guest->mode->task];
      if (since >= 0 && since < guest->mode->duration) busy += guest->mode->size;
    }
    most = mps_max(most, busy);
  }
  return most;
}

/* A guest takes the lowest machines among those of its blocks. Gives the number of its ranges. */
static size_t write_ranges(const mps_seating *self, uint32_t guest, mps_range *ranges) {
  int64_t first = 0, left = self->guest[guest].mode->size;
  size_t count = 0;
  for (const mps_block *block = self->block; left > 0; first += block++->machines) {
    const int64_t taken = block->guests >> guest & 1 ? mps_min(left, block->machines) : 0;
    if (!taken) continue;
    if (count == 0 || ranges[count - 1].last + 1 < first) ranges[count++].first = first;
    ranges[count - 1].last = first + taken - 1;
    left -= taken;
  }
  return count;
}

static void write_blocks(const mps_seating *self, mps_schedule *schedule) {
  if (!mps_schedule_reserve(schedule, (size_t)self->count * self->blocks)) return;
  size_t *index = schedule->range_index;
  schedule->machines = 0;
  index[0] = 0;
  for (uint32_t task = 0; task < self->count; task++) {
    uint32_t guest = 0;
    while (self->guest[guest].mode->task != task) guest++;
    index[task + 1] = index[task] + write_ranges(self, guest, schedule->ranges + index[task]);
    schedule->machines = mps_max(schedule->machines, schedule->ranges[index[task + 1] - 1].last + 1);
  }
}

void mps_seating_write(const mps_seating *seating, mps_schedule *schedule) {
  for (uint32_t i = 0; i < seating->count; i++)
    schedule->first[seating->guest[i].mode->task] = i < seating->seated ? seating->guest[i].first : 0;
  mps_schedule_measure(schedule, seating->instance);
  if (takes_any_whole_machines(seating)) {
    schedule->layout = MPS_UNASSIGNED;
    schedule->machines = most_busy(seating, schedule);
  } else if (seating->seated < seating->count) {
    write_blocks(seating, schedule);
  }
}
