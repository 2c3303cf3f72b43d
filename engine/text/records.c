#include "text/records.h"

#include <string.h>

#include "text/bytes.h"

static bool at_line_end(const mps_splitter *s, const char *at) {
  return at == s->end || *at == '\n' || *at == '\r';
}

static bool at_cell_end(const mps_splitter *s, const char *at) {
  return at_line_end(s, at) || *at == s->delimiter || (s->delimiter == ' ' && *at == '\t');
}

/* The length of the blank at `at`, or 0: a space, a tab that parts no cells, a no-break or zero-width space,
 * or the byte-order mark of an appended file. */
static int blank_length(const mps_splitter *s, const char *at) {
  if ((unsigned char)*at < 0x80) return *at == ' ' || (*at == '\t' && s->delimiter != '\t');
  if (!strncmp(at, "\xC2\xA0", 2)) return 2;
  return !strncmp(at, "\xE2\x80\xAF", 3) || !strncmp(at, "\xE2\x80\x8B", 3) || !strncmp(at, "\xEF\xBB\xBF", 3)
             ? 3
             : 0;
}

static const char *skip_blanks(const mps_splitter *s, const char *at) {
  for (int length; (length = blank_length(s, at)) > 0;) at += length;
  return at;
}

bool mps_record_begin(mps_splitter *s) {
  const char *at = s->at;
  for (; (at = skip_blanks(s, at)) < s->end && at_cell_end(s, at); at++) {
    if (!mps_text_ends_line(at)) continue;
    s->line++;
    s->at = at + 1;
  }
  s->start = s->at;
  s->count = s->filled = 0;
  s->fault = NULL;
  if (at == s->end) s->at = at;
  return at < s->end;
}

static void read_bare(mps_splitter *s, mps_cell *found) {
  *found = (mps_cell){s->at, s->at, false};
  while (!at_cell_end(s, s->at)) {
    int blank = blank_length(s, s->at);
    s->at += blank ? blank : 1;
    if (!blank) found->end = s->at;
  }
}

/* Reads the cell that opens with a quote, or returns why it cannot. Text after a closing quote on the same
 * line, as in the command `"my program" -v`, makes the quotes part of a bare cell. */
static const char *read_quoted(mps_splitter *s, mps_cell *found) {
  int64_t lines = 0;
  const char *at = s->at + 1;
  *found = (mps_cell){at, at, false};
  for (; at < s->end && (*at != '"' || at[1] == '"'); at++) {
    if (at - s->at > s->limit) return "quote";
    lines += mps_text_ends_line(at);
    found->escaped |= *at == '"';
    at += *at == '"';
  }
  if (at == s->end) return "quote";
  found->end = at++;
  if (!at_cell_end(s, at)) at = skip_blanks(s, at);
  if (at_cell_end(s, at)) {
    s->at = at;
    s->line += lines;
    return NULL;
  }
  if (lines > 0) return "quote";
  read_bare(s, found);
  return NULL;
}

bool mps_record_next_cell(mps_splitter *s, mps_cell *found) {
  if (s->count > 0 && at_line_end(s, s->at)) return false;
  s->at = skip_blanks(s, s->count > 0 ? s->at + 1 : s->at);
  if (s->delimiter == ' ' && at_line_end(s, s->at)) return false;
  if (s->quoting && *s->at == '"')
    s->fault = read_quoted(s, found);
  else
    read_bare(s, found);
  if (!s->fault && s->at - s->start > s->limit) s->fault = "limit";
  while (s->fault && !at_line_end(s, s->at)) s->at++;
  s->count++;
  if (found->end > found->first) s->filled = s->count;
  return !s->fault;
}
