/* Seats guests on neighbouring machines, in the order of their lowest ones. Each goes as low as it can, but
 * no lower than the one before it. All that are placed then begin at or below it, so room only grows upwards,
 * and its lowest machine alone decides whether it fits. */
#include "core/exact/timeline/seating.h"

enum { MOST_STEPS = 5000000 };

typedef struct {
  mps_seating *seating;
  int64_t last_step;
  int64_t first[MPS_TIMELINE_MAX_TASKS], top[MPS_TIMELINE_MAX_TASKS];
  mps_crowd meets[MPS_TIMELINE_MAX_TASKS]; /* the others that run at some time when it does */
} pile;

/* If the placed guests leave no room on a machine, the next one at which that may change; otherwise itself.
 */
static int64_t next_chance(pile *self, uint32_t guest, mps_crowd placed, int64_t machine) {
  mps_seating *seating = self->seating;
  mps_crowd hosted = mps_crowd_of(guest);
  int64_t next = MPS_UNLIMITED;
  for (mps_crowd rest = placed & self->meets[guest]; rest; rest &= rest - 1, seating->steps += 5) {
    const uint32_t other = mps_crowd_lowest(rest);
    if (self->first[other] > machine || self->top[other] <= machine) continue;
    hosted |= mps_crowd_of(other);
    next = mps_min(next, self->top[other]);
  }
  seating->steps += 15;
  for (mps_crowd rest = hosted; rest; rest &= rest - 1)
    if (!mps_seating_shares(seating, hosted & seating->guest[mps_crowd_lowest(rest)].present)) return next;
  return machine;
}

static int64_t lowest_seat(pile *self, uint32_t guest, mps_crowd placed, int64_t machine) {
  for (int64_t next; (next = next_chance(self, guest, placed, machine)) != machine;) machine = next;
  return machine;
}

/* Whether the guests who wait, and take their machines whole, cannot all lie above their lowest seats. */
static bool overflows(pile *self, mps_crowd waiting, const int64_t *seat) {
  mps_seating *seating = self->seating;
  for (uint32_t i = 0; i < seating->count; i++) {
    int64_t lowest = seating->machines, sizes = 0;
    for (mps_crowd rest = seating->guest[i].present & waiting; rest; rest &= rest - 1, seating->steps += 4) {
      lowest = mps_min(lowest, seat[mps_crowd_lowest(rest)]);
      sizes += seating->guest[mps_crowd_lowest(rest)].mode->size;
    }
    if (lowest + sizes > seating->machines) return true;
  }
  return false;
}

/* Guests with the same lowest machine come in order, so on `floor` only those from `least` on are tried. No
 * seat is tried that leaves room below it, for the guest itself or for the whole of another. */
static mps_seating_answer place(pile *self, mps_crowd placed, mps_crowd waiting, int64_t floor,
                                uint32_t least) {
  mps_seating *seating = self->seating;
  if (!waiting) return MPS_SEATED;
  if (seating->steps > self->last_step) return MPS_UNDECIDED;
  int64_t seat[MPS_TIMELINE_MAX_TASKS], lowest_top = MPS_UNLIMITED;
  for (mps_crowd rest = waiting; rest; rest &= rest - 1) {
    const uint32_t i = mps_crowd_lowest(rest);
    seat[i] = lowest_seat(self, i, placed, floor);
    if (seat[i] + seating->guest[i].mode->size > seating->machines) return MPS_NO_ROOM;
    lowest_top = mps_min(lowest_top, seat[i] + seating->guest[i].mode->size);
  }
  if (!seating->instance->resources && overflows(self, waiting, seat)) return MPS_NO_ROOM;
  for (mps_crowd rest = waiting; rest; rest &= rest - 1) {
    const uint32_t i = mps_crowd_lowest(rest);
    if (seat[i] >= lowest_top) continue;
    if (seat[i] == floor && (i < least || (floor > 0 && next_chance(self, i, placed, floor - 1) < floor)))
      continue;
    self->first[i] = seat[i];
    self->top[i] = seat[i] + seating->guest[i].mode->size;
    const mps_seating_answer answer =
        place(self, placed | mps_crowd_of(i), waiting ^ mps_crowd_of(i), seat[i], i + 1);
    if (answer != MPS_NO_ROOM) return answer;
  }
  return MPS_NO_ROOM;
}

mps_seating_answer mps_seating_pile(mps_seating *seating) {
  pile self;
  mps_crowd all = 0;
  self.seating = seating;
  self.last_step = seating->steps + MOST_STEPS;
  for (uint32_t i = 0; i < seating->count; i++) {
    all |= mps_crowd_of(i);
    self.meets[i] = seating->guest[i].present ^ mps_crowd_of(i);
    for (mps_crowd rest = self.meets[i]; rest; rest &= rest - 1)
      self.meets[mps_crowd_lowest(rest)] |= mps_crowd_of(i);
  }
  const mps_seating_answer answer = place(&self, 0, all, 0, 0);
  if (answer != MPS_SEATED) return answer;
  for (uint32_t i = 0; i < seating->count; i++) seating->guest[i].first = self.first[i];
  seating->seated = seating->count;
  return MPS_SEATED;
}
