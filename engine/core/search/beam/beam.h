/* Beam search over skylines, for thin boxes. It packs from the bottom up and keeps the partial packings that
 * have wasted least. Each type of task has a price, the waste that it is expected to cause if it is left for
 * later, so that hard tasks go in while there is still a choice of neighbours. Each run corrects the prices
 * for the next. */
#ifndef MPS_BEAM_H
#define MPS_BEAM_H

#include "core/model/search.h"

enum { MPS_BEAM_MOST_TASKS = 60000 };

typedef struct {
  int64_t machines; /* at least the largest size */
  int64_t makespan; /* aimed at; a packing may end above it */
  uint32_t breadth; /* partial packings kept at each step */
  uint32_t runs;
  uint32_t learned; /* runs that the prices have been through */
  double haste;     /* the first prices, as a share of each task's work */
  uint64_t seed;
  const float *prices; /* one for each type, or NULL */
} mps_beam_settings;

typedef struct {
  uint32_t runs;
  int64_t least_makespan;
  double mean_makespan;
  const float *prices; /* the search's own */
} mps_beam_report;

/* After the last run, or the first that meets the aim, the verdict is MPS_FITS, with the packing that ends
 * first. NULL when out of memory. */
mps_search *mps_beam_new(const mps_instance *instance, const mps_beam_settings *settings);

/* False unless this is a beam search that has ended. */
bool mps_beam_outcome(const mps_search *search, mps_beam_report *report);

#endif
