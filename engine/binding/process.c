/* What experiments need of the system: forked workers, and a name for the process. */
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "binding/binding.h"
#include "system/channel.h"

static const char TYPE[] = "mpsched.channel";

static mps_channel *check_channel(lua_State *L, int index) {
  mps_channel *self = luaL_checkudata(L, index, TYPE);
  luaL_argcheck(L, self->open, index, "the channel is closed");
  return self;
}

/* channel:send(text) -> false if the other end has gone. */
static int channel_send(lua_State *L) {
  const mps_channel *self = check_channel(L, 1);
  size_t size = 0;
  const char *text = luaL_checklstring(L, 2, &size);
  lua_pushboolean(L, mps_channel_send(self, text, size));
  return 1;
}

/* channel:receive() -> a whole message, or nil if the other end has gone. */
static int channel_receive(lua_State *L) {
  const mps_channel *self = check_channel(L, 1);
  size_t size = 0;
  luaL_Buffer buffer;
  if (!mps_channel_receive(self, &size, sizeof size)) return 0;
  if (!mps_channel_receive(self, luaL_buffinitsize(L, &buffer, size), size)) return 0;
  luaL_pushresultsize(&buffer, size);
  return 1;
}

/* channel:close() kills the worker if it still lives. -> "exit" or "signal", and its number. */
static int channel_close(lua_State *L) {
  int status = mps_channel_close(luaL_checkudata(L, 1, TYPE));
  if (status < 0) return 0;
  lua_pushstring(L, WIFSIGNALED(status) ? "signal" : "exit");
  lua_pushinteger(L, WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
  return 2;
}

/* core.fork(serve) -> the channel to a new process that runs serve(channel), or nil and the reason. */
static int worker_fork(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  lua_settop(L, 1);
  mps_channel *self = mps_lua_new_object(L, TYPE, sizeof *self, 0);
  if (!mps_channel_fork(self)) return luaL_fileresult(L, 0, NULL);
  if (self->worker) return 1;
  /* A worker never returns into the host, which is the parent's. */
  int status = lua_pcall(L, 1, 0, 0);
  (void)fflush(NULL);
  _exit(status != LUA_OK);
}

/* core.readable(channels, seconds) -> those with a message or a dead worker; none after a signal or the time.
 */
static int channels_readable(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_Number seconds = luaL_checknumber(L, 2);
  luaL_argcheck(L, seconds >= 0 && seconds <= 3600, 2, "expected at most an hour");
  lua_Integer count = (lua_Integer)lua_rawlen(L, 1), ready = 0;
  luaL_argcheck(L, count <= INT16_MAX, 1, "too many channels");
  struct pollfd *watched = lua_newuserdatauv(L, (size_t)count * sizeof *watched, 0);
  for (lua_Integer i = 0; i < count; i++) {
    lua_rawgeti(L, 1, i + 1);
    watched[i] = (struct pollfd){.fd = check_channel(L, -1)->socket, .events = POLLIN};
    lua_pop(L, 1);
  }
  lua_newtable(L);
  if (poll(watched, (nfds_t)count, (int)(seconds * 1000)) <= 0) return 1;
  for (lua_Integer i = 0; i < count; i++) {
    if (!watched[i].revents) continue;
    lua_rawgeti(L, 1, i + 1);
    lua_rawseti(L, -2, ++ready);
  }
  return 1;
}

/* core.process_name() -> "host-pid", which no other live process on a cluster has. */
static int process_name(lua_State *L) {
  char host[256] = "";
  if (gethostname(host, sizeof host - 1)) host[0] = '\0';
  lua_pushfstring(L, "%s-%d", host, (int)getpid());
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"fork", worker_fork}, {"readable", channels_readable}, {"process_name", process_name}, {0}};
static const luaL_Reg METHODS[] = {{"send", channel_send},
                                   {"receive", channel_receive},
                                   {"close", channel_close},
                                   {"__gc", channel_close},
                                   {0}};
const mps_lua_part mps_lua_process_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
