/* What the readers in lua/mpsched/read need of engine/text, and the hashes of stored runs. */
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "binding/binding.h"
#include "system/files.h"
#include "text/bytes.h"
#include "text/numbers.h"
#include "text/records.h"

static const char TYPE[] = "mpsched.text_buffer";

static int buffer_close(lua_State *L) {
  mps_bytes *buffer = luaL_checkudata(L, 1, TYPE);
  free(buffer->bytes);
  *buffer = (mps_bytes){0};
  return 0;
}

/* The buffer is released when the calling function returns or raises. */
static mps_bytes *push_buffer(lua_State *L, int limit_index) {
  lua_Integer limit = luaL_checkinteger(L, limit_index);
  luaL_argcheck(L, limit >= 0 && limit < INT_MAX, limit_index, "out of range");
  mps_bytes *buffer = mps_lua_new_object(L, TYPE, sizeof *buffer, 0);
  lua_toclose(L, -1);
  buffer->limit = (size_t)limit;
  return buffer;
}

static int push_outcome(lua_State *L, const mps_bytes *buffer, const char *reason) {
  if (reason && !strcmp(reason, "memory")) mps_lua_raise_for(L, MPS_NOMEM);
  if (reason) return mps_lua_fail(L, reason);
  lua_pushlstring(L, buffer->bytes, buffer->length);
  return 1;
}

/* core.read_bytes(path or nil for standard input, limit) -> the bytes, or nil and the reason. */
static int read_bytes(lua_State *L) {
  const char *path = luaL_optstring(L, 1, NULL), *reason = NULL;
  mps_bytes *buffer = push_buffer(L, 2);
  int descriptor = mps_file_open_input(path, buffer->limit, mps_lua_interrupts(L), &reason);
  return push_outcome(L, buffer, descriptor < 0 ? reason : mps_bytes_read(buffer, descriptor));
}

/* core.to_utf8(bytes, encoding, limit) -> the text, or nil, the reason and the line that was reached. */
static int to_utf8(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, 1, &length), *encoding = luaL_checkstring(L, 2);
  mps_bytes *buffer = push_buffer(L, 3);
  if (push_outcome(L, buffer, mps_bytes_convert(buffer, text, length, encoding)) == 1) return 1;
  lua_pushinteger(L, mps_text_line_ends(buffer->bytes, buffer->length) + 1);
  return 3;
}

/* core.count_lines(text) -> how many line ends it has. */
static int count_lines(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, 1, &length);
  lua_pushinteger(L, mps_text_line_ends(text, length));
  return 1;
}

/* core.scan_number(text) -> units, scale, form; or nothing. */
static int scan_number(lua_State *L) {
  size_t length = 0;
  int64_t units = 0, scale = 0;
  const char *text = luaL_checklstring(L, 1, &length), *form = mps_number_scan(text, length, &units, &scale);
  if (!form) return 0;
  lua_pushinteger(L, units);
  lua_pushinteger(L, scale);
  lua_pushstring(L, form);
  return 3;
}

static void push_cell(lua_State *L, const mps_cell *found) {
  if (!found->escaped) {
    lua_pushlstring(L, found->first, (size_t)(found->end - found->first));
    return;
  }
  luaL_Buffer buffer;
  luaL_buffinit(L, &buffer);
  for (const char *at = found->first; at < found->end; at += *at == '"' ? 2 : 1) luaL_addchar(&buffer, *at);
  luaL_pushresult(&buffer);
}

/* next_record(cells, keep) stores the first `keep` cells, trimmed and unquoted. It returns the record's line,
 * its count of cells, the number of the last one that is not empty, and the bytes read so far; or the line,
 * nil and "quote" or "limit"; or nothing at the end. */
static int next_record(lua_State *L) {
  mps_splitter *s = lua_touserdata(L, lua_upvalueindex(1));
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_Integer keep = luaL_checkinteger(L, 2);
  if (!mps_record_begin(s)) return 0;
  lua_pushinteger(L, s->line);
  for (mps_cell found; mps_record_next_cell(s, &found);) {
    if (s->count > keep) continue;
    push_cell(L, &found);
    lua_rawseti(L, 1, s->count);
  }
  if (s->fault) return 1 + mps_lua_fail(L, s->fault);
  lua_pushinteger(L, s->count);
  lua_pushinteger(L, s->filled);
  lua_pushinteger(L, s->at - s->text);
  return 4;
}

/* core.records(text, delimiter, quoting, limit [, offset, line]) -> next_record. A record has at most `limit`
 * bytes. Reading starts after `offset` bytes, on that line. */
static int records(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, 1, &length);
  lua_Integer offset = luaL_optinteger(L, 5, 0), line = luaL_optinteger(L, 6, 1);
  luaL_argcheck(L, offset >= 0 && (size_t)offset <= length, 5, "out of range");
  luaL_argcheck(L, line >= 1 && line <= INT32_MAX, 6, "out of range");
  mps_splitter s = {.text = text,
                    .end = text + length,
                    .at = text + offset,
                    .line = line,
                    .limit = luaL_checkinteger(L, 4),
                    .delimiter = *luaL_checkstring(L, 2),
                    .quoting = lua_toboolean(L, 3)};
  *(mps_splitter *)lua_newuserdatauv(L, sizeof s, 0) = s;
  lua_pushvalue(L, 1);
  lua_pushcclosure(L, next_record, 2);
  return 1;
}

/* core.hash(text) -> its hash, as 16 hexadecimal digits. */
static int text_hash(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, 1, &length);
  char digits[17];
  (void)snprintf(digits, sizeof digits, "%016" PRIx64, mps_bytes_hash(text, length));
  lua_pushstring(L, digits);
  return 1;
}

/* core.crc32(text, from, to) -> the CRC-32 of text:sub(from, to), with no copy made. */
static int text_crc32(lua_State *L) {
  size_t size = 0;
  const char *text = luaL_checklstring(L, 1, &size);
  lua_Integer from = luaL_checkinteger(L, 2), to = luaL_checkinteger(L, 3);
  luaL_argcheck(L, from >= 1 && to >= from - 1 && (size_t)to <= size, 2, "out of range");
  lua_pushinteger(L, (lua_Integer)crc32_z(0, (const Bytef *)text + from - 1, (size_t)(to - from + 1)));
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"read_bytes", read_bytes},   {"to_utf8", to_utf8}, {"count_lines", count_lines}, {"records", records},
    {"scan_number", scan_number}, {"hash", text_hash},  {"crc32", text_crc32},        {0}};
static const luaL_Reg METHODS[] = {{"__close", buffer_close}, {"__gc", buffer_close}, {0}};
const mps_lua_part mps_lua_text_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
