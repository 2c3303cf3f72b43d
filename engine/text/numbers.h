/* Reads and writes the few forms of a number that fill most large files. Lua does all the others. */
#ifndef MPS_TEXT_NUMBERS_H
#define MPS_TEXT_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

/* Reads a short text as `units` of 10^-`scale`, at the least scale, and returns its form: "whole" (12),
 * "clock" (1:30:00, in seconds), "point" (1.5) or "comma" (1,5); NULL if it has none of them. Where the mark
 * could as well part thousands, as in 1,500, the form is "point?" or "comma?". */
const char *mps_number_scan(const char *text, size_t length, int64_t *units, int64_t *scale);

enum { MPS_NUMBER_ROOM = 48 };

/* Each of these writes at most MPS_NUMBER_ROOM bytes, with a point in any locale, and returns how many. */

/* `units` of 10^-`scale`, for a scale from 0 to 18. */
size_t mps_number_write_exact(char *text, int64_t units, int scale);

/* A finite number with `digits` significant ones, at most 15; all those before the point are kept. */
size_t mps_number_write_rounded(char *text, double value, int digits);

/* A finite number so that it reads back the same, and as a float. */
size_t mps_number_write_float(char *text, double value);

#endif
