/* How promising a partly filled box is: a weighted sum that stands for the logarithm of its number of
 * completions. A move scores its state's rating plus a quick estimate of the change. */
#include <math.h>
#include <stdlib.h>

#include "core/search/tight/filling.h"

typedef struct {
  mps_supply sizes, durations;
  float rating;
} survey;

/* A valley as a task sees it, which goes against the near wall. */
typedef struct {
  int32_t width, room;
  int32_t near, far;             /* the heights of the walls */
  int32_t near_width, far_width; /* and of their tops */
  int32_t least_size;
  int64_t cheap;
  float waste_weight, wall_weight, floor_weight;
} valley_view;

float mps_fill_price(const mps_fill *fill, mps_shape shape) {
  float size = (float)shape.size / fill->size, duration = (float)shape.duration / fill->duration;
  return fill->weights.log_work * logf(size * duration) + fill->weights.work * size * duration +
         fill->weights.diagonal * (size * size + duration * duration);
}

/* The ways to share spare space between k tasks grow as its k-th power: this weighs its logarithm. */
static float spare_weight(const mps_fill *fill, uint32_t left) {
  return fill->weights.spare * (float)(left + 16);
}

/* About the least waste that a task can leave. */
static float grain(const mps_fill *fill) { return fill->size < fill->duration ? fill->size : fill->duration; }

/* What one more unit of waste takes off the rating. */
static float waste_weight(const mps_fill *fill, int64_t spare, uint32_t left) {
  return spare_weight(fill, left) / ((float)spare + grain(fill));
}

int64_t mps_fill_cheap(const mps_fill *fill, int64_t spare, uint32_t left) {
  return mps_min(spare, (int64_t)(fill->weights.cheap / waste_weight(fill, spare, left)));
}

/* Free space is best deep and compact, with few corners, and with steps that one task can level. */
MPS_INLINE float rate_shape(const mps_fill *fill, const mps_fill_state *state, const mps_supply *durations) {
  int corners = 0, matches = 0;
  float walls = 0, floors = 0, area = 0, moment = 0;
  for (int i = 1; i <= state->segments + 1; i++) {
    const mps_segment *segment = state->skyline + i;
    int32_t step = abs((int32_t)(segment->y - segment[-1].y)), room = fill->makespan - (int32_t)segment->y;
    int32_t width = room > 0 ? (int32_t)mps_segment_width(segment) : 0;
    float column = (float)width * (float)room;
    corners += step > 0;
    matches += i > 1 && i <= state->segments && mps_supply_has(durations, step);
    walls += (float)step;
    floors += (float)(2 * width);
    area += column;
    moment += column * (float)room;
  }
  return fill->weights.depth * moment / (area * (float)fill->makespan) +
         fill->weights.step_match * (float)matches - fill->weights.corner * (float)corners -
         fill->weights.edge * (walls / fill->duration + floors / fill->size);
}

/* False if the tasks left must waste more than there is to spare. */
MPS_INLINE bool take_survey(const mps_fill *fill, const mps_fill_state *state, uint32_t left, survey *found) {
  mps_supply sizes = mps_supply_rows(state->skyline, state->segments, fill->widths, state->left, fill->words);
  if (sizes.waste > state->spare) return false;
  mps_supply durations = mps_supply_columns(state->skyline, state->segments, fill->by_duration,
                                            state->left + fill->words, fill->words);
  if (durations.waste > state->spare) return false;
  float rating = state->earned + rate_shape(fill, state, &durations) +
                 fill->weights.band_match * (float)(sizes.matches + durations.matches) -
                 fill->weights.strain * (sizes.strain + durations.strain) +
                 spare_weight(fill, left) * logf(1 + (float)(state->spare - sizes.waste) / grain(fill));
  *found = (survey){sizes, durations, rating};
  return true;
}

MPS_INLINE valley_view view_valley(const mps_fill *fill, const mps_fill_state *state, uint32_t left) {
  const mps_segment *valley = state->skyline + state->valley;
  int toward = mps_fill_leans_left(valley) ? -1 : 1;
  int32_t widths[3] = {(int32_t)mps_segment_width(valley - 1), (int32_t)mps_segment_width(valley),
                       state->valley < state->segments ? (int32_t)mps_segment_width(valley + 1) : 0};
  return (valley_view){.width = widths[1],
                       .room = fill->makespan - (int32_t)valley->y,
                       .near = (int32_t)(valley[toward].y - valley->y),
                       .far = (int32_t)(valley[-toward].y - valley->y),
                       .near_width = widths[1 + toward],
                       .far_width = widths[1 - toward],
                       .least_size = fill->by_size[mps_fill_first(state->left)].length,
                       .cheap = mps_fill_cheap(fill, state->spare, left),
                       .waste_weight = waste_weight(fill, state->spare, left),
                       .wall_weight = fill->weights.edge / fill->duration,
                       .floor_weight = fill->weights.edge / fill->size};
}

/* The waste that levels a task's top, `rise` above a wall's, with it. */
static int64_t levelling(int64_t rise, int64_t width, int64_t wall_width) {
  return rise < 0 ? -rise * width : rise * wall_width;
}

/* `bonus` less the cost of the waste that it takes, if that is cheap enough to be made. */
static float if_cheap(const valley_view *valley, int64_t waste, float bonus) {
  return waste <= valley->cheap ? bonus - valley->waste_weight * (float)waste : 0;
}

/* `waste` is what the task must leave in the gap beside it. */
MPS_INLINE float rate_move(const mps_fill *fill, const valley_view *valley, const mps_supply *sizes,
                           mps_extent task, int64_t waste) {
  int32_t width = task.length, height = task.thickness, gap = valley->width - width;
  int64_t whole_gap = gap * mps_min(height, valley->far);
  int32_t walls = abs(valley->near - height) - valley->near;
  float change;
  if (gap < valley->least_size || whole_gap <= valley->cheap) {
    width = valley->width;
    waste = whole_gap;
    walls += abs(valley->far - height) - valley->far;
    change =
        fill->weights.full_width +
        if_cheap(valley, levelling(height - valley->far, width, valley->far_width), fill->weights.corner);
  } else {
    walls += height;
    change = (mps_supply_has(sizes, gap) ? fill->weights.gap_match : 0) - fill->weights.corner;
  }
  change +=
      if_cheap(valley, levelling(height - valley->near, width, valley->near_width), fill->weights.corner);
  int64_t above = (int64_t)(valley->room - height) * width;
  if (above <= valley->cheap) {
    change += valley->floor_weight * 2 * (float)width;
    if (valley->near < valley->room) change += if_cheap(valley, above, fill->weights.ceiling);
  }
  return change - valley->wall_weight * (float)walls - valley->waste_weight * (float)waste;
}

/* `shaped` is a constant wherever this is expanded. */
MPS_INLINE void propose(mps_fill *fill, const mps_fill_state *state, bool shaped) {
  uint32_t left = fill->beam.plan.depth - fill->beam.level, next = UINT32_MAX;
  survey found;
  if (!take_survey(fill, state, left, &found)) return;
  valley_view valley = view_valley(fill, state, left);
  /* The valley's own waste is in the rating, and comes again in each move's. */
  int64_t counted = (int64_t)mps_supply_shortfall(&found.sizes, valley.width) * valley.far;
  float rating = found.rating + valley.waste_weight * (float)counted;
  for (uint32_t word = 0; word < fill->words; word++)
    for (uint64_t bits = state->left[word]; bits; bits &= bits - 1) {
      uint32_t task = word * 64 + (uint32_t)__builtin_ctzll(bits);
      mps_extent extent = fill->by_size[task];
      if (extent.length > valley.width) return;
      bool tried = task == next && fill->tasks[task].repeats;
      next = task + 1;
      if (tried || extent.thickness > valley.room) continue;
      int64_t beside = mps_supply_shortfall(&found.sizes, valley.width - extent.length) *
                       mps_min(extent.thickness, valley.far);
      int64_t above =
          (int64_t)mps_supply_shortfall(&found.durations, valley.room - extent.thickness) * extent.length;
      const int64_t extra = shaped ? fill->tasks[task].extra : 0;
      if (beside + above + extra > state->spare) continue;
      float score = rating + fill->tasks[task].price + rate_move(fill, &valley, &found.sizes, extent, beside);
      if (extra) score -= valley.waste_weight * (float)extra;
      mps_beam_propose(&fill->beam, 1, task, score);
    }
}

void mps_fill_propose(mps_fill *fill, const mps_fill_state *state) {
  if (fill->shapes > 1)
    propose(fill, state, true);
  else
    propose(fill, state, false);
}
