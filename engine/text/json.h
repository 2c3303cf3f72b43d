/* Scans strict JSON (RFC 8259), a value at a time. Unlike the usual libraries it keeps every digit of a
 * number and builds no tree, so that a million tasks need not be held at once. */
#ifndef MPS_TEXT_JSON_H
#define MPS_TEXT_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MPS_JSON_MAX_NUMBER = 150 };

/* The text ends with a zero byte, which no rule accepts, so no rule reads past it. */
typedef struct {
  const char *at, *end;
  int64_t line;      /* of `at` */
  int64_t room;      /* for further values; past it the fault is "values" */
  const char *fault; /* once it is set, nothing more may be scanned */
  /* The last number, string or name: where its text starts, and its length once any escapes are replaced. */
  const char *token;
  size_t length;
  bool escaped;
} mps_json;

/* Scans a value inside `depth` lists and objects, or only the opening of a list or an object. Returns its
 * kind: one of [ { " t f n, which begin it, or '0' for a number; 0 after a fault. */
int mps_json_value(mps_json *p, int depth);

/* Each moves to the next value of a list or an object, and is false at its end or after a fault. A member's
 * name becomes the token. */
bool mps_json_item(mps_json *p, bool first);
bool mps_json_member(mps_json *p, bool first);

/* Writes the `length` bytes of the string that is the token. */
void mps_json_unescape(const mps_json *p, char *bytes);

/* Sets the fault, and returns false. */
bool mps_json_refuse(mps_json *p, const char *fault);

/* Whether there was no fault, and only white space is left. */
bool mps_json_finish(mps_json *p);

#endif
