/* The declarations of release 1.0.0's mpsched.h, without their comments. Never edit them. */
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
typedef enum {
  MPS_STATUS_OK = 0,
  MPS_STATUS_FAILED = 1,
  MPS_STATUS_BAD_INPUT = 2,
  MPS_STATUS_INFEASIBLE = 3,
  MPS_STATUS_INTERRUPTED = 130
} mps_status;
typedef struct {
  size_t tasks;
  int64_t machines, billed_machines;
  double makespan, workspan, work, accuracy, cost, lower_bound;
  bool optimal;
  int64_t evaluations;
  double seconds;
} mps_summary;
typedef struct {
  int64_t first, last;
} mps_machines;
typedef struct {
  const char *id;
  int64_t size;
  double duration, start;
  size_t range_count;
  const mps_machines *ranges;
} mps_task;
typedef struct {
  double seconds;
  int64_t evaluations;
  double fraction;
  double best;
  double lower_bound;
} mps_progress;
typedef bool mps_progress_callback(const mps_progress *progress, void *context);
typedef void mps_warning_callback(const char *message, void *context);
MPS_API const char *mps_version(void);
MPS_API mps_engine *mps_engine_new(void);
MPS_API void mps_engine_free(mps_engine *engine);
MPS_API const char *mps_engine_error(const mps_engine *engine);
MPS_API mps_status mps_engine_add_task(mps_engine *engine, const char *id, int64_t size, double duration);
MPS_API mps_status mps_engine_load(mps_engine *engine, const char *path);
MPS_API mps_status mps_engine_set(mps_engine *engine, const char *name, const char *value);
MPS_API mps_status mps_engine_clear(mps_engine *engine);
MPS_API mps_status mps_engine_solve(mps_engine *engine);
MPS_API mps_status mps_engine_run_script(mps_engine *engine, const char *path, int count,
                                         const char *const *arguments);
MPS_API const mps_summary *mps_engine_summary(const mps_engine *engine);
MPS_API const mps_task *mps_engine_task(const mps_engine *engine, size_t index);
MPS_API mps_status mps_engine_save(mps_engine *engine, const char *path);
MPS_API void mps_engine_on_progress(mps_engine *engine, mps_progress_callback *callback, void *context);
MPS_API void mps_engine_on_warning(mps_engine *engine, mps_warning_callback *callback, void *context);
MPS_API void mps_engine_cancel(mps_engine *engine);
MPS_API mps_status mps_engine_run_command(mps_engine *engine, int argc, const char *const *argv);
struct lua_State;
MPS_API int luaopen_mpsched(struct lua_State *L);
#ifdef __cplusplus
}
#endif
#endif
