#include "text/numbers.h"

#include <stdbool.h>

enum { MOST_BYTES = 14 };

/* Appends the digits at `at` to a value, and returns where they end. */
static const char *add_digits(const char *at, int64_t *value) {
  for (; *at >= '0' && *at <= '9'; at++) *value = *value * 10 + (*at - '0');
  return at;
}

/* Appends ":mm:ss" to the hours in `value`, as seconds. */
static bool add_clock(const char *at, const char *end, int64_t *value) {
  if (end - at != 6) return false;
  for (; at < end; at += 3) {
    int64_t part = 0;
    if (*at != ':' || add_digits(at + 1, &part) != at + 3 || part >= 60) return false;
    *value = *value * 60 + part;
  }
  return true;
}

const char *mps_number_scan(const char *text, size_t length, int64_t *units, int64_t *scale) {
  if (length > MOST_BYTES) return NULL;
  *units = *scale = 0;
  const char *end = text + length, *mark = add_digits(text, units);
  if (mark == text) return NULL;
  if (mark == end) return "whole";
  if (*mark == ':') return add_clock(mark, end, units) ? "clock" : NULL;
  if ((*mark != '.' && *mark != ',') || mark + 1 == end || add_digits(mark + 1, units) != end) return NULL;
  for (*scale = end - mark - 1; *scale > 0 && *units % 10 == 0; --*scale) *units /= 10;
  if (end - mark == 4 && mark - text <= 3 && *text != '0') return *mark == '.' ? "point?" : "comma?";
  return *mark == '.' ? "point" : "comma";
}
