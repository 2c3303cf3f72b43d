/* The moves from a partial packing, each with a quick guess at its score from the gap that it goes into. */
#include <string.h>

#include "core/search/priced/losses.h"

enum { NANOSECONDS_PER_GAP = 40, NANOSECONDS_PER_GUESS = 18, NANOSECONDS_PER_PROPOSAL = 40 };

typedef struct {
  int64_t y, width;
  int64_t wall[2], wall_width[2]; /* left and right; a wall of the box has no width */
  float step[2], loss, room_loss;
} gap;

static gap gap_at(const mps_strip *strip, const mps_partial *self, const mps_segment *skyline, int segments,
                  int i) {
  gap made = {.y = skyline[i].y, .width = mps_segment_width(skyline + i)};
  made.wall_width[0] = mps_segment_width(skyline + i - 1);
  made.wall_width[1] = i < segments ? mps_segment_width(skyline + i + 1) : 0;
  for (int side = 0; side < 2; side++) {
    made.wall[side] = skyline[i + 2 * side - 1].y - made.y;
    made.step[side] = made.wall_width[side] ? mps_step_cost(strip, made.wall[side], made.width, 0) : 0;
  }
  made.loss = mps_width_loss(strip, self, made.width);
  made.room_loss = mps_room_loss(strip, self, made.y);
  return made;
}

/* The change in the score, apart from the price. */
static inline float guess(const mps_strip *strip, const mps_partial *self, const gap *into, uint32_t way,
                          bool *at_right) {
  int64_t size = strip->menu.size[way], duration = strip->menu.duration[way], y = into->y + duration;
  int64_t rest = into->width - size;
  float change = -into->loss * (float)mps_min(duration, mps_min(into->wall[0], into->wall[1]));
  change += y > self->ceiling ? (float)strip->machines * (float)(y - self->ceiling)
                              : (float)size * (mps_room_loss(strip, self, y) - into->room_loss);
  float step[2], against[2];
  for (int side = 0; side < 2; side++) {
    float cost = mps_step_cost(strip, into->wall[side] - duration, size, into->wall_width[side]);
    step[side] = into->wall_width[side] ? cost - into->step[side] : 0;
  }
  float loss = mps_width_loss(strip, self, rest);
  for (int side = 0; side < 2; side++) {
    float far = rest < strip->menu.size[self->narrowest] ? step[!side] : strip->step_cost;
    against[side] = step[side] + far + loss * (float)mps_min(duration, into->wall[!side]);
  }
  *at_right = against[1] < against[0] || (against[1] == against[0] && into->wall[1] > into->wall[0]);
  return change + against[*at_right];
}

void mps_partial_propose(const mps_strip *strip, const mps_partial *self, mps_beam *beam) {
  mps_segment skyline[MPS_MOST_SEGMENTS + 2];
  int segments = self->segments;
  memcpy(skyline, self->skyline, ((size_t)segments + 2) * sizeof *skyline);
  float base = (float)self->score;
  for (uint32_t raises = 0;; raises++) {
    int i = mps_skyline_lowest(skyline, segments);
    gap into = gap_at(strip, self, skyline, segments, i);
    int64_t steps = NANOSECONDS_PER_GAP;
    for (uint32_t way = self->narrowest; way < strip->menu.ways && strip->menu.size[way] <= into.width;
         way++, steps++) {
      if (!self->left[way] || (segments == MPS_MOST_SEGMENTS && strip->menu.size[way] < into.width)) continue;
      bool at_right;
      float price = strip->gain[way] + strip->plenty[self->left[way]];
      if (strip->uneven)
        price += mps_partial_deferral(strip, self, &strip->menu.kind[strip->menu.kind_of[way]]);
      float score = -(base - price + guess(strip, self, &into, way, &at_right));
      steps += NANOSECONDS_PER_GUESS + (score > mps_beam_bar(beam, 1) ? NANOSECONDS_PER_PROPOSAL : 0);
      mps_beam_propose(beam, 1, mps_move(way, raises, at_right), score);
    }
    beam->nanoseconds += steps;
    if (segments == 1) return;

    int lower = into.wall[1] < into.wall[0];
    base += ((float)into.width - into.loss) * (float)into.wall[lower] - into.step[lower];
    if (base - 2 * strip->step_cost - strip->dearest > -mps_beam_bar(beam, 1)) return;
    segments = mps_skyline_lift(skyline, segments, i, into.y + into.wall[lower]);
  }
}
