#include "text/numbers.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES = 14, MOST_SCALE = 18 };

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

size_t mps_number_write_exact(char *text, int64_t units, int scale) {
  assert(scale >= 0 && scale <= MOST_SCALE);
  char digits[MPS_NUMBER_ROOM], *end = digits + sizeof digits, *at = end;
  uint64_t left = units < 0 ? -(uint64_t)units : (uint64_t)units;
  for (; scale > 0 && left % 10 == 0; scale--) left /= 10;
  for (int place = 0; left > 0 || place <= scale; place++, left /= 10) {
    if (place == scale && place > 0) *--at = '.';
    *--at = (char)('0' + left % 10);
  }
  if (units < 0) *--at = '-';
  memcpy(text, at, (size_t)(end - at));
  return (size_t)(end - at);
}

/* Copies what printf has written, with a point for the locale's decimal mark. */
static size_t copy_with_point(char *text, const char *local) {
  size_t length = 0;
  for (const char *at = local; *at; at++) {
    if (strchr("0123456789+-e", *at))
      text[length++] = *at;
    else if (length > 0 && text[length - 1] != '.')
      text[length++] = '.';
  }
  return length;
}

size_t mps_number_write_rounded(char *text, double value, int digits) {
  assert(isfinite(value) && digits >= 1 && digits <= 15);
  double least = 1, power = 1, size = fabs(value);
  for (int i = 1; i < digits; i++) least *= 10;
  int scale = 0;
  for (; size * power < least && scale < MOST_SCALE; scale++) power *= 10;
  if (size == 0 || (size <= 1e15 && size * power >= least))
    return mps_number_write_exact(text, (int64_t)(value * power + (value < 0 ? -0.5 : 0.5)), scale);
  /* printf is slow, so it gets only the numbers that are out of reach of that. */
  char local[MPS_NUMBER_ROOM];
  (void)snprintf(local, sizeof local, "%.*g", digits, value);
  return copy_with_point(text, local);
}

size_t mps_number_write_float(char *text, double value) {
  assert(isfinite(value));
  char local[MPS_NUMBER_ROOM];
  for (int digits = 15; digits <= 17; digits++) {
    (void)snprintf(local, sizeof local, "%.*g", digits, value);
    if (strtod(local, NULL) == value) break;
  }
  size_t length = copy_with_point(text, local);
  if (local[strspn(local, "-0123456789")]) return length;
  text[length] = '.';
  text[length + 1] = '0';
  return length + 2;
}
