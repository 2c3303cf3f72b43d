/* A pool of threads that advance searches. */
#include <math.h>

#include "binding/binding.h"
#include "core/util/pool.h"

static const char TYPE[] = "mpsched.pool";
static const double POLL_SECONDS = 0.02;

/* Its user value maps each job's address to the job, and each search to its job. */
typedef struct {
  mps_pool *pool;
  atomic_int cancel;
  mps_stop stop;
} lua_pool;

/* Its user value is the search. */
typedef struct {
  mps_job job;
  mps_lua_search *search;
  int64_t effort;
  const lua_pool *pool;
  mps_code code;
} lua_job;

static lua_pool *check(lua_State *L) {
  lua_pool *self = luaL_checkudata(L, 1, TYPE);
  luaL_argcheck(L, self->pool, 1, "the pool is closed");
  return self;
}

static void run_job(mps_job *job) {
  lua_job *self = (lua_job *)job;
  if (!atomic_load(&self->pool->cancel))
    self->code = mps_search_advance(self->search->search, self->effort, &self->pool->stop);
}

/* pool:submit(search, effort) */
static int pool_submit(lua_State *L) {
  lua_pool *self = check(L);
  mps_lua_search *search = mps_lua_check_search(L, 2);
  int64_t effort = luaL_checkinteger(L, 3);
  lua_getiuservalue(L, 1, 1);
  lua_job *job = lua_newuserdatauv(L, sizeof *job, 1);
  *job = (lua_job){{run_job, NULL}, search, effort, self, MPS_DONE};
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, -2, 1);
  lua_pushvalue(L, -1);
  lua_rawsetp(L, -3, job);
  lua_rawsetp(L, -2, search);
  search->busy = true;
  mps_pool_submit(self->pool, &job->job);
  return 0;
}

/* pool:take([search]) -> that search, or any, once its job has ended; nil after a short wait. */
static int pool_take(lua_State *L) {
  lua_pool *self = check(L);
  lua_settop(L, 2);
  lua_getiuservalue(L, 1, 1);
  lua_rawgetp(L, 3, lua_touserdata(L, 2));
  if (atomic_load(mps_lua_interrupts(L))) atomic_store(&self->cancel, 1);
  lua_job *job = (lua_job *)mps_pool_take(self->pool, lua_touserdata(L, -1), POLL_SECONDS);
  if (!job) return 0;
  job->search->busy = false;
  lua_rawgetp(L, 3, job);
  lua_getiuservalue(L, -1, 1);
  lua_pushnil(L);
  lua_rawsetp(L, 3, job->search);
  lua_pushnil(L);
  lua_rawsetp(L, 3, job);
  if (job->code == MPS_NOMEM) mps_lua_raise_for(L, MPS_NOMEM);
  return 1;
}

/* pool:cancel() makes every job end as soon as it can. */
static int pool_cancel(lua_State *L) {
  atomic_store(&check(L)->cancel, 1);
  return 0;
}

static void close_pool(lua_pool *self) {
  atomic_store(&self->cancel, 1);
  mps_pool_free(self->pool);
  self->pool = NULL;
}

static int pool_close(lua_State *L) {
  close_pool(luaL_checkudata(L, 1, TYPE));
  return 0;
}

/* core.with_pool(threads, until, function(pool)): jobs end by `until` on the clock of core.now. The function
 * cannot yield, so however it ends, the threads are gone before anything that they use can be collected. */
static int with_pool(lua_State *L) {
  lua_Integer threads = luaL_checkinteger(L, 1);
  luaL_argcheck(L, threads >= 1 && threads <= INT16_MAX, 1, "out of range");
  double until = luaL_optnumber(L, 2, INFINITY);
  lua_settop(L, 3);
  lua_pool *self = mps_lua_new_object(L, TYPE, sizeof *self, 1);
  lua_newtable(L);
  lua_setiuservalue(L, 4, 1);
  atomic_init(&self->cancel, 0);
  /* On one thread the caller runs the jobs, and so cannot pass an interrupt on to them. */
  self->stop = (mps_stop){threads == 1 ? mps_lua_interrupts(L) : &self->cancel, until};
  lua_toclose(L, 4); /* for a state that is closed meanwhile, by os.exit */
  self->pool = mps_lua_need(L, mps_pool_new(threads == 1 ? 0 : (int)threads));
  lua_pushvalue(L, 3);
  lua_pushvalue(L, 4);
  int status = lua_pcall(L, 1, 0, 0);
  close_pool(self);
  return status == LUA_OK ? 0 : lua_error(L);
}

static int cores(lua_State *L) {
  lua_pushinteger(L, mps_pool_cores());
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"with_pool", with_pool}, {"cores", cores}, {0}};
static const luaL_Reg METHODS[] = {
    {"submit", pool_submit}, {"take", pool_take}, {"cancel", pool_cancel}, {"__close", pool_close}, {0}};
const mps_lua_part mps_lua_pool_part = {.functions = FUNCTIONS, .type = TYPE, .methods = METHODS};
