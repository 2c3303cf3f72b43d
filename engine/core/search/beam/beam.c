#include "core/search/beam/beam.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/search/beam/prices.h"
#include "core/util/arithmetic.h"

/* Most waste arises among the last tasks, so the beam is broader there. For each packing that is kept, JUDGED
 * are made and judged in full. */
enum { END_TASKS = 12, END_BREADTH = 2, JUDGED = 2, MOST_LINKS = 1 << 21, MOST_BYTES = 1 << 24 };

typedef struct {
  mps_search search;
  mps_beam_settings settings;
  mps_strip strip;
  mps_rng rng;
  uint64_t steps;
  uint32_t runs, depth, kept, links;
  size_t bytes;                      /* of a partial packing */
  char *now, *next;                  /* partial packings */
  mps_move *ranked;                  /* the kept ones of `now`, by `parent` */
  mps_move *moves;                   /* from them */
  mps_move *history;                 /* every kept packing's last move; `parent` is the move before */
  uint64_t *seen;                    /* a hash table */
  mps_move *path;                    /* of the last run */
  double *expected;                  /* waste along it */
  mps_segment *corner, *best_corner; /* by type, then by copy */
  uint32_t *first;                   /* each type's place in those */
  int64_t best;
  double total; /* of the runs' makespans */
} beam;

static mps_partial *at(const beam *self, char *partials, uint32_t i) {
  return (mps_partial *)(void *)(partials + i * self->bytes);
}

/* Moves the `wanted` lowest scores to the front, the highest of them last. */
static uint32_t keep_lowest(mps_move *moves, uint32_t count, uint32_t wanted) {
  if (count <= wanted) return count;
  for (int64_t low = 0, high = count - 1, k = wanted - 1; low < high;) {
    float pivot = moves[(low + high) / 2].score;
    int64_t i = low, j = high;
    while (i <= j) {
      while (moves[i].score < pivot) i++;
      while (moves[j].score > pivot) j--;
      if (i > j) break;
      mps_move moved = moves[i];
      moves[i++] = moves[j];
      moves[j--] = moved;
    }
    if (k > j && k < i) break;
    high = k <= j ? j : high;
    low = k >= i ? i : low;
  }
  return wanted;
}

static uint32_t list_moves(beam *self, uint32_t wanted) {
  uint32_t count = 0, room = 2 * wanted + 2 * self->strip.types;
  float cut = INFINITY;
  for (uint32_t i = 0; i < self->kept; i++) {
    uint32_t parent = self->ranked[i].parent;
    count += mps_partial_moves(&self->strip, at(self, self->now, parent), parent, cut, self->moves + count,
                               room - count);
    if (count < 2 * wanted) continue;
    self->steps += 25 * (uint64_t)count;
    count = keep_lowest(self->moves, count, wanted);
    cut = self->moves[count - 1].score;
  }
  return keep_lowest(self->moves, count, wanted);
}

static bool is_new(uint64_t *seen, size_t slots, uint64_t hash) {
  size_t slot = (hash >> 20) % slots;
  while (seen[slot] && seen[slot] != hash) slot = slot + 1 < slots ? slot + 1 : 0;
  bool fresh = !seen[slot];
  seen[slot] = hash;
  return fresh;
}

/* Places one more task in every packing of the beam. */
static void deepen(beam *self) {
  uint32_t left = self->search.instance->count - self->depth++, made = 0;
  uint32_t breadth = self->settings.breadth * (left <= END_TASKS ? END_BREADTH : 1);
  uint32_t count = list_moves(self, JUDGED * breadth);
  memset(self->seen, 0, 2 * (size_t)count * sizeof *self->seen);
  for (uint32_t i = 0; i < count; i++) {
    mps_partial *child = at(self, self->next, made);
    mps_move move = self->moves[i];
    mps_partial_copy(&self->strip, child, at(self, self->now, move.parent));
    mps_partial_move(&self->strip, child, move);
    if (!is_new(self->seen, 2 * (size_t)count, mps_partial_hash(child) | 1)) continue;
    mps_partial_judge(&self->strip, child, move.type);
    move.score = (float)child->score;
    move.parent = made;
    self->ranked[made++] = move;
  }
  self->steps += 200 * (uint64_t)count;
  self->kept = keep_lowest(self->ranked, made, left > 1 ? breadth : 1);
  for (uint32_t i = 0; i < self->kept; i++) {
    mps_partial *child = at(self, self->next, self->ranked[i].parent);
    self->history[self->links] = self->ranked[i];
    self->history[self->links].parent = child->link;
    child->link = self->links++;
  }
  char *spare = self->now;
  self->now = self->next;
  self->next = spare;
}

static void begin_run(beam *self) {
  mps_strip_shake(&self->strip, &self->rng);
  mps_partial_begin(&self->strip, at(self, self->now, 0));
  self->ranked[0].parent = self->depth = self->links = 0;
  self->kept = 1;
}

/* Replays the winner's moves for its corners and its waste. */
static void end_run(beam *self) {
  const mps_instance *instance = self->search.instance;
  mps_partial *replay = at(self, self->next, 0);
  for (uint32_t k = instance->count, link = self->links - 1; k-- > 0; link = self->history[link].parent)
    self->path[k] = self->history[link];
  mps_partial_begin(&self->strip, replay);
  for (uint32_t k = 0; k < instance->count; k++) {
    uint32_t type = self->path[k].type;
    self->expected[k] = replay->score + replay->paid;
    mps_segment corner = mps_partial_move(&self->strip, replay, self->path[k]);
    self->corner[self->first[type] + replay->left[type]] = corner;
    mps_partial_judge(&self->strip, replay, type);
  }
  self->expected[instance->count] =
      (double)replay->ceiling * (double)self->strip.machines - (double)instance->work;
  mps_strip_learn(&self->strip, self->path, self->expected, instance->count,
                  self->settings.learned + self->runs++);
  self->total += (double)replay->ceiling;
  if (replay->ceiling >= self->best) return;
  self->best = replay->ceiling;
  memcpy(self->best_corner, self->corner, instance->count * sizeof *self->corner);
}

static mps_code advance(mps_search *search, int64_t effort, const mps_stop *stop) {
  beam *self = (beam *)search;
  for (int64_t end = search->spent + effort; search->spent < end && search->verdict == MPS_OPEN;) {
    if (self->kept == 0) begin_run(self);
    deepen(self);
    if (self->depth == search->instance->count) {
      end_run(self);
      self->kept = 0;
      /* A run that meets its aim ends the search, so that the aim can be lowered. */
      if (self->runs == self->settings.runs || self->best <= self->strip.makespan) search->verdict = MPS_FITS;
    }
    bool poll = (int64_t)(self->steps / 1000000) != search->spent / 1000;
    search->spent = (int64_t)(self->steps / 1000);
    if (poll && mps_stop_due(stop)) break;
  }
  return MPS_DONE;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  beam *self = (beam *)search;
  mps_partial *counter = at(self, self->next, 0);
  mps_partial_begin(&self->strip, counter);
  for (uint32_t task = 0; task < schedule->count; task++) {
    uint32_t type = search->instance->type[task];
    mps_segment corner = self->best_corner[self->first[type] + --counter->left[type]];
    schedule->first[task] = corner.x;
    schedule->start[task] = corner.y;
  }
  mps_schedule_measure(schedule, search->instance);
}

static void destroy(mps_search *search) {
  beam *self = (beam *)search;
  void *owned[] = {self->now,  self->next,     self->ranked, self->moves,       self->history, self->seen,
                   self->path, self->expected, self->corner, self->best_corner, self->first};
  for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
  mps_strip_free(&self->strip);
  free(self);
}

static const mps_search_class CLASS = {advance, extract, destroy};

static bool allocate(beam *self) {
  size_t count = self->search.instance->count, types = self->strip.types;
  size_t levels = count + (size_t)END_TASKS * END_BREADTH;
  self->bytes = mps_partial_bytes(&self->strip);
  int64_t most =
      mps_min((int64_t)(MOST_LINKS / levels), (int64_t)(MOST_BYTES / self->bytes / JUDGED / END_BREADTH));
  size_t breadth = self->settings.breadth = (uint32_t)mps_min(self->settings.breadth, most);
  size_t judged = breadth * END_BREADTH * JUDGED;
  return (self->now = malloc(judged * self->bytes)) && (self->next = malloc(judged * self->bytes)) &&
         (self->ranked = malloc(judged * sizeof *self->ranked)) &&
         (self->moves = malloc(2 * (judged + types) * sizeof *self->moves)) &&
         (self->history = malloc(levels * breadth * sizeof *self->history)) &&
         (self->seen = malloc(2 * judged * sizeof *self->seen)) &&
         (self->path = malloc(count * sizeof *self->path)) &&
         (self->expected = malloc((count + 1) * sizeof *self->expected)) &&
         (self->corner = malloc(count * sizeof *self->corner)) &&
         (self->best_corner = malloc(count * sizeof *self->best_corner)) &&
         (self->first = calloc(types, sizeof *self->first));
}

mps_search *mps_beam_new(const mps_instance *instance, const mps_beam_settings *settings) {
  beam *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->search = (mps_search){.class = &CLASS, .instance = instance};
  self->settings = *settings;
  self->strip.steps = &self->steps;
  self->best = INT64_MAX;
  mps_rng_seed(&self->rng, settings->seed);
  if (!mps_strip_init(&self->strip, instance, settings) || !allocate(self)) {
    destroy(&self->search);
    return NULL;
  }
  for (uint32_t type = 1; type < instance->types; type++)
    self->first[type] = self->first[type - 1] + self->strip.count[type - 1];
  return &self->search;
}

bool mps_beam_outcome(const mps_search *search, mps_beam_report *report) {
  const beam *self = (const beam *)search;
  if (search->class != &CLASS || search->verdict != MPS_FITS) return false;
  *report = (mps_beam_report){self->runs, self->best, self->total / self->runs, self->strip.price};
  return true;
}
