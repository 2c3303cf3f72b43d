/* api CASE: a client of mpsched.h. spec/shell/api_spec.lua runs each case in a folder with the files it
 * needs. */
#include <assert.h>
#include <locale.h>
#include <math.h>
#include <mpsched.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void expect(const mps_engine *engine, mps_status found, mps_status status, const char *text) {
  if (found == status && strstr(mps_engine_error(engine), text)) return;
  fprintf(stderr, "expected %d \"%s\", found %d \"%s\"\n", status, text, found, mps_engine_error(engine));
  abort();
}

static void succeed(const mps_engine *engine, mps_status found) { expect(engine, found, MPS_STATUS_OK, ""); }

static void add_paper_example(mps_engine *engine, double unit) {
  static const int tasks[][2] = {{4, 1}, {3, 2}, {1, 1}, {2, 3}, {2, 3}, {1, 1}};
  for (int i = 0; i < 6; i++)
    succeed(engine, mps_engine_add_task(engine, i ? NULL : "first", tasks[i][0], tasks[i][1] * unit));
}

/* No search proves these optimal. */
static void add_hard_tasks(mps_engine *engine) {
  for (int i = 1; i <= 60; i++)
    succeed(engine, mps_engine_add_task(engine, NULL, 20 + i * 37 % 83, 1000 + i * i * 7919 % 4001));
}

static void solves(mps_engine *engine) {
  add_paper_example(engine, 0.5);
  succeed(engine, mps_engine_solve(engine));
  const mps_summary *summary = mps_engine_summary(engine);
  assert(summary->tasks == 6 && summary->workspan == 12 && summary->optimal && summary->accuracy == 1);
  assert(!strcmp(mps_engine_task(engine, 0)->id, "first") && !strcmp(mps_engine_task(engine, 5)->id, "6"));
  assert(!mps_engine_task(engine, 6));
  for (size_t i = 0; i < 6; i++) {
    const mps_task *task = mps_engine_task(engine, i);
    assert(task->range_count == 1 && task->ranges->last - task->ranges->first + 1 == task->size);
    assert(task->ranges->last < summary->machines && task->start + task->duration <= summary->makespan);
  }
  succeed(engine, mps_engine_save(engine, "plan.json"));
}

static void decimal_commas(mps_engine *engine) {
  assert(setlocale(LC_ALL, "") && *localeconv()->decimal_point == ',');
  succeed(engine, mps_engine_set(engine, "time", "1.5"));
  succeed(engine, mps_engine_set(engine, "deadline", "3.5"));
  solves(engine);
}

static void keep_warning(const char *message, void *kept) { snprintf(kept, 200, "%s", message); }

static void loads(mps_engine *engine) {
  char warning[200] = "";
  mps_engine_on_warning(engine, keep_warning, warning);
  succeed(engine, mps_engine_load(engine, "jobs.swf"));
  assert(strstr(warning, "skipped"));
  succeed(engine, mps_engine_add_task(engine, "more", 2, 10));
  succeed(engine, mps_engine_set(engine, "machines", "2"));
  succeed(engine, mps_engine_set(engine, "search", "ish"));
  succeed(engine, mps_engine_solve(engine));
  assert(mps_engine_summary(engine)->tasks == 2 && mps_engine_summary(engine)->cost == 40);
}

static void takes_features(mps_engine *engine) {
  expect(engine, mps_engine_set_task(engine, "release", "1"), MPS_STATUS_BAD_INPUT, "no task");
  succeed(engine, mps_engine_set(engine, "capacity", "cores=4,memory=8G"));
  succeed(engine, mps_engine_add_task(engine, "last", 1, 9));
  succeed(engine, mps_engine_set_task(engine, "after", "left right"));
  succeed(engine, mps_engine_set_task(engine, "shapes", "1x2"));
  expect(engine, mps_engine_set_task(engine, "shapes", "wide"), MPS_STATUS_BAD_INPUT, "4x600");
  expect(engine, mps_engine_set_task(engine, "colour", "red"), MPS_STATUS_BAD_INPUT, "colour");
  expect(engine, mps_engine_solve(engine), MPS_STATUS_BAD_INPUT, "left");
  for (int i = 0; i < 2; i++) {
    succeed(engine, mps_engine_add_task(engine, i ? "left" : "right", 1, 3));
    succeed(engine, mps_engine_set_task(engine, "needs", "memory=4G,cores=2"));
    succeed(engine, mps_engine_set_task(engine, "release", "0.5"));
  }
  succeed(engine, mps_engine_set(engine, "machines", "1"));
  succeed(engine, mps_engine_set(engine, "evaluations", "200"));
  succeed(engine, mps_engine_solve(engine));
  const mps_task *last = mps_engine_task(engine, 0), *left = mps_engine_task(engine, 2);
  assert(last->start == 3.5 && last->duration == 2 && !last->need_count && last->release == 0);
  assert(last->after_count == 2 && !strcmp(last->after[0], "left") && !strcmp(last->after[1], "right"));
  assert(left->release == 0.5 && !left->after_count && left->need_count == 2);
  assert(!strcmp(left->needs[1].resource, "memory") && left->needs[1].amount == 4096);
}

/* Two jobs of the project run side by side for 3, and the third follows them for 2. */
static void extends_a_project(mps_engine *engine) {
  succeed(engine, mps_engine_load(engine, "project.rcp"));
  succeed(engine, mps_engine_add_task(engine, "more", 1, 4));
  succeed(engine, mps_engine_set_task(engine, "needs", "R1=1"));
  succeed(engine, mps_engine_set(engine, "evaluations", "200"));
  succeed(engine, mps_engine_solve(engine));
  assert(mps_engine_summary(engine)->machines == 1 && mps_engine_summary(engine)->cost == 5);
  assert(mps_engine_task(engine, 2)->after_count == 2);
  succeed(engine, mps_engine_clear(engine));
  succeed(engine, mps_engine_add_task(engine, NULL, 5, 2));
  succeed(engine, mps_engine_set(engine, "rotate", "true"));
  succeed(engine, mps_engine_set(engine, "machines", "2"));
  succeed(engine, mps_engine_solve(engine));
  assert(mps_engine_task(engine, 0)->size == 2 && mps_engine_task(engine, 0)->duration == 5);
}

static void refuses(mps_engine *engine) {
  expect(NULL, mps_engine_solve(NULL), MPS_STATUS_FAILED, "memory");
  expect(engine, mps_engine_solve(engine), MPS_STATUS_BAD_INPUT, "no tasks");
  expect(engine, mps_engine_save(engine, "plan.json"), MPS_STATUS_BAD_INPUT, "no schedule");
  expect(engine, mps_engine_add_task(engine, NULL, 0, 1), MPS_STATUS_BAD_INPUT, "size");
  expect(engine, mps_engine_add_task(engine, NULL, 1, NAN), MPS_STATUS_BAD_INPUT, "duration");
  expect(engine, mps_engine_add_task(engine, NULL, INT64_MAX, 1), MPS_STATUS_BAD_INPUT, "limit");
  expect(engine, mps_engine_load(engine, NULL), MPS_STATUS_BAD_INPUT, "NULL");
  expect(engine, mps_engine_load(engine, "absent.csv"), MPS_STATUS_BAD_INPUT, "absent.csv");
  expect(engine, mps_engine_set(engine, "dedline", "1"), MPS_STATUS_BAD_INPUT, "deadline");
  expect(engine, mps_engine_set(engine, "threads", "many"), MPS_STATUS_BAD_INPUT, "whole number");
  add_paper_example(engine, 1);
  succeed(engine, mps_engine_set(engine, "max_machines", "3"));
  expect(engine, mps_engine_solve(engine), MPS_STATUS_INFEASIBLE, "");
  assert(!mps_engine_summary(engine));
  succeed(engine, mps_engine_set(engine, "max_machines", NULL));
  succeed(engine, mps_engine_solve(engine));
  assert(mps_engine_summary(engine)->workspan == 24 && !*mps_engine_error(engine));
}

static void runs_scripts(mps_engine *engine) {
  const char *arguments[] = {"min_area"};
  add_paper_example(engine, 1);
  expect(engine, mps_engine_run_script(engine, "fails.lua", 0, NULL), MPS_STATUS_FAILED, "fails.lua:1:");
  expect(engine, mps_engine_run_script(engine, "exits.lua", 0, NULL), MPS_STATUS_FAILED, "os.exit(7)");
  succeed(engine, mps_engine_run_script(engine, "anneals.lua", 1, arguments));
  assert(mps_engine_summary(engine)->workspan == 24);
}

/* The default solver runs mine.lua on its workers. */
static mps_status solve_with_plugin(mps_engine *engine, const char *threads) {
  succeed(engine, mps_engine_clear(engine));
  add_hard_tasks(engine);
  succeed(engine, mps_engine_set(engine, "threads", threads));
  succeed(engine, mps_engine_set(engine, "evaluations", "20000"));
  succeed(engine, mps_engine_set(engine, "cooling", "mine.lua"));
  return mps_engine_solve(engine);
}

static void outlives_a_plugin(mps_engine *engine) {
  expect(engine, solve_with_plugin(engine, "1"), MPS_STATUS_FAILED, "mine.lua:2: a plug-in called os.exit(");
  expect(engine, solve_with_plugin(engine, "2"), MPS_STATUS_FAILED, "mine.lua:2: a plug-in called os.exit(");
  assert(!mps_engine_summary(engine));
  succeed(engine, mps_engine_clear(engine));
  solves(engine);
}

static void hears_a_plugin(mps_engine *engine) {
  char warning[200] = "";
  mps_engine_on_warning(engine, keep_warning, warning);
  succeed(engine, solve_with_plugin(engine, "2"));
  assert(strstr(warning, "skipped"));
}

static bool stop_at_once(const mps_progress *progress, void *engine) {
  assert(progress->fraction >= 0 && progress->fraction <= 1 && progress->lower_bound <= progress->best);
  expect(engine, mps_engine_solve(engine), MPS_STATUS_BAD_INPUT, "callback");
  return true;
}

static bool cancel_at_once(const mps_progress *progress, void *engine) {
  (void)progress;
  mps_engine_cancel(engine);
  return false;
}

static void reports_progress(mps_engine *engine) {
  add_hard_tasks(engine);
  succeed(engine, mps_engine_set(engine, "time", "1000"));
  mps_engine_on_progress(engine, stop_at_once, engine);
  succeed(engine, mps_engine_solve(engine));
  mps_engine_on_progress(engine, cancel_at_once, engine);
  expect(engine, mps_engine_solve(engine), MPS_STATUS_INTERRUPTED, "interrupted");
  assert(mps_engine_summary(engine)->tasks == 60);
  succeed(engine, mps_engine_save(engine, "plan.json"));
}

static void *cancel_when_ready(void *engine) {
  while (access("ready", F_OK) != 0) usleep(5000);
  mps_engine_cancel(engine);
  return NULL;
}

static void cancels_a_loop(mps_engine *engine) {
  pthread_t thread;
  assert(!pthread_create(&thread, NULL, cancel_when_ready, engine));
  expect(engine, mps_engine_run_script(engine, "loops.lua", 0, NULL), MPS_STATUS_INTERRUPTED, "loops.lua:2:");
  pthread_join(thread, NULL);
  solves(engine);
}

static void *solve_hard_tasks(void *engine) {
  add_hard_tasks(engine);
  succeed(engine, mps_engine_set(engine, "evaluations", "2000"));
  succeed(engine, mps_engine_solve(engine));
  return NULL;
}

static void runs_two_engines(mps_engine *engine) {
  mps_engine *other = mps_engine_new();
  pthread_t thread;
  assert(!pthread_create(&thread, NULL, solve_hard_tasks, other));
  solve_hard_tasks(engine);
  pthread_join(thread, NULL);
  for (size_t i = 0; i < 60; i++)
    assert(mps_engine_task(engine, i)->start == mps_engine_task(other, i)->start);
  mps_engine_free(other);
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    void (*run)(mps_engine *);
  } cases[] = {{"solves", solves},
               {"decimal_commas", decimal_commas},
               {"loads", loads},
               {"takes_features", takes_features},
               {"extends_a_project", extends_a_project},
               {"refuses", refuses},
               {"runs_scripts", runs_scripts},
               {"outlives_a_plugin", outlives_a_plugin},
               {"hears_a_plugin", hears_a_plugin},
               {"reports_progress", reports_progress},
               {"cancels_a_loop", cancels_a_loop},
               {"runs_two_engines", runs_two_engines}};
  for (size_t i = 0; argc == 2 && i < sizeof cases / sizeof *cases; i++) {
    if (strcmp(argv[1], cases[i].name) != 0) continue;
    signal(SIGINT, SIG_DFL);
    mps_engine *engine = mps_engine_new();
    cases[i].run(engine);
    mps_engine_free(engine);
    return signal(SIGINT, SIG_DFL) != SIG_DFL;
  }
  return 2;
}
