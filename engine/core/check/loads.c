/* Sweeps through time, once for each resource, with a tree of the machines' loads. */
#include "core/check/loads.h"

#include <string.h>

#include "core/model/features.h"

/* Node i covers nodes 2i and 2i + 1. */
typedef struct {
  int64_t added; /* to every machine below it */
  int64_t most;  /* on one of them, with `added` */
} node;

static void add_below(node *one, int64_t amount) { *one = (node){one->added + amount, one->most + amount}; }

static void sum_up(node *nodes, size_t i) {
  while (i /= 2) nodes[i].most = nodes[i].added + mps_max(nodes[2 * i].most, nodes[2 * i + 1].most);
}

static void add_range(node *nodes, size_t first, size_t last, int64_t amount) {
  for (size_t i = first, j = last + 1; i < j; i /= 2, j /= 2) {
    if (i % 2) add_below(&nodes[i++], amount);
    if (j % 2) add_below(&nodes[--j], amount);
  }
  sum_up(nodes, first);
  if (last > first) sum_up(nodes, last);
}

/* Adds `sign` times the task's need on each of its machines. */
static void add_task(node *nodes, const mps_sweep *sweep, uint32_t task, uint32_t resource, int64_t sign) {
  const int64_t amount = sign * mps_needs_of(sweep->instance, task)[resource];
  for (size_t k = 0; amount != 0 && k < mps_range_count(sweep->schedule, task); k++) {
    const mps_range range = mps_range_of(sweep->schedule, sweep->instance, task, k);
    add_range(nodes, mps_sweep_leaf(sweep, range.first), mps_sweep_leaf(sweep, range.last), amount);
  }
}

static int64_t busiest_machine(const node *nodes, const mps_sweep *sweep) {
  size_t i = 1;
  while (i < sweep->leaves) i = 2 * i + (nodes[2 * i + 1].most > nodes[2 * i].most);
  return sweep->machines[i - sweep->leaves];
}

/* Replaces the fault with an earlier one of this resource, if there is one. */
static void check_resource(node *nodes, const mps_sweep *sweep, uint32_t resource, mps_fault *fault) {
  memset(nodes, 0, 2 * sweep->leaves * sizeof *nodes);
  for (size_t started = 0, ended = 0; started < sweep->instance->count; started++) {
    const mps_change start = sweep->starts[started];
    if (fault->kind != MPS_FAULT_NONE && start.time >= fault->time) return;
    for (; sweep->ends[ended].time <= start.time; ended++)
      add_task(nodes, sweep, sweep->ends[ended].task, resource, -1);
    add_task(nodes, sweep, start.task, resource, 1);
    if (nodes[1].most > sweep->instance->capacity[resource])
      *fault =
          (mps_fault){MPS_FAULT_CAPACITY, start.task, resource, busiest_machine(nodes, sweep), start.time};
  }
}

bool mps_check_loads(const mps_sweep *sweep, mps_arena *memory, mps_fault *fault) {
  node *nodes;
  if (!MPS_TAKE(memory, nodes, 2 * sweep->leaves)) return false;
  *fault = (mps_fault){.kind = MPS_FAULT_NONE};
  for (uint32_t resource = 0; resource < sweep->instance->resources; resource++)
    check_resource(nodes, sweep, resource, fault);
  return true;
}
