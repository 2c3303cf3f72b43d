/* The members of a population, for one direction of time. They are kept apart, so that it does not collapse.
 */
#ifndef MPS_MEMBERS_H
#define MPS_MEMBERS_H

#include "core/util/arena.h"
#include "core/util/arithmetic.h"

/* A schedule, as the list that leads on from it. Its three arrays follow it in memory. */
typedef struct {
  int64_t makespan;
  bool fresh;                   /* it has joined since the members were copied */
  _Alignas(16) uint8_t marks[]; /* by task: its end, from 0 to MPS_LAST_MARK at the makespan */
} mps_member;

enum { MPS_LAST_MARK = 255 };

typedef struct {
  uint32_t count, most;
  size_t length, bytes; /* of a member's arrays, which have room to spare, and of all of it */
  int64_t worst;        /* the longest makespan that may join */
  char *records;
} mps_members;

/* False when out of memory. */
bool mps_members_init(mps_members *self, mps_arena *memory, uint32_t most, uint32_t tasks);

static inline mps_member *mps_members_at(const mps_members *self, uint32_t i) {
  return (mps_member *)(void *)(self->records + i * self->bytes);
}

static inline uint8_t *mps_member_shapes(const mps_members *self, mps_member *member) {
  return member->marks + self->length;
}

static inline uint32_t *mps_member_list(const mps_members *self, mps_member *member) {
  return (uint32_t *)(void *)(member->marks + 2 * self->length);
}

/* A newcomer evicts all the members whose marks differ from its own by at most `radius` in sum, unless one of
 * them is better. Where that makes no room, it takes the place of a worst one. Gives the steps that this
 * took. */
int64_t mps_members_admit(mps_members *self, const mps_member *newcomer, int64_t radius);

/* For members of the same tasks, with as much room. None of the copies is fresh. */
void mps_members_copy(mps_members *to, const mps_members *from);

#endif
