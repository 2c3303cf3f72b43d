#include "core/search/tight/terrace.h"

#include <math.h>

#include "core/util/arithmetic.h"

static const mps_ledge WALL = {0, 0};

void mps_terrace_init(mps_terrace *terrace, int32_t machines, int32_t makespan) {
  *terrace = (mps_terrace){1, {WALL, {machines, makespan}, WALL}};
}

/* Writes a ledge after the first `count`, or widens the last of them. Returns the new count. */
static int append(mps_ledge *ledges, int count, mps_ledge ledge) {
  if (ledge.width == 0) return count;
  if (count > 0 && ledges[count].room == ledge.room)
    ledges[count].width += ledge.width;
  else
    ledges[++count] = ledge;
  return count;
}

/* Ends `to`, of which `count` ledges are written, with those of `from` from `index` on. */
static void append_rest(mps_terrace *to, int count, const mps_terrace *from, int index) {
  if (index <= from->count) count = append(to->ledges, count, from->ledges[index]);
  while (++index <= from->count) to->ledges[++count] = from->ledges[index];
  to->ledges[count + 1] = WALL;
  to->count = count;
}

void mps_terrace_place(mps_terrace *to, const mps_terrace *from, int index, int32_t size, int32_t duration) {
  const mps_ledge *valley = &from->ledges[index];
  mps_ledge top = {size, valley->room - duration}, rest = {valley->width - size, valley->room};
  bool left = mps_terrace_leans_left(valley);
  for (int i = 0; i < index; i++) to->ledges[i] = from->ledges[i];
  int count = append(to->ledges, index - 1, left ? top : rest);
  append_rest(to, append(to->ledges, count, left ? rest : top), from, index + 1);
}

static bool is_valley(const mps_ledge *ledge) {
  return (ledge[-1].room < ledge->room) & (ledge[1].room < ledge->room);
}

/* The room of the next level above a ledge: that of a neighbour, or else of the ceiling. */
static int32_t next_room(const mps_ledge *ledge) {
  int32_t left = ledge[-1].room < ledge->room ? ledge[-1].room : 0;
  return (int32_t)mps_max(left, ledge[1].room < ledge->room ? ledge[1].room : 0);
}

int64_t mps_terrace_level(mps_terrace *terrace, int32_t least_size, int32_t least_duration, int64_t cheap) {
  int64_t waste = 0;
  for (int i = 1; i <= terrace->count; i++) {
    const mps_ledge *ledge = &terrace->ledges[i];
    mps_ledge raised = {ledge->width, next_room(ledge)};
    int64_t lost = (int64_t)ledge->width * (ledge->room - raised.room);
    bool useless = (ledge->room < least_duration) | ((ledge->width < least_size) & is_valley(ledge));
    if (!((lost > 0) & (useless | (lost <= cheap - waste)))) continue;
    waste += lost;
    append_rest(terrace, append(terrace->ledges, i - 1, raised), terrace, i + 1);
    i = (int)mps_max(i - 2, 0);
  }
  return waste;
}

int mps_terrace_valley(const mps_terrace *terrace, float rate) {
  int chosen = 0;
  float least = INFINITY;
  for (int i = 1; i <= terrace->count; i++) {
    const mps_ledge *ledge = &terrace->ledges[i];
    float extent = is_valley(ledge) ? (float)ledge->width + rate * (float)ledge->room : INFINITY;
    chosen = extent < least ? i : chosen;
    least = extent < least ? extent : least;
  }
  return chosen;
}

int mps_terrace_rows(const mps_terrace *terrace, mps_band *rows) {
  /* The rows that have begun and not ended, from the ceiling down. */
  struct {
    int32_t begin, room;
  } open[MPS_TERRACE_MOST + 1];
  open[0].begin = open[0].room = 0;
  int count = 0, last = 0;
  int32_t at = 0;
  for (int i = 1; i <= terrace->count + 1; at += terrace->ledges[i++].width) {
    int32_t room = terrace->ledges[i].room, begin = at;
    for (; last > 0 && open[last].room > room; last--) {
      begin = open[last].begin;
      rows[count++] = (mps_band){at - begin, open[last].room - (int32_t)mps_max(open[last - 1].room, room)};
    }
    if (open[last].room == room) continue;
    open[++last].begin = begin;
    open[last].room = room;
  }
  return count;
}

int mps_terrace_columns(const mps_terrace *terrace, mps_band *columns) {
  int count = 0;
  for (int i = 1; i <= terrace->count; i++) {
    columns[count] = (mps_band){terrace->ledges[i].room, terrace->ledges[i].width};
    count += terrace->ledges[i].room > 0;
  }
  return count;
}
