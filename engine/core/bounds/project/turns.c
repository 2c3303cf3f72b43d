/* Of k tasks in c slots, the f fullest slots have at least f * (k / c) + min(f, k % c), which last no less
 * than the shortest so many. With k >= c no slot need be empty, and each must also wait out one task's margin
 * at its start, and one at its end. */
#include "core/bounds/project/turns.h"

enum { MOST_NEEDS = 4 };

/* The longest tasks among those that need at least so much. */
typedef struct {
  uint32_t slots, count;
  int64_t sums[MPS_PROJECT_MAX_TASKS + 1];  /* of their durations, up to each */
  int64_t margin[2][MPS_PROJECT_MAX_TASKS]; /* the least, ascending; one for each slot, and a spare */
} queue;

static void join(queue *line, const mps_windows *windows, uint32_t task) {
  for (int side = 0; side < 2; side++) {
    int64_t *margin = line->margin[side];
    int64_t at = mps_min(line->count, line->slots);
    for (; at > 0 && margin[at - 1] > windows->margin[side][task]; at--) margin[at] = margin[at - 1];
    margin[at] = windows->margin[side][task];
  }
  line->sums[line->count + 1] = line->sums[line->count] + windows->duration[task];
  line->count++;
}

static bool overfills(const queue *line, uint32_t fullest, int64_t makespan) {
  const int64_t tasks =
      (int64_t)fullest * (line->count / line->slots) + mps_min(fullest, line->count % line->slots);
  mps_uint128 time = (uint64_t)(line->sums[line->count] - line->sums[line->count - tasks]);
  for (uint32_t i = 0; i < fullest; i++) time += (uint64_t)(line->margin[0][i] + line->margin[1][i]);
  return time > (mps_uint128)fullest * (uint64_t)makespan;
}

/* The events have the tasks by descending duration. */
static bool is_overbooked(mps_windows *self, uint32_t row, int64_t least) {
  const mps_project *project = self->project;
  if (project->capacity[row] / least >= project->count) return false;
  queue line;
  line.slots = (uint32_t)(project->capacity[row] / least);
  line.sums[0] = line.count = 0;
  for (const mps_event *event = self->events; event < self->events + project->count; event++) {
    if (self->need[event->item * project->rows + row] < least) continue;
    join(&line, self, (uint32_t)event->item);
    self->steps += 20 + 3 * (int64_t)line.slots;
    if (line.count > line.slots && (overfills(&line, line.count % line.slots, self->makespan) ||
                                    overfills(&line, line.slots, self->makespan)))
      return true;
  }
  return false;
}

/* Tries the needs of the longest tasks, each less than the one before. */
bool mps_windows_overbooked(mps_windows *windows) {
  const mps_project *project = windows->project;
  mps_windows_sort(windows, windows->duration);
  for (uint32_t row = 0; row < project->rows; row++) {
    int64_t least = MPS_UNLIMITED;
    for (uint32_t i = 0, tried = 0; i < project->count && tried < MOST_NEEDS; i++) {
      const int64_t need = windows->need[windows->events[i].item * project->rows + row];
      if (need == 0 || need >= least) continue;
      if (is_overbooked(windows, row, least = need)) return true;
      tried++;
    }
  }
  return false;
}
