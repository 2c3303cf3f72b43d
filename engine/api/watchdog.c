#include "api/watchdog.h"

#include <math.h>
#include <string.h>

#include "binding/binding.h"

static const double ALLOWANCE = 1; /* seconds */
/* The most that one line is charged, so that a few long saves fit in the allowance. */
static const double LINE_CHARGE = 0.1;
enum { POLL_INSTRUCTIONS = 10000 };

/* Coroutines inherit the extra space of the main state. */
static mps_watchdog **slot_of(lua_State *L) { return lua_getextraspace(L); }

static bool ends_with(const lua_Debug *call, const char *ending) {
  size_t length = strlen(ending);
  return call->srclen >= length && !memcmp(call->source + call->srclen - length, ending, length);
}

static bool is_user_code(const mps_watchdog *watchdog, lua_State *L, lua_Debug *call) {
  lua_getinfo(L, "Sl", call);
  if (call->source[0] != '@') return true;
  return strncmp(call->source + 1, watchdog->library, strlen(watchdog->library)) != 0 &&
         !ends_with(call, "/dkjson.lua");
}

static void charge(mps_watchdog *watchdog, const lua_Debug *call) {
  double now = mps_clock_now();
  if (watchdog->watched) {
    watchdog->charged += fmin(now - watchdog->last_seen, LINE_CHARGE);
  } else {
    watchdog->watched = call->i_ci;
    watchdog->charged = 0;
  }
  watchdog->last_seen = now;
  watchdog->spent |= watchdog->charged >= ALLOWANCE;
}

static void watch(lua_State *L, lua_Debug *call) {
  mps_watchdog *watchdog = *slot_of(L);
  if (!watchdog->spent && !atomic_load(watchdog->interrupts)) {
    lua_sethook(L, NULL, 0, 0); /* a coroutine left over from an earlier call */
  } else if (call->event == LUA_HOOKRET) {
    if (call->i_ci == watchdog->watched) watchdog->watched = NULL;
  } else if (is_user_code(watchdog, L, call)) {
    charge(watchdog, call);
    if (!watchdog->spent) return;
    const char *file = call->source[0] == '@' ? call->source + 1 : call->short_src;
    lua_pushfstring(L, "%s:%d: interrupted", file, call->currentline);
    lua_error(L);
  }
}

static void arm(lua_State *L) { lua_sethook(L, watch, LUA_MASKLINE | LUA_MASKRET, 0); }

/* Once the allowance is spent, not even the rest of the line may run. */
static void arm_if_due(const mps_watchdog *watchdog, lua_State *L) {
  if (watchdog->spent)
    lua_sethook(L, watch, LUA_MASKCOUNT, 1);
  else if (atomic_load(watchdog->interrupts))
    arm(L);
}

static void poll_interrupts(lua_State *L, lua_Debug *call) {
  (void)call;
  arm_if_due(*slot_of(L), L);
}

static void switch_to(mps_watchdog *watchdog, lua_State *L) {
  atomic_store(&watchdog->running, L);
  if (L) arm_if_due(watchdog, L);
}

/* A hook belongs to one coroutine, so each way into one goes through here. Upvalue 1 is the standard
 * function; the coroutine is upvalue 2, or else the first argument. */
static int enter_coroutine(lua_State *L) {
  mps_watchdog *watchdog = *slot_of(L);
  lua_State *coroutine = lua_tothread(L, lua_upvalueindex(2)), *before = atomic_load(&watchdog->running);
  if (!coroutine) coroutine = lua_tothread(L, 1);
  luaL_argexpected(L, coroutine, 1, "coroutine");
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  if (before) switch_to(watchdog, coroutine);
  int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
  switch_to(watchdog, before);
  return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

static int wrap_coroutine(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_pushvalue(L, 1);
  lua_call(L, 1, 1);
  lua_getupvalue(L, -1, 1);
  lua_pushcclosure(L, enter_coroutine, 2);
  return 1;
}

static void replace(lua_State *L, const char *name, lua_CFunction wrapper) {
  lua_getfield(L, -1, name);
  lua_pushcclosure(L, wrapper, 1);
  lua_setfield(L, -2, name);
}

void mps_watchdog_open(mps_watchdog *watchdog, lua_State *L, const char *library) {
  *slot_of(L) = watchdog;
  watchdog->library = library;
  watchdog->interrupts = mps_lua_interrupts(L);
  lua_getglobal(L, "coroutine");
  replace(L, "resume", enter_coroutine);
  replace(L, "close", enter_coroutine);
  replace(L, "wrap", wrap_coroutine);
  lua_pop(L, 1);
}

void mps_watchdog_begin(mps_watchdog *watchdog, lua_State *L, bool polling) {
  watchdog->watched = NULL;
  watchdog->spent = false;
  if (polling) lua_sethook(L, poll_interrupts, LUA_MASKCOUNT, POLL_INSTRUCTIONS);
  atomic_store(&watchdog->thread, pthread_self());
  switch_to(watchdog, L);
}

void mps_watchdog_end(mps_watchdog *watchdog, lua_State *L) {
  switch_to(watchdog, NULL);
  lua_sethook(L, NULL, 0, 0);
}

void mps_watchdog_interrupt(mps_watchdog *watchdog) {
  atomic_fetch_add(watchdog->interrupts, 1);
  /* Lua lets a hook be set from a signal handler, but not from another thread. */
  lua_State *L = atomic_load(&watchdog->running);
  if (L && pthread_equal(atomic_load(&watchdog->thread), pthread_self())) arm(L);
}

int mps_watchdog_halt(lua_State *L) {
  (*slot_of(L))->spent = true;
  arm_if_due(*slot_of(L), L);
  return 0;
}
