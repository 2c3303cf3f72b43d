/* Compiled formulas, for any decoder. */
#include "binding/binding.h"
#include "core/decode/corner/corner.h"

const char *const mps_lua_inputs[] = {"x",        "y",         "machines",   "makespan", "size",
                                      "duration", "step",      "steps",      "rank",     "free_size",
                                      "contact",  "left_wall", "right_wall", "waste",    "head",
                                      "tail",     "ready",     "followers",  "share"};
static const char *const OPERATIONS[] = {"add",    "sub",  "mul",   "div",  "min",   "max",
                                         "abs",    "unm",  "floor", "sqrt", "equal", "less",
                                         "choose", "idiv", "mod",   "pow",  NULL};
static const char *const ISAS[] = {"portable", "avx2", NULL};

/* Pushes the list in the field of the table on top, and returns its length. */
static uint32_t push_list(lua_State *L, const char *name, uint32_t least, uint32_t most) {
  bool listed = lua_getfield(L, -1, name) == LUA_TTABLE;
  if (!listed || lua_rawlen(L, -1) < least || lua_rawlen(L, -1) > most)
    luaL_error(L, "a program needs a list of %d to %d %s", (int)least, (int)most, name);
  return (uint32_t)lua_rawlen(L, -1);
}

/* Item i of the list on top: a slot, counted from 1, that is filled by now. */
static uint16_t read_slot(lua_State *L, uint32_t i, uint32_t filled) {
  lua_rawgeti(L, -1, i);
  lua_Integer slot = lua_tointeger(L, -1);
  if (slot < 1 || slot > filled) luaL_error(L, "a program reads a slot that it has not filled");
  lua_pop(L, 1);
  return (uint16_t)(slot - 1);
}

/* Pops { operation, a, b, c }. */
static mps_instruction read_instruction(lua_State *L, uint32_t filled) {
  luaL_checktype(L, -1, LUA_TTABLE);
  mps_instruction instruction = {
      .a = read_slot(L, 2, filled), .b = read_slot(L, 3, filled), .c = read_slot(L, 4, filled)};
  lua_rawgeti(L, -1, 1);
  instruction.operation = (uint16_t)luaL_checkoption(L, -1, NULL, OPERATIONS);
  lua_pop(L, 2);
  return instruction;
}

void mps_lua_read_numbers(lua_State *L, int list, double *numbers, size_t count) {
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, list, (lua_Integer)i + 1);
    numbers[i] = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
}

/* Pops { constants, instructions, keys }. */
void mps_lua_pop_formula(lua_State *L, mps_formula *formula) {
  formula->constant_count = push_list(L, "constants", 0, MPS_MAX_TERMS);
  mps_lua_read_numbers(L, -1, formula->constants, formula->constant_count);
  lua_pop(L, 1);
  uint32_t filled = MPS_INPUTS + formula->constant_count;
  formula->instruction_count = push_list(L, "instructions", 0, MPS_MAX_TERMS - formula->constant_count);
  for (uint32_t i = 0; i < formula->instruction_count; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    formula->instructions[i] = read_instruction(L, filled++);
  }
  lua_pop(L, 1);
  formula->key_count = push_list(L, "keys", 1, MPS_MAX_KEYS);
  for (uint32_t i = 0; i < formula->key_count; i++) formula->keys[i] = read_slot(L, i + 1, filled);
  lua_pop(L, 2);
}

mps_isa mps_lua_check_isa(lua_State *L, int index) {
  mps_isa best = mps_isa_best(), isa = (mps_isa)luaL_checkoption(L, index, ISAS[best], ISAS);
  luaL_argcheck(L, isa <= best, index, "this processor does not have it");
  return isa;
}

static void set_names(lua_State *L, const char *field, const char *const *names, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushstring(L, names[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, field);
}

/* core.formula has what the compiler must know of the formula machine. */
static void add_facts(lua_State *L) {
  lua_newtable(L);
  set_names(L, "inputs", mps_lua_inputs, MPS_INPUTS);
  set_names(L, "isas", ISAS, (int)mps_isa_best() + 1);
  mps_lua_set_integer(L, -1, "corner_inputs", MPS_CORNER_INPUTS);
  mps_lua_set_integer(L, -1, "max_keys", MPS_MAX_KEYS);
  mps_lua_set_integer(L, -1, "max_terms", MPS_MAX_TERMS);
  lua_setfield(L, -2, "formula");
}

const mps_lua_part mps_lua_formula_part = {.finish = add_facts};
