#include "core/decode/skyline/skyline.h"

#include <stdlib.h>
#include <string.h>

#include "core/decode/skyline/skyline_sets.h"
#include "core/decode/skyline/tree.h"
#include "core/util/arithmetic.h"

#define INLINE static inline __attribute__((always_inline))

enum { MOST_WORDS = 16, MOST_REPLACEMENTS = 6, NONE = -1 };

/* It reaches from x to the next segment's x. */
typedef struct {
  int64_t x, y;
} segment;

typedef struct {
  mps_decoder base;
  int64_t machines, makespan;
  mps_sets sizes, durations;
  uint32_t *order;  /* the one that the sets describe */
  segment *outline; /* the first and the last are the box's walls */
  segment *corner;  /* of each place's task */
} skyline;

static void follow(skyline *self, const uint32_t *order) {
  uint32_t count = self->base.instance->count, changed = 0, places[MOST_REPLACEMENTS + 1];
  for (uint32_t place = 0; place < count && changed <= MOST_REPLACEMENTS; place++)
    if (order[place] != self->order[place]) places[changed++] = place;
  if (changed > MOST_REPLACEMENTS) {
    memcpy(self->order, order, count * sizeof *order);
    mps_sets_fill(&self->sizes, order, count);
    mps_sets_fill(&self->durations, order, count);
    return;
  }
  while (changed-- > 0) {
    uint32_t place = places[changed];
    mps_sets_replace(&self->sizes, place, self->order[place], order[place]);
    mps_sets_replace(&self->durations, place, self->order[place], order[place]);
    self->order[place] = order[place];
  }
}

INLINE int first_place(const uint64_t *set, size_t words) {
  for (size_t w = 0; w < words; w++)
    if (set[w]) return (int)w * 64 + __builtin_ctzll(set[w]);
  return NONE;
}

/* to = from & the places whose value is at most `limit`; false if that is empty. */
INLINE bool keep_up_to(uint64_t *to, const uint64_t *from, const mps_sets *sets, uint32_t rank,
                       size_t words) {
  uint64_t any = 0;
  for (size_t w = 0; w < words; w++) any |= to[w] = from[w] & sets->up_to[rank * words + w];
  return any != 0;
}

/* to |= from & the places whose value is exactly `value`; false if that adds nothing. */
INLINE bool add_equal(uint64_t *to, const uint64_t *from, const mps_sets *sets, int64_t value, size_t words) {
  uint32_t rank = mps_sets_rank(sets, value);
  const uint64_t *upper = sets->up_to + rank * words, *lower = upper - (sets->value[rank] == value) * words;
  uint64_t any = 0;
  for (size_t w = 0; w < words; w++) any |= to[w] |= from[w] & (upper[w] ^ lower[w]);
  return any != 0;
}

/* The place of the task for a gap at least as wide as the narrowest that waits. Walls are above 0. */
INLINE int choose(const skyline *self, const uint64_t *waiting, int64_t width, int64_t narrowest,
                  int64_t taller, int64_t lower, size_t words) {
  uint64_t fit[MOST_WORDS], level[MOST_WORDS];
  for (size_t w = 0; w < words; w++) fit[w] = level[w] = 0;
  if (add_equal(fit, waiting, &self->sizes, width, words)) {
    add_equal(level, fit, &self->durations, taller, words);
    return first_place(add_equal(level, fit, &self->durations, lower, words) ? level : fit, words);
  }
  if (keep_up_to(fit, waiting, &self->sizes, mps_sets_rank(&self->sizes, width - narrowest), words))
    return first_place(add_equal(level, fit, &self->durations, taller, words) ? level : fit, words);
  keep_up_to(fit, waiting, &self->sizes, mps_sets_rank(&self->sizes, width), words);
  return first_place(fit, words);
}

/* Lifts `width` of the gap, at its left or its right, to `y`. Returns the new place of the closing wall. */
INLINE segment *lift(segment *outline, segment *gap, segment *wall, int64_t width, int64_t y, bool at_left) {
  bool whole = width == gap[1].x - gap->x;
  bool joins_left = (whole || at_left) && gap - 1 > outline && gap[-1].y == y;
  bool joins_right = (whole || !at_left) && gap + 1 < wall && gap[1].y == y;
  if (whole) {
    int removed = joins_left + joins_right;
    gap->y = y;
    for (segment *s = gap + !joins_left; removed && s + removed <= wall; s++) *s = s[removed];
    return wall - removed;
  }
  if (joins_left || joins_right) {
    gap[joins_right].x += joins_left ? width : -width;
    return wall;
  }
  for (segment *s = wall; s > gap; s--) s[1] = *s;
  gap[1] = at_left ? (segment){gap->x + width, gap->y} : (segment){gap[1].x - width, y};
  if (at_left) gap->y = y;
  return wall + 1;
}

/* The waste so far, less the room that the box has to spare, bounds the work left out. */
INLINE mps_code fill_box(skyline *self, double limit, mps_score *score, size_t words) {
  const mps_instance *instance = self->base.instance;
  const int64_t top = self->makespan, area = mps_product(self->machines, top);
  int64_t left_out = instance->work, shortfall = instance->work - area, machines = 0, makespan = 0;
  segment *outline = self->outline, *wall = outline + 2;
  outline[0] = (segment){0, top};
  outline[1] = (segment){0, 0};
  outline[2] = (segment){self->machines, top};
  uint64_t waiting[MOST_WORDS], narrow[MOST_WORDS];
  memcpy(waiting, self->sizes.up_to + self->sizes.ranks * words, words * sizeof *waiting);

  for (uint32_t narrowest = 1;;) {
    segment *gap = outline + 1;
    int64_t y = gap->y;
    for (segment *s = gap + 1; s < wall; s++) {
      gap = s->y < y ? s : gap;
      y = mps_min(y, s->y);
    }
    if (!keep_up_to(waiting, waiting, &self->durations, mps_sets_rank(&self->durations, top - y), words))
      break;
    while (!keep_up_to(narrow, waiting, &self->sizes, narrowest, words)) narrowest++;

    int64_t width = gap[1].x - gap->x, left = gap[-1].y - y, right = gap[1].y - y,
            lower = mps_min(left, right);
    if (width < self->sizes.value[narrowest]) {
      if (area < MPS_UNLIMITED) shortfall += width * lower;
      if ((double)shortfall > limit) return MPS_CUT;
      wall = lift(outline, gap, wall, width, y + lower, true);
      continue;
    }
    int place =
        choose(self, waiting, width, self->sizes.value[narrowest], mps_max(left, right), lower, words);
    for (size_t w = 0; w < words; w++)
      waiting[w] ^= (uint64_t)(w == (size_t)place / 64) << (size_t)place % 64;
    int64_t size = instance->size[self->order[place]], duration = instance->duration[self->order[place]];
    self->corner[place] = (segment){left >= right ? gap->x : gap[1].x - size, y};
    left_out -= size * duration;
    machines = mps_max(machines, self->corner[place].x + size);
    makespan = mps_max(makespan, y + duration);
    wall = lift(outline, gap, wall, size, y + duration, left >= right);
  }
  *score = (mps_score){(double)left_out, left_out == 0, machines, makespan};
  return score->energy > limit ? MPS_CUT : MPS_DONE;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed;
  skyline *self = (skyline *)decoder;
  follow(self, order);
  /* With the length known, the sets stay in registers. */
  switch (self->sizes.words) {
  case 1:
    return fill_box(self, limit, score, 1);
  case 2:
    return fill_box(self, limit, score, 2);
  case 3:
    return fill_box(self, limit, score, 3);
  case 4:
    return fill_box(self, limit, score, 4);
  default:
    return fill_box(self, limit, score, self->sizes.words);
  }
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const skyline *self = (skyline *)decoder;
  for (uint32_t place = 0; place < schedule->count; place++) {
    schedule->first[self->order[place]] = self->corner[place].x;
    schedule->start[self->order[place]] = self->corner[place].y;
  }
  mps_schedule_measure(schedule, decoder->instance);
}

static void resize(mps_decoder *decoder, int64_t machines, int64_t makespan) {
  skyline *self = (skyline *)decoder;
  self->machines = machines;
  self->makespan = makespan;
}

static void destroy(mps_decoder *decoder) {
  skyline *self = (skyline *)decoder;
  mps_sets_free(&self->sizes);
  mps_sets_free(&self->durations);
  free(self->order);
  free(self->outline);
  free(self->corner);
  free(self);
}

mps_decoder *mps_skyline_new(const mps_instance *instance) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .resize = resize, .free = destroy};
  uint32_t count = instance->count;
  if (count > MOST_WORDS * 64) return mps_skyline_tree_new(instance);
  skyline *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->base = (mps_decoder){.class = &class, .instance = instance, .repeatable = true};
  resize(&self->base, instance->max_size, MPS_UNLIMITED);
  self->order = calloc(count, sizeof *self->order);
  self->outline = calloc((size_t)count + 3, sizeof *self->outline);
  self->corner = calloc(count, sizeof *self->corner);
  if (!self->order || !self->outline || !self->corner ||
      !mps_sets_init(&self->sizes, instance->size, count) ||
      !mps_sets_init(&self->durations, instance->duration, count)) {
    destroy(&self->base);
    return NULL;
  }
  for (uint32_t place = 0; place < count; place++) self->order[place] = place;
  mps_sets_fill(&self->sizes, self->order, count);
  mps_sets_fill(&self->durations, self->order, count);
  return &self->base;
}
