/* Splits text into records and cells: CSV, its relatives, and columns between spaces. */
#ifndef MPS_TEXT_RECORDS_H
#define MPS_TEXT_RECORDS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  const char *text, *end;
  const char *at;
  int64_t line;   /* of `at` */
  int64_t limit;  /* on the bytes of a record */
  char delimiter; /* ' ' stands for any run of blanks, and '\n' for none */
  bool quoting;
  /* The rest describes the record that is being read. */
  const char *start;
  int64_t count, filled; /* its cells so far, and the number of the last one that is not empty */
  const char *fault;     /* "quote" or "limit" */
} mps_splitter;

/* A cell without its blanks and outer quotes. */
typedef struct {
  const char *first, *end;
  bool escaped; /* it holds doubled quotes */
} mps_cell;

/* Moves to the next line with more than blanks and delimiters; false at the end of the text. */
bool mps_record_begin(mps_splitter *s);

/* False at the record's end, or at a fault. A fault skips the rest of its line, so reading can go on. */
bool mps_record_next_cell(mps_splitter *s, mps_cell *found);

#endif
