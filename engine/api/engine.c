/* The public functions. Each is a protected call of its namesake in lua/mpsched/host.lua. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>

#include "api/paths.h"
#include "api/result.h"
#include "api/watchdog.h"

struct mps_engine {
  lua_State *L; /* between calls, its stack holds only the last message */
  mps_watchdog watchdog;
  bool busy;
  const char *error;
  const mps_host_result *result; /* anchored in the registry */
  mps_progress_callback *on_progress;
  mps_warning_callback *on_warning;
  void *progress_context, *warning_context;
};

/* The Lua function gets `text`, then the list of `words`, then `size` and `duration`. */
typedef struct {
  const char *function, *text;
  const char *const *words;
  int count;
  int64_t size;
  double duration;
  bool is_command; /* the function is the command line's, not the host's */
  bool searches;   /* it may run user code, and its outcome replaces the schedule */
} request;

static const char *const HOST = "mpsched.host", *const RESULT = "mpsched.host.result";

static mps_engine *engine_of(lua_State *L) { return lua_touserdata(L, lua_upvalueindex(1)); }

static int report_progress(lua_State *L) {
  const mps_engine *engine = engine_of(L);
  mps_progress progress = mps_host_progress_read(L, 1);
  lua_pushboolean(L, engine->on_progress && engine->on_progress(&progress, engine->progress_context));
  return 1;
}

static int report_warning(lua_State *L) {
  const mps_engine *engine = engine_of(L);
  if (engine->on_warning) engine->on_warning(luaL_checkstring(L, 1), engine->warning_context);
  return 0;
}

static void push_module(lua_State *L, const char *name) {
  lua_getglobal(L, "require");
  lua_pushstring(L, name);
  lua_call(L, 1, 1);
}

static void push_host(lua_State *L, mps_engine *engine) {
  static const luaL_Reg services[] = {
      {"progress", report_progress}, {"warn", report_warning}, {"halt", mps_watchdog_halt}, {0}};
  if (lua_getfield(L, LUA_REGISTRYINDEX, HOST) == LUA_TTABLE) return;
  push_module(L, HOST);
  lua_newtable(L);
  lua_pushlightuserdata(L, engine);
  luaL_setfuncs(L, services, 1);
  lua_call(L, 1, 1);
  lua_pushvalue(L, -1);
  lua_setfield(L, LUA_REGISTRYINDEX, HOST);
}

/* Returns the status and the outcome, which is the message of a failure. */
static int serve(lua_State *L) {
  mps_engine *engine = lua_touserdata(L, 1);
  const request *call = lua_touserdata(L, 2);
  if (call->is_command) push_module(L, "mpsched.cli");
  if (!call->is_command) push_host(L, engine);
  lua_getfield(L, -1, call->function);
  lua_pushstring(L, call->text);
  lua_newtable(L);
  for (int i = 0; i < call->count && call->words && call->words[i]; i++) {
    lua_pushstring(L, call->words[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_pushinteger(L, call->size);
  lua_pushnumber(L, call->duration);
  lua_call(L, 4, 2);
  if (call->searches && lua_istable(L, -1)) {
    const mps_host_result *result = mps_host_result_push(L, lua_gettop(L));
    lua_setfield(L, LUA_REGISTRYINDEX, RESULT);
    engine->result = result;
  }
  return 2;
}

static mps_status fail(mps_engine *engine, mps_status status, const char *message) {
  engine->error = message;
  return status;
}

static mps_status run(mps_engine *engine, request call) {
  if (!engine) return MPS_STATUS_FAILED;
  if (engine->busy) return fail(engine, MPS_STATUS_BAD_INPUT, "a callback cannot call its own engine");
  lua_State *L = engine->L;
  if (!call.is_command) atomic_store(engine->watchdog.interrupts, 0);
  if (call.searches) engine->result = NULL;
  /* The last message may be an argument of this call, so it stays until the call is over. */
  lua_settop(L, 1);
  lua_pushcfunction(L, serve);
  lua_pushlightuserdata(L, engine);
  lua_pushlightuserdata(L, &call);
  engine->busy = true;
  mps_watchdog_begin(&engine->watchdog, L, call.searches);
  mps_status status = lua_pcall(L, 2, 2, 0) == LUA_OK ? (mps_status)lua_tointeger(L, -2) : MPS_STATUS_FAILED;
  mps_watchdog_end(&engine->watchdog, L);
  engine->busy = false;
  lua_replace(L, 1);
  engine->error = status != MPS_STATUS_OK && lua_type(L, 1) == LUA_TSTRING ? lua_tostring(L, 1) : "";
  if (!atomic_load(engine->watchdog.interrupts)) return status;
  if (call.searches && status == MPS_STATUS_OK) return fail(engine, MPS_STATUS_INTERRUPTED, "interrupted");
  return status != MPS_STATUS_OK || call.is_command ? MPS_STATUS_INTERRUPTED : status;
}

static int open_state(lua_State *L) {
  mps_engine *engine = lua_touserdata(L, 1);
  luaL_openlibs(L);
  mps_paths_drop_current(L);
  const char *library = mps_paths_add_own(L);
  luaL_ref(L, LUA_REGISTRYINDEX);
  mps_watchdog_open(&engine->watchdog, L, library);
  return 0;
}

const char *mps_version(void) { return MPS_VERSION; }

mps_engine *mps_engine_new(void) {
  mps_engine *engine = calloc(1, sizeof *engine);
  if (!engine) return NULL;
  engine->error = "";
  engine->L = luaL_newstate();
  if (engine->L) {
    lua_pushcfunction(engine->L, open_state);
    lua_pushlightuserdata(engine->L, engine);
    if (lua_pcall(engine->L, 1, 0, 0) == LUA_OK) return engine;
  }
  mps_engine_free(engine);
  return NULL;
}

void mps_engine_free(mps_engine *engine) {
  if (engine && engine->L) lua_close(engine->L);
  free(engine);
}

const char *mps_engine_error(const mps_engine *engine) {
  return engine ? engine->error : "not enough memory";
}

mps_status mps_engine_add_task(mps_engine *engine, const char *id, int64_t size, double duration) {
  return run(engine, (request){.function = "add_task", .text = id, .size = size, .duration = duration});
}

mps_status mps_engine_set_task(mps_engine *engine, const char *name, const char *value) {
  return run(engine, (request){.function = "set_task", .text = name, .words = &value, .count = 1});
}

mps_status mps_engine_load(mps_engine *engine, const char *path) {
  return run(engine, (request){.function = "load", .text = path});
}

mps_status mps_engine_set(mps_engine *engine, const char *name, const char *value) {
  return run(engine, (request){.function = "set", .text = name, .words = &value, .count = 1});
}

mps_status mps_engine_clear(mps_engine *engine) {
  return run(engine, (request){.function = "clear", .searches = true});
}

mps_status mps_engine_solve(mps_engine *engine) {
  return run(engine, (request){.function = "solve", .searches = true});
}

mps_status mps_engine_run_script(mps_engine *engine, const char *path, int count,
                                 const char *const *arguments) {
  return run(
      engine,
      (request){
          .function = "run_script", .text = path, .words = arguments, .count = count, .searches = true});
}

mps_status mps_engine_save(mps_engine *engine, const char *path) {
  return run(engine, (request){.function = "save", .text = path});
}

mps_status mps_engine_run_command(mps_engine *engine, int argc, const char *const *argv) {
  request call = {.function = "main", .is_command = true};
  if (argc > 0 && argv) {
    call.text = argv[0];
    call.words = argv + 1;
    call.count = argc - 1;
  }
  return run(engine, call);
}

const mps_summary *mps_engine_summary(const mps_engine *engine) {
  return engine && engine->result ? &engine->result->summary : NULL;
}

const mps_task *mps_engine_task(const mps_engine *engine, size_t index) {
  const mps_summary *summary = mps_engine_summary(engine);
  return summary && index < summary->tasks ? &engine->result->tasks[index] : NULL;
}

void mps_engine_on_progress(mps_engine *engine, mps_progress_callback *callback, void *context) {
  if (!engine) return;
  engine->on_progress = callback;
  engine->progress_context = context;
}

void mps_engine_on_warning(mps_engine *engine, mps_warning_callback *callback, void *context) {
  if (!engine) return;
  engine->on_warning = callback;
  engine->warning_context = context;
}

void mps_engine_cancel(mps_engine *engine) {
  if (engine) mps_watchdog_interrupt(&engine->watchdog);
}
