/* A host that was written and compiled for release 1.0.0. It calls every function and reads every field. */
#include <assert.h>
#include <string.h>

#include "mpsched-1.0.0.h"

static bool stop_at_once(const mps_progress *progress, void *calls) {
  assert(progress->seconds >= 0 && progress->evaluations >= 0);
  assert(progress->fraction >= 0 && progress->fraction <= 1);
  assert(progress->lower_bound >= 1 && progress->lower_bound <= progress->best);
  ++*(int *)calls;
  return true;
}

static bool cancel(const mps_progress *progress, void *engine) {
  (void)progress;
  mps_engine_cancel(engine);
  return false;
}

static void count_warning(const char *message, void *calls) { *(int *)calls += message[0] != '\0'; }

static void solve_two_tasks(mps_engine *engine) {
  assert(mps_engine_add_task(engine, "wide", 3, 2.5) == MPS_STATUS_OK);
  assert(mps_engine_add_task(engine, NULL, 2, 1.5) == MPS_STATUS_OK);
  assert(mps_engine_set(engine, "machines", "4") == MPS_STATUS_OK);
  assert(mps_engine_solve(engine) == MPS_STATUS_OK);

  const mps_summary *summary = mps_engine_summary(engine);
  assert(summary->tasks == 2 && summary->machines == 3 && summary->billed_machines == 4);
  assert(summary->makespan == 4 && summary->workspan == 12 && summary->work == 10.5 &&
         summary->accuracy == 0.875);
  assert(summary->cost == 4 && summary->lower_bound == 4 && summary->optimal);
  assert(summary->evaluations >= 0 && summary->seconds >= 0);

  const mps_task *task = mps_engine_task(engine, 0);
  assert(strcmp(task->id, "wide") == 0 && task->size == 3 && task->duration == 2.5);
  assert(task->start == 0 || task->start == 1.5);
  assert(task->range_count == 1 && task->ranges[0].first == 0 && task->ranges[0].last == 2);
  assert(strcmp(mps_engine_task(engine, 1)->id, "2") == 0 && !mps_engine_task(engine, 2));
  assert(mps_engine_save(engine, "plan.json") == MPS_STATUS_OK);
}

static void fail_in_each_way(mps_engine *engine) {
  assert(mps_engine_run_script(engine, "fails.lua", 1, (const char *[]){"no good"}) == MPS_STATUS_FAILED);
  assert(strstr(mps_engine_error(engine), "no good"));
  assert(mps_engine_load(engine, "absent.csv") == MPS_STATUS_BAD_INPUT);
  assert(mps_engine_set(engine, "deadline", "3") == MPS_STATUS_OK);
  assert(mps_engine_solve(engine) == MPS_STATUS_INFEASIBLE);
}

static void call_back(mps_engine *engine) {
  int warnings = 0, reports = 0;
  mps_engine_on_warning(engine, count_warning, &warnings);
  assert(mps_engine_load(engine, "repeated.csv") == MPS_STATUS_OK && warnings == 1);
  mps_engine_on_warning(engine, NULL, NULL);

  assert(mps_engine_set(engine, "strategy", "min_area") == MPS_STATUS_OK);
  assert(mps_engine_set(engine, "iterations", "1000000000") == MPS_STATUS_OK);
  mps_engine_on_progress(engine, stop_at_once, &reports);
  assert(mps_engine_solve(engine) == MPS_STATUS_OK && reports > 0);
  mps_engine_on_progress(engine, cancel, engine);
  assert(mps_engine_solve(engine) == MPS_STATUS_INTERRUPTED);
}

int main(void) {
  int (*volatile open_module)(struct lua_State *) = luaopen_mpsched;
  assert(open_module && strncmp(mps_version(), "1.", 2) == 0);

  mps_engine *engine = mps_engine_new();
  solve_two_tasks(engine);
  fail_in_each_way(engine);
  assert(mps_engine_clear(engine) == MPS_STATUS_OK && !mps_engine_summary(engine));
  call_back(engine);
  mps_engine_free(engine);

  engine = mps_engine_new();
  const char *command[] = {"mpsched", "export", "plan.json", "-o", "plan.csv"};
  assert(mps_engine_run_command(engine, 5, command) == MPS_STATUS_OK);
  mps_engine_free(engine);
  return 0;
}
