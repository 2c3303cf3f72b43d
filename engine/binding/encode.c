/* The usual values and the long lists of a result and of a trace, as JSON. An experiment writes them for
 * every run. */
#include <math.h>
#include <string.h>

#include "binding/binding.h"
#include "text/numbers.h"

enum { ALL_DIGITS = 15, MOST_SCALE = 18, USUAL_TASK_BYTES = 100 };

/* As luaL_addstring, but the compiler can see through it. */
static inline void add(luaL_Buffer *out, const char *text) {
  size_t length = strlen(text);
  char *room = out->size - out->n >= length ? out->b + out->n : luaL_prepbuffsize(out, length);
  memcpy(room, text, length); /* NOLINT(bugprone-not-null-terminated-result): a buffer keeps its length. */
  luaL_addsize(out, length);
}

static void add_exact(luaL_Buffer *out, int64_t units, int scale) {
  luaL_addsize(out, mps_number_write_exact(luaL_prepbuffsize(out, MPS_NUMBER_ROOM), units, scale));
}

static bool is_plain(const char *text, size_t length) {
  for (size_t i = 0; i < length; i++)
    if (text[i] < ' ' || text[i] > '~' || text[i] == '"' || text[i] == '\\') return false;
  return true;
}

static void add_quoted(luaL_Buffer *out, const char *text, size_t length) {
  luaL_addchar(out, '"');
  luaL_addlstring(out, text, length);
  luaL_addchar(out, '"');
}

/* Adds a number, a boolean or a string that needs no escape. False for any other value. */
static bool add_plain(lua_State *L, luaL_Buffer *out, int index) {
  size_t length = 0;
  int type = lua_type(L, index);
  const char *text = type == LUA_TSTRING ? lua_tolstring(L, index, &length) : NULL;
  if (text && is_plain(text, length))
    add_quoted(out, text, length);
  else if (type == LUA_TBOOLEAN)
    add(out, lua_toboolean(L, index) ? "true" : "false");
  else if (type != LUA_TNUMBER)
    return false;
  else if (lua_isinteger(L, index))
    add_exact(out, lua_tointeger(L, index), 0);
  else if (isfinite(lua_tonumber(L, index)))
    luaL_addsize(out,
                 mps_number_write_float(luaL_prepbuffsize(out, MPS_NUMBER_ROOM), lua_tonumber(L, index)));
  else
    add(out, "null");
  return true;
}

/* core.encode_plain(value) -> the JSON of a number, a boolean or a string that needs no escape; or nothing.
 */
static int encode_plain(lua_State *L) {
  lua_settop(L, 1);
  luaL_Buffer out;
  luaL_buffinit(L, &out);
  if (!add_plain(L, &out, 1)) return 0;
  luaL_pushresult(&out);
  return 1;
}

/* core.encode_members(object, names, separator, other) -> the members of these names that the object has, as
 * "name": value. other(value) gives the JSON of a name or a value that is not plain. */
static int encode_members(lua_State *L) {
  enum { OBJECT = 1, NAMES, SEPARATOR, OTHER, NAME, MEMBER };
  const char *separator = luaL_checkstring(L, SEPARATOR);
  lua_settop(L, MEMBER);
  luaL_Buffer out;
  luaL_buffinit(L, &out);
  for (lua_Integer i = 1, count = luaL_len(L, NAMES); i <= count; i++) {
    lua_geti(L, NAMES, i);
    lua_copy(L, -1, NAME);
    lua_gettable(L, OBJECT);
    lua_replace(L, MEMBER);
    if (lua_isnil(L, MEMBER)) continue;
    for (int slot = NAME; slot <= MEMBER; slot++) {
      add(&out, slot == MEMBER ? ": " : luaL_bufflen(&out) ? separator : "");
      if (add_plain(L, &out, slot)) continue;
      lua_pushvalue(L, OTHER);
      lua_pushvalue(L, slot);
      lua_call(L, 1, 1);
      luaL_addvalue(&out);
    }
  }
  luaL_pushresult(&out);
  return 1;
}

/* core.encode_numbers(list, separator [, field, digits]) -> the list's numbers, or that field of each of its
 * items, as a JSON list. Floats are rounded, and what is no finite number is null. */
static int encode_numbers(lua_State *L) {
  enum { LIST = 1, SEPARATOR, FIELD, DIGITS };
  const char *separator = luaL_checkstring(L, SEPARATOR), *field = luaL_optstring(L, FIELD, NULL);
  lua_Integer count = luaL_len(L, LIST), digits = luaL_optinteger(L, DIGITS, ALL_DIGITS);
  luaL_argcheck(L, digits >= 1 && digits <= ALL_DIGITS, DIGITS, "out of range");
  luaL_Buffer out;
  luaL_buffinit(L, &out);
  luaL_addchar(&out, '[');
  for (lua_Integer i = 1; i <= count; i++) {
    if (i > 1) add(&out, separator);
    int type = lua_geti(L, LIST, i), whole = 0;
    if (field) type = lua_getfield(L, -1, field);
    double value = type == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
    lua_Integer integer = lua_tointegerx(L, -1, &whole);
    lua_pop(L, field ? 2 : 1);
    if (!isfinite(value))
      add(&out, "null");
    else if (whole)
      add_exact(&out, integer, 0);
    else
      luaL_addsize(&out,
                   mps_number_write_rounded(luaL_prepbuffsize(&out, MPS_NUMBER_ROOM), value, (int)digits));
  }
  luaL_addchar(&out, ']');
  luaL_pushresult(&out);
  return 1;
}

/* The arguments of core.encode_tasks, and its slots. They lie below the buffer's, which must stay on top. */
enum { TASKS = 1, FIRST, LAST, INDENT, EXACT, ENCODE, MORE, DURATIONS, STARTS, SCALE, TASK, RANGES, VALUE };

static int load_field(lua_State *L, int table, const char *name, int slot) {
  int type = lua_getfield(L, table, name);
  lua_replace(L, slot);
  return type;
}

static void add_text(lua_State *L, luaL_Buffer *out) {
  if (add_plain(L, out, VALUE)) return;
  lua_getfield(L, ENCODE, "value");
  lua_pushvalue(L, VALUE);
  lua_call(L, 1, 1);
  luaL_addvalue(out);
}

/* Pops a count of machines or the number of one, and `below` more values. */
static void add_whole(lua_State *L, luaL_Buffer *out, int below) {
  int whole = 0;
  lua_Integer value = lua_tointegerx(L, -1, &whole);
  if (!whole) luaL_error(L, "a task's size and machines must be whole numbers");
  lua_pop(L, 1 + below);
  add_exact(out, value, 0);
}

/* Whether a float is that nearest to `units` of 10^-`scale`, where a division can tell. */
static bool stands_for(double value, lua_Integer units, lua_Integer scale) {
  if (scale < 0 || scale > MOST_SCALE || units < 0 || units > (INT64_C(1) << 53)) return false;
  double power = 1;
  for (lua_Integer i = 0; i < scale; i++) power *= 10;
  return (double)units / power == value;
}

static void add_time(lua_State *L, luaL_Buffer *out, int exact_times, lua_Integer task) {
  if (lua_isinteger(L, VALUE)) {
    add_exact(out, lua_tointeger(L, VALUE), 0);
    return;
  }
  lua_Integer units = lua_geti(L, exact_times, task) == LUA_TNUMBER ? lua_tointeger(L, -1) : -1;
  lua_Integer scale = lua_tointeger(L, SCALE);
  lua_pop(L, 1);
  if (lua_type(L, VALUE) == LUA_TNUMBER && stands_for(lua_tonumber(L, VALUE), units, scale)) {
    add_exact(out, units, (int)scale);
    return;
  }
  lua_getfield(L, ENCODE, "time");
  lua_pushvalue(L, VALUE);
  lua_geti(L, exact_times, task);
  lua_pushvalue(L, SCALE);
  lua_call(L, 3, 1);
  luaL_addvalue(out);
}

static void add_ranges(lua_State *L, luaL_Buffer *out) {
  for (lua_Integer i = 1, count = luaL_len(L, RANGES); i <= count; i++) {
    if (i > 1) add(out, ", ");
    luaL_addchar(out, '[');
    for (int end = 1; end <= 2; end++) {
      lua_geti(L, RANGES, i);
      lua_geti(L, -1, end);
      add_whole(L, out, 1);
      if (end == 1) add(out, ", ");
    }
    luaL_addchar(out, ']');
  }
}

static void add_more(lua_State *L, luaL_Buffer *out, lua_Integer task) {
  lua_pushvalue(L, MORE);
  lua_pushvalue(L, TASK);
  lua_pushinteger(L, task);
  lua_call(L, 2, 1);
  if (!lua_isstring(L, -1)) luaL_error(L, "a task's further members must be text");
  luaL_addvalue(out);
}

static void add_task(lua_State *L, luaL_Buffer *out, lua_Integer task) {
  add(out, "{\"id\": ");
  load_field(L, TASK, "id", VALUE);
  add_text(L, out);
  add(out, ", \"size\": ");
  lua_getfield(L, TASK, "size");
  add_whole(L, out, 0);
  add(out, ", \"duration\": ");
  load_field(L, TASK, "duration", VALUE);
  add_time(L, out, DURATIONS, task);
  add(out, ", \"start\": ");
  load_field(L, TASK, "start", VALUE);
  add_time(L, out, STARTS, task);
  add(out, ", \"machines\": [");
  load_field(L, TASK, "machines", RANGES);
  add_ranges(L, out);
  luaL_addchar(out, ']');
  if (lua_toboolean(L, MORE)) add_more(L, out, task);
  load_field(L, TASK, "command", VALUE);
  if (lua_toboolean(L, VALUE)) {
    add(out, ", \"command\": ");
    add_text(L, out);
  }
  luaL_addchar(out, '}');
}

/* core.encode_tasks(tasks, first, last, indent, exact, encode [, more]) -> those tasks of a result, as items
 * of a JSON list. `exact` is the result's exact times, and util/encode.lua does the rare texts and times.
 * more(task, index) gives further members. */
static int encode_tasks(lua_State *L) {
  lua_Integer first = luaL_checkinteger(L, FIRST), last = luaL_checkinteger(L, LAST);
  const char *indent = luaL_checkstring(L, INDENT);
  luaL_argcheck(L, first >= 1 && last < INT32_MAX, LAST, "out of range");
  lua_settop(L, VALUE);
  load_field(L, EXACT, "durations", DURATIONS);
  load_field(L, EXACT, "starts", STARTS);
  load_field(L, EXACT, "scale", SCALE);
  luaL_Buffer out;
  luaL_buffinitsize(L, &out, last < first ? 0 : (size_t)(last - first + 1) * USUAL_TASK_BYTES);
  for (lua_Integer i = first; i <= last; i++) {
    if (i > 1) luaL_addchar(&out, ',');
    add(&out, indent);
    lua_geti(L, TASKS, i);
    lua_replace(L, TASK);
    add_task(L, &out, i);
  }
  luaL_pushresult(&out);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"encode_plain", encode_plain},
                                     {"encode_members", encode_members},
                                     {"encode_numbers", encode_numbers},
                                     {"encode_tasks", encode_tasks},
                                     {0}};
const mps_lua_part mps_lua_encode_part = {.functions = FUNCTIONS};
