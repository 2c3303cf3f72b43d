/* What Lua's io library lacks of files and the standard streams. Each function that can fail does so as
 * io.open does: nil, a message and errno. */
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "binding/binding.h"
#include "system/files.h"

static int close_stream(lua_State *L) {
  luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  return luaL_fileresult(L, fclose(stream->f) == 0, NULL);
}

/* core.create_file(path, model) -> a new file. */
static int create_file(lua_State *L) {
  const char *path = luaL_checkstring(L, 1), *model = luaL_checkstring(L, 2);
  luaL_Stream *stream = mps_lua_new_object(L, LUA_FILEHANDLE, sizeof *stream, 0);
  stream->f = mps_file_create(path, model);
  if (!stream->f) return luaL_fileresult(L, 0, NULL);
  stream->closef = close_stream;
  return 1;
}

/* core.sync_file(file [, briefly]) -> true once all that was ever written to it is stored, or else, briefly,
 * is with the system. */
static int sync_file(lua_State *L) {
  luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  luaL_argcheck(L, stream->closef, 1, "the file is closed");
  return luaL_fileresult(L, lua_toboolean(L, 2) ? mps_file_flush(stream->f) : mps_file_sync(stream->f), NULL);
}

/* core.writable_path(path) -> the path of an existing file that may be written, with its links followed. */
static int writable_path(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  char resolved[PATH_MAX];
  if (access(path, W_OK) != 0) return luaL_fileresult(L, 0, NULL);
  lua_pushstring(L, realpath(path, resolved) ? resolved : path);
  return 1;
}

/* core.real_path(path) -> the absolute path, with its links followed. */
static int real_path(lua_State *L) {
  char resolved[PATH_MAX];
  if (!realpath(luaL_checkstring(L, 1), resolved)) return luaL_fileresult(L, 0, NULL);
  lua_pushstring(L, resolved);
  return 1;
}

/* core.file_stamp(path) -> bytes that change when the file is written or replaced. */
static int file_stamp(lua_State *L) {
  struct stat file;
  if (stat(luaL_checkstring(L, 1), &file) != 0) return luaL_fileresult(L, 0, NULL);
  int64_t stamp[] = {(int64_t)file.st_ino, file.st_size, file.st_ctim.tv_sec, file.st_ctim.tv_nsec};
  /* Opening a folder tells only that it is there. */
  lua_pushlstring(L, (const char *)stamp, S_ISDIR(file.st_mode) ? sizeof *stamp : sizeof stamp);
  return 1;
}

/* core.is_readable(file) -> boolean */
static int is_readable(lua_State *L) {
  luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  lua_pushboolean(L, stream->closef && (fcntl(fileno(stream->f), F_GETFL) & O_ACCMODE) != O_WRONLY);
  return 1;
}

/* core.is_terminal(descriptor) -> boolean */
static int is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty((int)luaL_checkinteger(L, 1)));
  return 1;
}

/* core.divert_output() -> what core.restore_output takes. */
static int divert_output(lua_State *L) {
  lua_pushinteger(L, mps_output_divert());
  return 1;
}

static int restore_output(lua_State *L) {
  mps_output_restore((int)luaL_checkinteger(L, 1));
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {{"create_file", create_file},       {"sync_file", sync_file},
                                     {"writable_path", writable_path},   {"real_path", real_path},
                                     {"is_terminal", is_terminal},       {"divert_output", divert_output},
                                     {"restore_output", restore_output}, {"file_stamp", file_stamp},
                                     {"is_readable", is_readable},       {0}};
const mps_lua_part mps_lua_files_part = {.functions = FUNCTIONS};
