/* JSON as Lua values. The items of a long list can be handed over one by one, and then need not be kept. */
#include <string.h>

#include "binding/binding.h"
#include "text/json.h"

/* The arguments of core.parse_json. */
enum { TEXT = 1, EACH, NULL_VALUE, NUMBER_TYPE, MOST_VALUES };

static void push_value(lua_State *L, mps_json *json, int depth, int handler);

static void push_string(lua_State *L, const mps_json *json) {
  if (!json->escaped) {
    lua_pushlstring(L, json->token, json->length);
    return;
  }
  luaL_Buffer buffer;
  mps_json_unescape(json, luaL_buffinitsize(L, &buffer, json->length));
  luaL_pushresultsize(&buffer, json->length);
}

static void push_nearest_number(lua_State *L, const mps_json *json) {
  char digits[MPS_JSON_MAX_NUMBER + 1];
  memcpy(digits, json->token, json->length);
  digits[json->length] = '\0';
  if (!lua_stringtonumber(L, digits)) lua_pushnil(L);
}

static void push_number(lua_State *L, const mps_json *json) {
  push_nearest_number(L, json);
  if (lua_isinteger(L, -1)) return;
  lua_pop(L, 1);
  lua_createtable(L, 0, 1);
  lua_pushlstring(L, json->token, json->length);
  lua_setfield(L, -2, "text");
  lua_pushvalue(L, NUMBER_TYPE);
  lua_setmetatable(L, -2);
}

/* NOLINTBEGIN(misc-no-recursion): the scanner bounds the depth. */

/* With a handler (a stack index), the list holds what handler(item, index, line) returns for each item. */
static void push_list(lua_State *L, mps_json *json, int depth, int handler) {
  lua_newtable(L);
  for (lua_Integer index = 1; mps_json_item(json, index == 1); index++) {
    int64_t line = json->line, room = json->room;
    if (handler) lua_pushvalue(L, handler);
    push_value(L, json, depth, 0);
    if (json->fault) return;
    if (handler) {
      lua_pushinteger(L, index);
      lua_pushinteger(L, line);
      lua_call(L, 3, 1);
      if (lua_isnil(L, -1)) json->room = room;
    }
    lua_rawseti(L, -2, index);
  }
}

/* A member that is null is left out. `handlers` is the stack index of a table of them by name, or 0. */
static void push_object(lua_State *L, mps_json *json, int depth, int handlers) {
  lua_newtable(L);
  int object = lua_gettop(L), key = object + 1;
  for (bool first = true; mps_json_member(json, first); first = false) {
    push_string(L, json);
    lua_pushvalue(L, key);
    if (lua_rawget(L, object) != LUA_TNIL) mps_json_refuse(json, "a JSON object has the same name twice");
    if (json->fault) return;
    lua_copy(L, key, -1);
    bool handled = handlers && lua_rawget(L, handlers) != LUA_TNIL;
    push_value(L, json, depth, handled ? key + 1 : 0);
    if (json->fault) return;
    lua_replace(L, key + 1);
    if (!lua_rawequal(L, -1, NULL_VALUE)) lua_rawset(L, object);
    lua_settop(L, object);
  }
}

/* After a fault, what is on the stack means nothing. */
static void push_value(lua_State *L, mps_json *json, int depth, int handler) {
  int kind = mps_json_value(json, depth);
  if (kind == '[' || kind == '{') luaL_checkstack(L, 8, NULL);
  if (kind == '[') push_list(L, json, depth + 1, handler && lua_isfunction(L, handler) ? handler : 0);
  if (kind == '{') push_object(L, json, depth + 1, handler && lua_istable(L, handler) ? handler : 0);
  if (kind == '"') push_string(L, json);
  if (kind == '0') push_number(L, json);
  if (kind == 't' || kind == 'f') lua_pushboolean(L, kind == 't');
  if (kind == 'n') lua_pushvalue(L, NULL_VALUE);
}

/* NOLINTEND(misc-no-recursion) */

/* core.parse_json(text, each, null, number_type, most_values) -> the value, or nil, the fault and its line.
 * each[name] handles the top object's list of that name, or is the `each` of its object of that name; each[1]
 * handles a list at the top. A number that is no Lua integer is { text = ... }, with number_type as its
 * metatable. Past most_values the fault is "values".
 */
static int parse_json(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, TEXT, &length);
  for (int index = EACH; index <= NUMBER_TYPE; index++) luaL_checktype(L, index, LUA_TTABLE);
  mps_json json = {.at = text, .end = text + length, .line = 1, .room = luaL_checkinteger(L, MOST_VALUES)};
  luaL_argcheck(L, json.room >= 0, MOST_VALUES, "out of range");
  mps_json ahead = json;
  lua_rawgeti(L, EACH, 1);
  push_value(L, &json, 0, mps_json_value(&ahead, 0) == '{' ? EACH : lua_gettop(L));
  if (mps_json_finish(&json)) return 1;
  lua_settop(L, 0);
  mps_lua_fail(L, json.fault);
  lua_pushinteger(L, json.line);
  return 3;
}

/* Starts to scan the object at a place in a text: arguments 1 and 2. */
static mps_json open_object(lua_State *L) {
  size_t length = 0;
  const char *text = luaL_checklstring(L, 1, &length);
  lua_Integer from = luaL_checkinteger(L, 2);
  luaL_argcheck(L, from >= 1 && (size_t)from <= length, 2, "out of range");
  mps_json json = {.at = text + from - 1, .end = text + length, .line = 1, .room = INT64_MAX};
  if (mps_json_value(&json, 0) != '{') mps_json_refuse(&json, "expected a JSON object");
  return json;
}

/* core.json_head(text, from, wanted) -> the members of the object at `from` that come before its first list
 * or object and whose names are keys of `wanted`. */
static int json_head(lua_State *L) {
  enum { WANTED = 3, HEAD, NAME, USUAL_MEMBERS = 20 };
  mps_json json = open_object(L);
  luaL_checktype(L, WANTED, LUA_TTABLE);
  lua_settop(L, WANTED);
  lua_createtable(L, 0, USUAL_MEMBERS);
  for (bool first = true; mps_json_member(&json, first); first = false, lua_settop(L, HEAD)) {
    push_string(L, &json);
    int kind = mps_json_value(&json, 1);
    if (!kind || kind == '[' || kind == '{') break;
    lua_pushvalue(L, NAME);
    if (lua_rawget(L, WANTED) == LUA_TNIL || kind == 'n') continue;
    lua_pop(L, 1);
    if (kind == '"') push_string(L, &json);
    if (kind == '0') push_nearest_number(L, &json);
    if (kind == 't' || kind == 'f') lua_pushboolean(L, kind == 't');
    lua_rawset(L, HEAD);
  }
  lua_settop(L, HEAD);
  return 1;
}

/* core.json_columns(text, from) -> the object at `from`, whose members are lists of numbers, with false for
 * null; nothing if it is anything else. */
static int json_columns(lua_State *L) {
  enum { USUAL_ITEMS = 48 };
  mps_json json = open_object(L);
  lua_newtable(L);
  for (bool first = true; mps_json_member(&json, first); first = false) {
    push_string(L, &json);
    if (mps_json_value(&json, 1) != '[') return 0;
    lua_createtable(L, USUAL_ITEMS, 0);
    for (lua_Integer index = 1; mps_json_item(&json, index == 1); index++) {
      int kind = mps_json_value(&json, 2);
      if (kind != '0' && kind != 'n') return 0;
      kind == '0' ? push_nearest_number(L, &json) : lua_pushboolean(L, false);
      lua_rawseti(L, -2, index);
    }
    lua_rawset(L, -3);
  }
  return !json.fault;
}

static const luaL_Reg FUNCTIONS[] = {
    {"parse_json", parse_json}, {"json_head", json_head}, {"json_columns", json_columns}, {0}};
const mps_lua_part mps_lua_json_part = {.functions = FUNCTIONS};
