#include "core/util/pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "core/util/stop.h"

enum { STACK_BYTES = 4 << 20 };

struct mps_pool {
  pthread_mutex_t lock; /* guards the two lists and `closing` */
  pthread_cond_t work, progress;
  mps_job *waiting, *ended;
  bool closing;
  int count;
  pthread_t threads[];
};

int mps_pool_cores(void) {
  cpu_set_t allowed;
  long cores =
      sched_getaffinity(0, sizeof allowed, &allowed) ? sysconf(_SC_NPROCESSORS_ONLN) : CPU_COUNT(&allowed);
  return cores > 1 ? (int)cores : 1;
}

static void append(mps_job **list, mps_job *job) {
  while (*list) list = &(*list)->next;
  job->next = NULL;
  *list = job;
}

static mps_job *unlink_job(mps_job **list, const mps_job *wanted) {
  while (*list && wanted && *list != wanted) list = &(*list)->next;
  mps_job *job = *list;
  if (job) *list = job->next;
  return job;
}

static void *serve(void *argument) {
  mps_pool *pool = argument;
  pthread_mutex_lock(&pool->lock);
  while (!pool->closing) {
    mps_job *job = unlink_job(&pool->waiting, NULL);
    if (!job) {
      pthread_cond_wait(&pool->work, &pool->lock);
      continue;
    }
    pthread_mutex_unlock(&pool->lock);
    job->run(job);
    pthread_mutex_lock(&pool->lock);
    append(&pool->ended, job);
    pthread_cond_signal(&pool->progress);
  }
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

/* The threads block every signal, so that the host's handlers run on the host's own threads. */
static void start_threads(mps_pool *pool, int threads) {
  sigset_t all, before;
  pthread_attr_t attributes;
  if (threads < 1 || pthread_attr_init(&attributes)) return;
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  while (pool->count < threads && !pthread_create(&pool->threads[pool->count], &attributes, serve, pool))
    pool->count++;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
}

mps_pool *mps_pool_new(int threads) {
  mps_pool *pool = calloc(1, sizeof *pool + (size_t)threads * sizeof *pool->threads);
  if (!pool) return NULL;
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->work, NULL);
  pthread_cond_init(&pool->progress, &monotonic);
  pthread_condattr_destroy(&monotonic);
  start_threads(pool, threads);
  return pool;
}

void mps_pool_submit(mps_pool *pool, mps_job *job) {
  pthread_mutex_lock(&pool->lock);
  append(&pool->waiting, job);
  pthread_mutex_unlock(&pool->lock);
  pthread_cond_signal(&pool->work);
}

mps_job *mps_pool_take(mps_pool *pool, mps_job *wanted, double seconds) {
  if (pool->count == 0) {
    mps_job *job = unlink_job(&pool->waiting, wanted);
    if (job) job->run(job);
    return job;
  }
  double end = mps_clock_now() + seconds;
  struct timespec until = {.tv_sec = (time_t)end};
  until.tv_nsec = (long)((end - (double)until.tv_sec) * 1e9);
  pthread_mutex_lock(&pool->lock);
  mps_job *job = unlink_job(&pool->ended, wanted);
  for (bool late = false; !job && !late; job = unlink_job(&pool->ended, wanted))
    late = pthread_cond_timedwait(&pool->progress, &pool->lock, &until) != 0;
  pthread_mutex_unlock(&pool->lock);
  return job;
}

void mps_pool_free(mps_pool *pool) {
  if (!pool) return;
  pthread_mutex_lock(&pool->lock);
  pool->closing = true;
  pthread_mutex_unlock(&pool->lock);
  pthread_cond_broadcast(&pool->work);
  for (int i = 0; i < pool->count; i++) pthread_join(pool->threads[i], NULL);
  pthread_mutex_destroy(&pool->lock);
  pthread_cond_destroy(&pool->work);
  pthread_cond_destroy(&pool->progress);
  free(pool);
}
