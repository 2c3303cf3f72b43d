/* Beam searches for boxes with little or no idle space. Each is one pass, which ends with MPS_FITS or
 * MPS_GAVE_UP and proves nothing. Its `value` is then 0 unless it had to drop states, so that a wider pass
 * may do better. */
#ifndef MPS_TIGHT_H
#define MPS_TIGHT_H

#include "core/model/search.h"

enum { MPS_FILL_MOST_TASKS = 4096, MPS_BLOCKS_MOST_TASKS = 255, MPS_TIGHT_MOST_SIDE = 1 << 29 };

/* Memory is bounded by these, whatever a pass asks for. */
enum { MPS_TIGHT_MOST_STATES = 1 << 20, MPS_FILL_MOST_BYTES = 18 << 20, MPS_BLOCKS_MOST_BYTES = 10 << 20 };

/* lua/mpsched/solver/weights.lua says what each of these means. */
typedef struct {
  float log_work, work, diagonal, noise, corner, edge, depth, ceiling;
  float strain, band_match, step_match, full_width, gap_match, spare, cheap;
} mps_fill_weights;

typedef struct {
  float noise, pinwheel, promise, new_promise;
} mps_block_weights;

typedef struct {
  int64_t machines, makespan; /* the box: up to MPS_TIGHT_MOST_SIDE, and each task fits it */
  int64_t states;             /* about how many the pass may visit */
  uint64_t seed;
  float taper; /* above 0 */
} mps_tight_pass;

/* Both return NULL when out of memory. */

/* Fills the box from the bottom, a task at a time, in any of its shapes. */
mps_search *mps_fill_new(const mps_instance *instance, const mps_tight_pass *pass,
                         const mps_fill_weights *weights);

/* Joins the tasks into ever larger blocks with no idle space, until one block within the box holds them all:
 * two at a time along a shared side and, with `pinwheels`, four around a fifth. Each task has its thriftiest
 * shape. With `turning`, which needs mps_blocks_may_turn, a block may exchange its axes before it joins. */
mps_search *mps_blocks_new(const mps_instance *instance, const mps_tight_pass *pass,
                           const mps_block_weights *weights, bool pinwheels, bool turning);

/* Whether the tasks are few enough for turning, and have each of their shapes with its sides exchanged too.
 */
bool mps_blocks_may_turn(const mps_instance *instance);

#endif
