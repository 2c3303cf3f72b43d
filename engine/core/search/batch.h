/* The neighbours of one iteration, decoded one after another or on several threads. */
#ifndef MPS_BATCH_H
#define MPS_BATCH_H

#include "core/decode/decoder.h"
#include "core/util/pool.h"

typedef struct {
  mps_job job;
  mps_decoder *decoder; /* holds this neighbour's schedule until the batch is decoded again */
  uint32_t *order;
  uint64_t seed;
  uint32_t maker; /* the operator that made it */
  double limit;
  bool wanted; /* false to leave it out */
  mps_code code;
  mps_score score;
} mps_neighbour;

typedef struct {
  uint32_t lanes; /* neighbours that can be decoded at once */
  mps_pool *pool;
  mps_neighbour *lane; /* the first uses the caller's decoder, and the others clones of it */
} mps_batch;

/* Has a single lane where threads would not pay or the decoder has no clones. False when out of memory. */
bool mps_batch_init(mps_batch *batch, mps_arena *memory, mps_decoder *decoder, uint32_t neighbours,
                    int threads);

/* Frees the threads and the clones. */
void mps_batch_release(mps_batch *batch);

/* Decodes the wanted ones among the first `count` lanes. */
void mps_batch_decode(mps_batch *batch, uint32_t count);

#endif
