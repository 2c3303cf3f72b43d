/* The serial scheme's short way for a project: one machine, whose resources fit into 32 bits, and tasks of a
 * few ticks. It keeps the load of every tick, and tests many ticks at once. On j120 of PSPLIB a whole decode
 * takes a third of the time that it takes in space/bands.h, and gives the same schedule. */
#ifndef MPS_SLOTS_H
#define MPS_SLOTS_H

#include "core/formula/formula.h"
#include "core/space/packed.h"

enum { MPS_SLOTS_WINDOW = 32, MPS_SLOTS_DOUBLINGS = 5, MPS_SLOTS_NEXT = 3 };
/* A pass cannot be stopped, so it must be short. */
enum { MPS_SLOTS_MOST_TASKS = 10000 };

/* A task, in one direction of time. */
typedef struct {
  uint32_t need;
  int32_t duration;
  uint32_t next[MPS_SLOTS_NEXT]; /* the first that wait for it; where there are fewer, the count of tasks */
  uint8_t shifts[MPS_SLOTS_DOUBLINGS]; /* they turn a set of free ticks into the starts of runs as long as it
                                          is */
  bool more;                           /* others wait for it too */
} mps_slot_task;

typedef struct mps_slots mps_slots;

/* Places the tasks of a list, and fills their starts and ends. Gives the last end. */
typedef int64_t mps_slots_pass(mps_slots *self, const uint32_t *list, uint32_t count, bool mirrored,
                               int64_t *start, int64_t *end);

struct mps_slots {
  const mps_instance *instance;
  mps_slots_pass *pass;    /* NULL if the instance is not of this kind */
  mps_slot_task *tasks[2]; /* forward, and mirrored */
  uint32_t guards, idle;
  void *load;     /* a lane for each tick */
  int64_t used;   /* the ticks from here on are idle */
  int64_t *ready; /* by task */
  int64_t longest;
};

/* False when out of memory. */
bool mps_slots_init(mps_slots *self, mps_arena *memory, const mps_instance *instance,
                    const mps_packed *packed, mps_isa isa);

mps_slots_pass mps_slots_pass_portable, mps_slots_pass_avx2;

#endif
