/* Each reader leaves its arrays on the stack, as userdata. */
#include "binding/instance_features.h"

#include "core/model/features.h"

#define MOST_TIME (INT64_C(1) << 60)

static void *push_array(lua_State *L, size_t count, size_t size) {
  return memset(lua_newuserdatauv(L, count * size, 0), 0, count * size);
}

/* Pushes a field, and gives its index; 0 if it is absent. */
static int push_table(lua_State *L, int table, const char *name) {
  if (lua_getfield(L, table, name) == LUA_TNIL) return 0;
  if (!lua_istable(L, -1)) luaL_error(L, "%s must be a table", name);
  return lua_gettop(L);
}

/* Entry i, from 0, of a table: a whole number from `least` to `most`. If it is absent, least - 1. */
static int64_t entry(lua_State *L, int table, size_t i, int64_t least, int64_t most) {
  bool absent = lua_rawgeti(L, table, (lua_Integer)i + 1) == LUA_TNIL;
  int64_t value = lua_tointeger(L, -1);
  if (!absent && (!lua_isinteger(L, -1) || value < least || value > most))
    luaL_error(L, "a feature of a task is out of range");
  lua_pop(L, 1);
  return absent ? least - 1 : value;
}

static int64_t required(lua_State *L, int table, size_t i, int64_t least, int64_t most) {
  int64_t value = entry(L, table, i, least, most);
  if (value < least) luaL_error(L, "a feature of a task is missing");
  return value;
}

static mps_links read_links(lua_State *L, int lists, uint32_t count) {
  mps_links links = {.index = push_array(L, (size_t)count + 1, sizeof *links.index)};
  for (uint32_t task = 0; task < count; task++, lua_pop(L, 1)) {
    size_t length = lua_rawgeti(L, lists, (lua_Integer)task + 1) == LUA_TTABLE ? lua_rawlen(L, -1) : 0;
    if (length > INT32_MAX - links.index[task]) luaL_error(L, "too many dependencies");
    links.index[task + 1] = links.index[task] + (uint32_t)length;
  }
  links.task = push_array(L, links.index[count], sizeof *links.task);
  for (uint32_t task = 0; task < count; task++, lua_pop(L, 1)) {
    lua_rawgeti(L, lists, (lua_Integer)task + 1);
    for (uint32_t i = links.index[task]; i < links.index[task + 1]; i++)
      links.task[i] = (uint32_t)required(L, -1, i - links.index[task], 1, count) - 1;
  }
  return links;
}

static const int64_t *read_releases(lua_State *L, int list, uint32_t count, int64_t tick) {
  int64_t *release = push_array(L, count, sizeof *release);
  for (uint32_t task = 0; task < count; task++) release[task] = entry(L, list, task, 1, MOST_TIME) / tick;
  return release;
}

static void read_resources(lua_State *L, int list, uint32_t count, mps_features *features) {
  const size_t resources = lua_rawlen(L, list);
  if (resources < 1 || resources >= MPS_MOST_RESOURCES)
    luaL_error(L, "the count of resources is out of range");
  int64_t *capacity = push_array(L, resources * ((size_t)count + 1), sizeof *capacity),
          *need = capacity + resources;
  for (size_t r = 0; r < resources; r++, lua_pop(L, 2)) {
    if (lua_rawgeti(L, list, (lua_Integer)r + 1) != LUA_TTABLE) luaL_error(L, "a resource must be a table");
    const int64_t unit = mps_lua_field(L, -1, "unit", 1);
    capacity[r] = mps_lua_field(L, -1, "capacity", 0);
    const int needs = push_table(L, -1, "needs");
    if (!needs || unit < 1 || capacity[r] < 1 || capacity[r] > MOST_TIME)
      luaL_error(L, "a resource is out of range");
    for (size_t task = 0; task < count; task++) {
      int64_t amount = entry(L, needs, task, 0, mps_product(capacity[r], unit));
      need[task * resources + r] = amount < 0 ? -1 : amount / unit;
    }
  }
  /* A task with any need has none of the resources that it leaves out. */
  for (int64_t *own = need; own < need + resources * count; own += resources) {
    int64_t floor = -1;
    for (size_t r = 0; r < resources; r++) floor = own[r] >= 0 ? 0 : floor;
    for (size_t r = 0; r < resources; r++) own[r] = mps_max(own[r], floor);
  }
  features->resources = (uint32_t)resources;
  features->capacity = capacity;
  features->need = need;
}

static void read_shapes(lua_State *L, int counts, int sides, const mps_instance *instance, int64_t tick,
                        mps_features *features) {
  uint32_t *index = push_array(L, (size_t)instance->count + 1, sizeof *index);
  for (uint32_t task = 0; task < instance->count; task++)
    index[task + 1] = index[task] + (uint32_t)required(L, counts, task, 1, MPS_MOST_SHAPES);
  mps_shape *shapes = push_array(L, index[instance->count], sizeof *shapes);
  int64_t room = INT64_MAX / 2;
  for (uint32_t task = 0; task < instance->count; task++) {
    int64_t most = 0;
    for (size_t i = index[task]; i < index[task + 1]; i++) {
      shapes[i].size = required(L, sides, 2 * i, 1, MOST_TIME);
      shapes[i].duration = required(L, sides, 2 * i + 1, tick, MOST_TIME) / tick;
      most = mps_max(most, mps_product(shapes[i].size, shapes[i].duration));
    }
    const mps_shape own = shapes[index[task]];
    if (most > room || own.size != instance->size[task] || own.duration != instance->duration[task])
      luaL_error(L, "the shapes of a task are out of range");
    room -= most;
  }
  features->shape_index = index;
  features->shapes = shapes;
}

void mps_lua_extend_instance(lua_State *L, int table, mps_instance *instance, int64_t tick) {
  const int top = lua_gettop(L);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  const int after = push_table(L, table, "after"), releases = push_table(L, table, "releases");
  const int resources = push_table(L, table, "resources"), counts = push_table(L, table, "shape_counts");
  const int sides = push_table(L, table, "sides");
  mps_features features = {0};
  if (after) features.before = read_links(L, after, instance->count);
  if (releases) features.release = read_releases(L, releases, instance->count, tick);
  if (resources) read_resources(L, resources, instance->count, &features);
  if (counts && sides) read_shapes(L, counts, sides, instance, tick, &features);
  mps_code code = mps_instance_extend(instance, &features);
  mps_lua_raise_for(L, code);
  if (code == MPS_CUT) luaL_error(L, "the dependencies have a cycle");
  lua_settop(L, top);
}
