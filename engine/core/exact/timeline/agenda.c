#include "core/exact/timeline/agenda.h"

#include "core/util/sort.h"

static mps_crowd crowd_of(const mps_links *links, uint32_t task, const uint32_t *entry_of) {
  mps_crowd crowd = 0;
  for (mps_tasks next = mps_links_of(links, task); next.begin != next.end; next.begin++)
    crowd |= mps_crowd_of(entry_of[*next.begin]);
  return crowd;
}

static void add_options(mps_agenda *self, uint32_t entry, uint32_t task, int64_t latest_end) {
  const mps_project *project = self->project;
  self->entry[entry].options = self->options;
  for (uint32_t k = project->modes[task + 1]; k-- > project->modes[task];) {
    const mps_mode *mode = &project->mode[k];
    const int64_t latest_start = latest_end - mode->duration;
    if (latest_start >= self->entry[entry].earliest_start)
      self->option[self->options++] = (mps_option){mode, mode->need, mode->duration, latest_start, entry};
  }
  self->entry[entry].options_end = self->options;
}

/* A derived row may count one of two equal tasks and not the other. With the machines pooled, the two can
 * then not be exchanged. */
static bool are_twins(const mps_windows *windows, uint32_t task, uint32_t other) {
  const mps_project *project = windows->project;
  if (project->instance->type[task] != project->instance->type[other]) return false;
  for (int side = 0; side < 2; side++)
    if (windows->margin[side][task] != windows->margin[side][other]) return false;
  const mps_mode *twin = project->mode + project->modes[other];
  for (uint32_t k = project->modes[task]; k < project->modes[task + 1]; k++, twin++)
    if (memcmp(project->mode[k].need, twin->need, project->rows * sizeof *twin->need) != 0) return false;
  return true;
}

static void add_entries(mps_agenda *self, const mps_windows *windows, int side, const uint32_t *task_of) {
  const mps_instance *instance = self->project->instance;
  const mps_links *links[] = {&instance->before, &instance->followers};
  uint32_t entry_of[MPS_TIMELINE_MAX_TASKS];
  for (uint32_t i = 0; i < self->count; i++) entry_of[task_of[i]] = i;
  for (uint32_t i = 0; i < self->count; i++) {
    const uint32_t task = task_of[i];
    self->entry[i] = (mps_entry){.before = crowd_of(links[side], task, entry_of),
                                 .followers = crowd_of(links[!side], task, entry_of),
                                 .earliest_start = windows->margin[side][task],
                                 .latest_start = mps_latest_start(windows, side, task)};
    add_options(self, i, task, mps_latest_end(windows, side, task));
    for (uint32_t j = 0; j < i; j++)
      if (are_twins(windows, task, task_of[j])) self->entry[i].twin = mps_crowd_of(j);
  }
}

/* `figures` has room for two rows for each due. */
static void add_dues(mps_agenda *self, const mps_windows *windows, const uint32_t *task_of,
                     int64_t *figures) {
  const size_t rows = self->project->rows;
  for (uint32_t i = 0; i < 2 * self->count; i++, figures += 2 * rows) {
    const uint32_t task = task_of[i / 2];
    const bool ends = i % 2;
    const int64_t duration = windows->duration[task];
    const mps_due due = {mps_crowd_of(i / 2), self->entry[i / 2].latest_start + (ends ? duration : 0),
                         figures, figures + rows};
    for (size_t r = 0; r < rows; r++) {
      const int64_t need = windows->need[task * rows + r];
      due.rate[r] = ends ? -need : need;
      due.work[r] = ends ? windows->work[task * rows + r] - need * duration : 0;
    }
    uint32_t at = i;
    for (; at > 0 && self->due[at - 1].time > due.time; at--) self->due[at] = self->due[at - 1];
    self->due[at] = due;
  }
}

bool mps_agenda_init(mps_agenda *agenda, mps_arena *memory, const mps_windows *windows, int side) {
  const mps_project *project = windows->project;
  const size_t count = project->count;
  int64_t latest_start[MPS_TIMELINE_MAX_TASKS], *figures;
  for (uint32_t task = 0; task < count; task++) latest_start[task] = mps_latest_start(windows, side, task);
  const uint32_t *task_of = mps_sort_new(memory, project->count, latest_start, NULL);
  *agenda = (mps_agenda){.project = project, .count = project->count};
  if (!task_of || !MPS_TAKE(memory, agenda->entry, count) ||
      !MPS_TAKE(memory, agenda->option, project->modes[count]) || !MPS_TAKE(memory, agenda->due, 2 * count) ||
      !MPS_TAKE(memory, figures, 4 * count * project->rows))
    return false;
  add_entries(agenda, windows, side, task_of);
  add_dues(agenda, windows, task_of, figures);
  return true;
}
