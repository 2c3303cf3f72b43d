/* Sweeps through time, once for each resource, with a tree over the first machines of the holds: if any
 * machine is overloaded, one of those is. */
#include "core/check/loads.h"

#include <string.h>

#include "core/model/features.h"

/* Node i covers nodes 2i and 2i + 1. */
typedef struct {
  int64_t added; /* to every machine below it */
  int64_t most;  /* on one of them, with `added` */
} node;

typedef struct {
  const mps_holds *holds;
  size_t count, leaves;
  int64_t *machines; /* ascending */
  node *nodes;
} tree;

static size_t count_up_to(const tree *self, int64_t machine) {
  size_t low = 0, high = self->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (self->machines[middle] <= machine)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void add_below(node *one, int64_t amount) { *one = (node){one->added + amount, one->most + amount}; }

static void sum_up(node *nodes, size_t i) {
  while (i /= 2) nodes[i].most = nodes[i].added + mps_max(nodes[2 * i].most, nodes[2 * i + 1].most);
}

static void add(tree *self, const mps_hold *hold, int64_t amount) {
  if (amount == 0) return;
  const size_t first = self->leaves + count_up_to(self, hold->first) - 1;
  const size_t end = self->leaves + count_up_to(self, hold->last);
  for (size_t i = first, j = end; i < j; i /= 2, j /= 2) {
    if (i % 2) add_below(&self->nodes[i++], amount);
    if (j % 2) add_below(&self->nodes[--j], amount);
  }
  sum_up(self->nodes, first);
  if (end > first + 1) sum_up(self->nodes, end - 1);
}

static int64_t busiest_machine(const tree *self) {
  size_t i = 1;
  while (i < self->leaves) i = 2 * i + (self->nodes[2 * i + 1].most > self->nodes[2 * i].most);
  return self->machines[i - self->leaves];
}

/* Replaces the fault with an earlier one of this resource, if there is one. */
static void sweep(tree *self, const mps_instance *instance, uint32_t resource, mps_fault *fault) {
  const mps_holds *all = self->holds;
  memset(self->nodes, 0, 2 * self->leaves * sizeof *self->nodes);
  for (size_t started = 0, ended = 0; started < all->count; started++) {
    const mps_change start = all->starts[started];
    if (fault->kind != MPS_FAULT_NONE && start.time >= fault->time) return;
    for (; all->ends[ended].time <= start.time; ended++) {
      const mps_hold *over = &all->holds[all->ends[ended].hold];
      add(self, over, -mps_needs_of(instance, over->task)[resource]);
    }
    const mps_hold *hold = &all->holds[start.hold];
    add(self, hold, mps_needs_of(instance, hold->task)[resource]);
    if (self->nodes[1].most > instance->capacity[resource])
      *fault = (mps_fault){MPS_FAULT_CAPACITY, hold->task, resource, busiest_machine(self), start.time};
  }
}

mps_code mps_check_loads(const mps_holds *holds, const mps_instance *instance, mps_fault *fault) {
  tree self = {.holds = holds, .leaves = 1};
  mps_arena memory = {0};
  bool ready = MPS_TAKE(&memory, self.machines, holds->count);
  for (size_t i = 0; ready && i < holds->count; i++)
    if (i == 0 || holds->holds[i].first != holds->holds[i - 1].first)
      self.machines[self.count++] = holds->holds[i].first;
  while (self.leaves < self.count) self.leaves *= 2;
  ready = ready && MPS_TAKE(&memory, self.nodes, 2 * self.leaves);
  *fault = (mps_fault){.kind = MPS_FAULT_NONE};
  for (uint32_t resource = 0; ready && resource < instance->resources; resource++)
    sweep(&self, instance, resource, fault);
  mps_arena_free(memory);
  return ready ? MPS_DONE : MPS_NOMEM;
}
