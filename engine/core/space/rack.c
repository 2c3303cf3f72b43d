#include "core/space/rack.h"

#include <string.h>

/* A node's fields: where its two children are, or 0 if its machines are all alike; whether one of them is
 * idle; and by resource, the most that one has free. */
enum { CHILDREN, IDLE, MOST };
enum { DEPTH = 64, STEPS_A_NODE = 10, MOST_LOOKS = 600 };

/* The machines from `begin` up to, not including, `end`. */
typedef struct {
  size_t at;
  int64_t begin, end;
} node;

static size_t stride_of(const mps_rack *self) { return MOST + (size_t)self->resources; }

static node child(const mps_rack *self, node parent, bool second) {
  const int64_t middle = parent.begin + (parent.end - parent.begin) / 2;
  const size_t at = (size_t)self->nodes[parent.at + CHILDREN];
  return second ? (node){at + stride_of(self), middle, parent.end} : (node){at, parent.begin, middle};
}

bool mps_rack_init(mps_rack *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                   int64_t *steps) {
  static const int64_t ONE = 1;
  *self = (mps_rack){instance->resources, instance->capacity, .contiguous = contiguous};
  self->steps = steps;
  if (!instance->resources) self->resources = 1, self->capacity = &ONE;
  self->room = stride_of(self);
  return mps_seats_init(&self->seats, memory, instance->count) && MPS_TAKE(memory, self->nodes, self->room);
}

void mps_rack_clear(mps_rack *self, int64_t machines) {
  self->machines = machines;
  self->count = stride_of(self);
  self->spare = 0;
  self->nodes[CHILDREN] = 0;
  self->nodes[IDLE] = true;
  memcpy(self->nodes + MOST, self->capacity, self->resources * sizeof *self->nodes);
  mps_seats_clear(&self->seats);
}

const int64_t *mps_rack_most(const mps_rack *self) { return self->nodes + MOST; }

const int64_t *mps_rack_free(const mps_rack *self, int64_t machine) {
  node here = {0, 0, self->machines};
  while (self->nodes[here.at + CHILDREN]) here = child(self, here, machine >= child(self, here, true).begin);
  return self->nodes + here.at + MOST;
}

static void branch(mps_rack *self, size_t at) {
  const size_t stride = stride_of(self), pair = self->spare ? self->spare : self->count;
  if (self->spare)
    self->spare = (size_t)self->nodes[pair + CHILDREN];
  else
    self->count += 2 * stride;
  memcpy(self->nodes + pair, self->nodes + at, stride * sizeof *self->nodes);
  memcpy(self->nodes + pair + stride, self->nodes + at, stride * sizeof *self->nodes);
  self->nodes[at + CHILDREN] = (int64_t)pair;
}

/* Sums a node's children up, and drops them if they are alike. */
static void gather(mps_rack *self, int64_t *own) {
  const size_t stride = stride_of(self), pair = (size_t)own[CHILDREN];
  int64_t *low = self->nodes + pair, *high = low + stride, differ = low[CHILDREN] | high[CHILDREN];
  for (size_t field = IDLE; field < stride; field++) {
    own[field] = mps_max(low[field], high[field]);
    differ |= low[field] ^ high[field];
  }
  if (differ) return;
  low[CHILDREN] = (int64_t)self->spare;
  self->spare = pair;
  own[CHILDREN] = 0;
}

static void add(mps_rack *self, node here, mps_range range, const int64_t *need, int sign) {
  if (range.last < here.begin || range.first >= here.end) return;
  int64_t *own = self->nodes + here.at;
  *self->steps += 2 * STEPS_A_NODE;
  if (!own[CHILDREN] && range.first <= here.begin && range.last >= here.end - 1) {
    own[IDLE] = true;
    for (uint32_t r = 0; r < self->resources; r++)
      own[IDLE] &= (own[MOST + r] += sign * need[r]) == self->capacity[r];
    return;
  }
  if (!own[CHILDREN]) branch(self, here.at);
  add(self, child(self, here, false), range, need, sign);
  add(self, child(self, here, true), range, need, sign);
  gather(self, own);
}

static bool add_seats(mps_rack *self, uint32_t task, const int64_t *need, int sign) {
  const mps_seats *seats = &self->seats;
  for (size_t i = seats->of[task].begin; i < seats->of[task].end; i++) {
    /* Only the nodes on the way to a range's two ends can branch. */
    if (!MPS_GROW(seats->memory, self->nodes, self->count, &self->room,
                  self->count + stride_of(self) * 4 * DEPTH))
      return false;
    add(self, (node){0, 0, self->machines}, seats->ranges[i], need, sign);
  }
  return true;
}

typedef struct {
  uint32_t task;
  const int64_t *need;
  int64_t size, found;
  int64_t next; /* the machine after the last that was found; at first, the lowest to take */
  int64_t end, looks;
} quest;

/* MPS_CUT unless the machines of this node complete the task's seats. */
static mps_code look(mps_rack *self, node here, quest *wish) {
  const int64_t *own = self->nodes + here.at;
  if (here.end <= wish->next || here.begin >= wish->end) return MPS_CUT;
  bool fits = wish->looks++ < MOST_LOOKS || own[IDLE];
  for (uint32_t r = 0; r < self->resources; r++) fits &= own[MOST + r] >= wish->need[r];
  if (!fits) return MPS_CUT;
  if (own[CHILDREN]) {
    const mps_code code = look(self, child(self, here, false), wish);
    return code == MPS_CUT ? look(self, child(self, here, true), wish) : code;
  }
  const int64_t first = mps_max(here.begin, wish->next);
  if (self->contiguous && first > wish->next) {
    mps_seats_undo(&self->seats, wish->task);
    wish->found = 0;
  }
  wish->next = first + mps_min(mps_min(here.end, wish->end) - first, wish->size - wish->found);
  wish->found += wish->next - first;
  self->most_found = mps_max(self->most_found, wish->found);
  if (!mps_seats_add(&self->seats, wish->task, (mps_range){first, wish->next - 1})) return MPS_NOMEM;
  return wish->found == wish->size ? MPS_DONE : MPS_CUT;
}

mps_code mps_rack_take(mps_rack *self, uint32_t task, const int64_t *need, int64_t size, mps_range among) {
  quest wish = {task, need, size, .next = mps_max(among.first, 0), .end = among.last + 1};
  mps_seats_open(&self->seats, task);
  self->most_found = 0;
  const mps_code code = look(self, (node){0, 0, self->machines}, &wish);
  *self->steps += STEPS_A_NODE * wish.looks;
  if (code == MPS_CUT) mps_seats_undo(&self->seats, task);
  if (code != MPS_DONE) return code;
  mps_seats_close(&self->seats, task);
  return add_seats(self, task, need, -1) ? MPS_DONE : MPS_NOMEM;
}

bool mps_rack_release(mps_rack *self, uint32_t task, const int64_t *need) {
  return add_seats(self, task, need, 1);
}
