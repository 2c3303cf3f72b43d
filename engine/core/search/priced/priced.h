/* A beam search over skylines, for thin boxes. It packs from the bottom up and keeps the partial packings
 * that have wasted least. Each kind of task has a price, the waste that it is expected to cause if it is left
 * for later, so that hard tasks go in while there is still a choice of neighbours. Each run corrects the
 * prices for the next. A move also chooses the task's shape, whose extra work counts as waste. */
#ifndef MPS_PRICED_H
#define MPS_PRICED_H

#include "core/model/search.h"

enum { MPS_PRICED_MOST_TASKS = 60000 };

/* lua/mpsched/solver/weights.lua says what each means. */
typedef struct {
  float step_cost, step_share, room_share, plenty, nearby_pull, lateness_pull, least_rate, shake, flat, taper;
} mps_priced_weights;

typedef struct {
  mps_priced_weights weights;
  int64_t machines; /* at least the largest size */
  int64_t makespan; /* aimed at; a packing may end above it */
  uint32_t breadth; /* partial packings kept at each step */
  uint32_t runs;
  uint32_t learned; /* runs that the prices have been through */
  double haste;     /* the first prices, as a share of each task's work */
  uint64_t seed;
  const float *prices; /* by kind, with as many entries as there are types; or NULL */
} mps_priced_settings;

typedef struct {
  uint32_t runs;
  int64_t least_makespan;
  double mean_makespan;
  const float *prices; /* the search's own */
} mps_priced_report;

/* After the last run, or the first that meets the aim, the verdict is MPS_FITS, with the packing that ends
 * first. NULL when out of memory. */
mps_search *mps_priced_new(const mps_instance *instance, const mps_priced_settings *settings);

/* False unless this is a priced search that has ended. */
bool mps_priced_outcome(const mps_search *search, mps_priced_report *report);

#endif
