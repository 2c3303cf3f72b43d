/* mpsched: schedules tasks that need several machines at once, for the least machines x makespan.
 *
 * An engine holds tasks, options and its last schedule. Engines share nothing, so each thread may run its
 * own; one engine serves one call at a time, apart from mps_engine_cancel. The library installs no signal
 * handler, and prints or forks only when a script or a command asks.
 *
 * Strings are UTF-8 and are copied. What an engine returns stays its own, and lasts until the engine's next
 * call that returns a status. Later versions may add fields at the end of the structs. */
#ifndef MPSCHED_H
#define MPSCHED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MPS_API __attribute__((visibility("default")))

typedef struct mps_engine mps_engine;

/* The values are the mpsched program's exit statuses. */
typedef enum {
  MPS_STATUS_OK = 0,
  MPS_STATUS_FAILED = 1,       /* a script or plug-in failed, or memory ran out */
  MPS_STATUS_BAD_INPUT = 2,    /* a wrong argument, option, task or file */
  MPS_STATUS_INFEASIBLE = 3,   /* no schedule within the limits */
  MPS_STATUS_INTERRUPTED = 130 /* cancelled; the best schedule so far is kept, if there is one */
} mps_status;

/* Times are in the unit of the durations. mps_engine_save writes exactly what a double has to round. */
typedef struct {
  size_t tasks;
  int64_t machines, billed_machines;
  double makespan, workspan, work, accuracy, cost, lower_bound;
  bool optimal; /* proved */
  int64_t evaluations;
  double seconds;
} mps_summary;

typedef struct {
  int64_t first, last; /* inclusive, from 0 */
} mps_machines;

typedef struct {
  const char *resource;
  double amount; /* on each of the task's machines; memory is in megabytes */
} mps_need;

/* The size and the duration are those of the shape that was chosen. */
typedef struct {
  const char *id;
  int64_t size;
  double duration, start;
  size_t range_count; /* 1 in the contiguous model */
  const mps_machines *ranges;
  double release;
  size_t after_count;
  const char *const *after; /* the ids of the tasks that must end first */
  size_t need_count;        /* 0 if the task takes its machines whole */
  const mps_need *needs;    /* sorted by resource */
} mps_task;

typedef struct {
  double seconds;
  int64_t evaluations;
  double fraction; /* of the budget, from 0 to 1 */
  double best;     /* the least cost so far; infinite before the first schedule */
  double lower_bound;
} mps_progress;

/* Callbacks run on the calling thread. A progress callback returns true to end the search with its best. */
typedef bool mps_progress_callback(const mps_progress *progress, void *context);
typedef void mps_warning_callback(const char *message, void *context);

MPS_API const char *mps_version(void);

/* NULL if memory ran out. Every function accepts a NULL engine, and fails or does nothing. */
MPS_API mps_engine *mps_engine_new(void);
MPS_API void mps_engine_free(mps_engine *engine);

/* Why the last call failed, or "". An engine can be used again after any failure. */
MPS_API const char *mps_engine_error(const mps_engine *engine);

/* Adds a task. With a NULL id it is named by its number, from 1. */
MPS_API mps_status mps_engine_add_task(mps_engine *engine, const char *id, int64_t size, double duration);

/* Gives the last task a feature, as a table's cell has it: ("after", "mesh flow"), ("release", "90"),
 * ("shapes", "4x600 8x340"), or ("needs", "cores=4,memory=8G") under the option "capacity". NULL unsets it.
 * The ids of "after" are looked up when the tasks are next used, so they may be those of later tasks. */
MPS_API mps_status mps_engine_set_task(mps_engine *engine, const char *name, const char *value);

/* Replaces the tasks with those of a file, in any format that `mpsched solve` reads. */
MPS_API mps_status mps_engine_load(mps_engine *engine, const char *path);

/* Sets an option of `mpsched solve`, such as ("max_machines", "64") or ("front", "true"). NULL unsets it. */
MPS_API mps_status mps_engine_set(mps_engine *engine, const char *name, const char *value);

/* Forgets the tasks, the options and the schedule. */
MPS_API mps_status mps_engine_clear(mps_engine *engine);

MPS_API mps_status mps_engine_solve(mps_engine *engine);

/* Runs a Lua script with `count` arguments. It finds the engine's tasks in the global `tasks`, and a result
 * that it returns becomes the engine's schedule. Its os.exit ends the script, not the process. */
MPS_API mps_status mps_engine_run_script(mps_engine *engine, const char *path, int count,
                                         const char *const *arguments);

/* The schedule of the last solve or script, with the tasks in input order from 0. NULL if there is none. */
MPS_API const mps_summary *mps_engine_summary(const mps_engine *engine);
MPS_API const mps_task *mps_engine_task(const mps_engine *engine, size_t index);

/* Writes that schedule as .json, .csv, .svg, .html or .sbatch. */
MPS_API mps_status mps_engine_save(mps_engine *engine, const char *path);

/* Called a few times a second during mps_engine_solve. NULL removes it. */
MPS_API void mps_engine_on_progress(mps_engine *engine, mps_progress_callback *callback, void *context);

/* Without a callback, warnings are dropped. */
MPS_API void mps_engine_on_warning(mps_engine *engine, mps_warning_callback *callback, void *context);

/* Makes the running call end soon, with MPS_STATUS_INTERRUPTED; it does nothing to a later call. Safe from
 * any thread, callback or signal handler. */
MPS_API void mps_engine_cancel(mps_engine *engine);

/* The mpsched program, given the arguments of main and a new engine: it prints, and its scripts run at full
 * speed and may end the process. Their endless loops are stopped only by a cancel on the calling thread. */
MPS_API mps_status mps_engine_run_command(mps_engine *engine, int argc, const char *const *argv);

/* Opens the Lua API in a Lua 5.4 state of the host's own: luaL_requiref(L, "mpsched", luaopen_mpsched, 0). */
struct lua_State;
MPS_API int luaopen_mpsched(struct lua_State *L);

#ifdef __cplusplus
}
#endif

#endif
