/* A pool of threads that run jobs in the order given. One thread owns it and makes all these calls. */
#ifndef MPS_POOL_H
#define MPS_POOL_H

typedef struct mps_job mps_job;

/* The first member of a job's own struct, which must stay in place until it is taken or the pool is freed. */
struct mps_job {
  void (*run)(mps_job *job);
  mps_job *next;
};

typedef struct mps_pool mps_pool;

/* The cores that this process may use. */
int mps_pool_cores(void);

/* With 0 threads, or if none can be started, mps_pool_take runs the jobs itself. NULL when out of memory. */
mps_pool *mps_pool_new(int threads);

void mps_pool_submit(mps_pool *pool, mps_job *job);

/* Waits up to `seconds` for `wanted` to end, or for any job if that is NULL. NULL if none did. */
mps_job *mps_pool_take(mps_pool *pool, mps_job *wanted, double seconds);

/* Waits for the jobs that are running, and forgets the rest. */
void mps_pool_free(mps_pool *pool);

#endif
