/* The one bridge between Lua and the core: the module mpsched.core, which only lua/mpsched uses.
 *
 * A userdata gets its metatable and an empty state before it owns anything, so an error never leaks. One
 * that borrows an instance keeps it alive as its first user value. Core code calls Lua in protected mode. */
#ifndef MPS_BINDING_H
#define MPS_BINDING_H

#include <lauxlib.h>
#include <lua.h>
#include <stdatomic.h>

#include "core/decode/serial/serial.h"
#include "core/formula/formula.h"
#include "core/model/objective.h"
#include "core/model/search.h"
#include "core/search/evaluator.h"
#include "core/util/rng.h"

__attribute__((visibility("default"))) int luaopen_mpsched_core(lua_State *L);

/* What one file adds to the module. Each member may be absent. */
typedef struct {
  const luaL_Reg *functions;
  const char *type;             /* the name of a userdata type */
  const luaL_Reg *methods;      /* of that type, with its metamethods, which scripts cannot reach */
  void (*finish)(lua_State *L); /* adds anything else to the module table, which is on top of the stack */
} mps_lua_part;

extern const mps_lua_part mps_lua_anneal_part, mps_lua_beam_part, mps_lua_bounds_part,
    mps_lua_box_decoder_part, mps_lua_strategy_part, mps_lua_decoder_part, mps_lua_exact_part,
    mps_lua_files_part, mps_lua_formula_part, mps_lua_instance_part, mps_lua_json_part,
    mps_lua_objective_part, mps_lua_order_part, mps_lua_pool_part, mps_lua_process_part, mps_lua_rng_part,
    mps_lua_schedule_part, mps_lua_search_part, mps_lua_shapes_part, mps_lua_standard_part,
    mps_lua_state_part, mps_lua_text_part, mps_lua_worker_part, mps_lua_evaluator_part, mps_lua_express_part,
    mps_lua_mover_part, mps_lua_encode_part, mps_lua_natives_part, mps_lua_pair_part, mps_lua_serial_part,
    mps_lua_population_part;

/* What the engine was built from and with. cmake/build_digest.cmake writes their source. */
extern const char mps_build_digest[], mps_build_compiler[];

/* Pushes a zeroed userdata of a registered type. */
void *mps_lua_new_object(lua_State *L, const char *name, size_t size, int user_values);

/* A handle is a userdata whose first member is the object of core/util/arena.h that it owns. This gives the
 * handle at `index`, and raises if it is closed. */
void *mps_lua_check_open(lua_State *L, int index, const char *name, const char *noun);

/* The __gc of a handle. As a method it frees the object at once: the collector does not know how large that
 * is. */
int mps_lua_close(lua_State *L);

/* Raises "not enough memory" unless `pointer` is set, and returns it. */
void *mps_lua_need(lua_State *L, void *pointer);

/* Raises the error that a code stands for: that on top of the stack for MPS_RAISED, or lack of memory. */
void mps_lua_raise_for(lua_State *L, mps_code code);

/* Pushes nil and the reason, and returns 2. */
int mps_lua_fail(lua_State *L, const char *reason);

/* Pushes a list. */
void mps_lua_push_integers(lua_State *L, const int64_t *values, size_t count);

/* The userdata at `index` if its first member is the pointer `name`; otherwise raises. For the types that
 * policies use on every move, it saves luaL_checkudata's look-up. */
void *mps_lua_check_tagged(lua_State *L, int index, const char *name);

void mps_lua_set_integer(lua_State *L, int index, const char *name, int64_t value);

/* The integer, or the number, in a field of the table at `index`; `absent` where there is none. */
int64_t mps_lua_field(lua_State *L, int index, const char *name, int64_t absent);
double mps_lua_number(lua_State *L, int index, const char *name, double absent);

/* The C function at `index`, or the one that it stands in for: see core.observed. NULL for any other value.
 */
lua_CFunction mps_lua_original(lua_State *L, int index);

/* The state's count of interrupt requests (Ctrl-C, or a host's cancel). It lives as long as the state. */
atomic_int *mps_lua_interrupts(lua_State *L);

const mps_instance *mps_lua_check_instance(lua_State *L, int index);
/* Pushes a userdata that borrows an instance which another Lua state owns. */
void mps_lua_borrow_instance(lua_State *L, const mps_instance *instance);

mps_rng *mps_lua_push_rng(lua_State *L, uint64_t seed);
mps_rng *mps_lua_check_rng(lua_State *L, int index);

/* Pushes the order 1..n of the instance at `instance_index`. */
uint32_t *mps_lua_push_order(lua_State *L, int instance_index);
/* A pair has an order's type, and shows its first order wherever one is asked for. */
bool mps_lua_is_pair(lua_State *L, int index);
/* Pushes an order that is the first or the second of the pair at an absolute index, and changes with it. It
 * allocates only the first time. One order is both its sides. */
void mps_lua_push_side(lua_State *L, int index, bool second);
/* Raises unless the order was made for `instance`. */
uint32_t *mps_lua_check_order(lua_State *L, int index, const mps_instance *instance);
/* Raises unless the order has `count` places, whatever its instance, and hides all but the first `places`. */
uint32_t *mps_lua_shorten_order(lua_State *L, int index, uint32_t count, uint32_t places);
/* If the value at `index` is an order or a plain list of just the `places` tasks in `tasks`, copies it there.
 * False otherwise, and when out of memory. It needs one stack slot, and neither raises nor allocates in Lua.
 */
bool mps_lua_adopt_order(lua_State *L, int index, uint32_t *tasks, uint32_t places);

/* Pushes an empty schedule. */
mps_schedule *mps_lua_push_schedule(lua_State *L, uint32_t count);
mps_schedule *mps_lua_check_schedule(lua_State *L, int index);
/* The instance at `index`, which must have the schedule's tasks and shapes. */
const mps_instance *mps_lua_check_instance_of(lua_State *L, int index, const mps_schedule *schedule);

/* Reads the limits and the billing from the table at an absolute index. */
void mps_lua_read_objective(lua_State *L, int table, mps_objective *objective);

/* The name of each mps_input. */
extern const char *const mps_lua_inputs[MPS_INPUTS];

/* Pops a program that lua/mpsched/policy/position has compiled. */
void mps_lua_pop_formula(lua_State *L, mps_formula *formula);

/* The processor's best instruction set, or the one named at `index` where the processor has it. */
mps_isa mps_lua_check_isa(lua_State *L, int index);

/* Reads `contiguous`, `passes` and `isa` from the table at an absolute index. */
mps_serial_plan mps_lua_check_serial(lua_State *L, int table);

/* Reads the first `count` numbers of a list. */
void mps_lua_read_numbers(lua_State *L, int list, double *numbers, size_t count);

/* A decoder as Lua holds it. User values: 1 the instance, 2 the user's cost function, 3 and 4 free for the
 * decoder's own callbacks. */
typedef struct {
  mps_decoder *decoder; /* owned */
  mps_objective objective;
  const mps_instance *tasks; /* the instance whose orders it takes; only its address is used */
  mps_evaluator *evaluator;  /* for a search in Lua; otherwise NULL */
  atomic_int *interrupts;
  /* Set only while a decode runs: the state that callbacks use, and where this userdata is on its stack. A
   * callback that fails leaves its error on top of that stack and returns MPS_RAISED. */
  lua_State *L;
  int index;
} mps_lua_decoder;

/* Pushes a decoder with its objective read from the table at `objective_index`; the caller sets `decoder`. */
mps_lua_decoder *mps_lua_push_decoder(lua_State *L, int instance_index, int objective_index);

/* The decoder at `index`, which no call may be using. */
mps_lua_decoder *mps_lua_check_decoder(lua_State *L, int index);

/* The order or the pair at `index`, which must be of the kind and the instance that the decoder takes. */
uint32_t *mps_lua_check_input(lua_State *L, int index, const mps_lua_decoder *handle);

/* As mps_lua_check_decoder, for one that core.evaluator has prepared. */
mps_lua_decoder *mps_lua_check_evaluator(lua_State *L, int index);

/* The machines at `index`, and the optional makespan after them. */
mps_box mps_lua_check_box(lua_State *L, int index, const mps_decoder *decoder);

/* The optional count of an order's first places at `index`; by default all. */
uint32_t mps_lua_check_places(lua_State *L, int index, const mps_decoder *decoder);

/* Pushes the energy, and the machines and the makespan if the score is complete. Returns how many. */
int mps_lua_push_score(lua_State *L, const mps_score *score);

typedef struct {
  mps_search *search; /* owned */
  bool busy;          /* it is in a pool's hands */
} mps_lua_search;

/* The open search at `index`, which no thread may be advancing. */
mps_lua_search *mps_lua_check_search(lua_State *L, int index);

/* Pushes a search on the instance at `instance_index`; the caller stores the search in the slot returned. */
mps_search **mps_lua_push_search(lua_State *L, int instance_index);

#endif
