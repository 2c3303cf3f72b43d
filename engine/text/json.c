#include "text/json.h"

#include <string.h>

#include "text/bytes.h"

enum { MAX_DEPTH = 100, MAX_STRING = 1000000 };

bool mps_json_refuse(mps_json *p, const char *fault) {
  p->fault = p->at == p->end ? "the JSON is cut off" : fault;
  return false;
}

static char peek(mps_json *p) {
  for (; *p->at == ' ' || *p->at == '\t' || *p->at == '\n' || *p->at == '\r'; p->at++)
    p->line += mps_text_ends_line(p->at);
  return *p->at;
}

static bool take(mps_json *p, char wanted) {
  if (peek(p) != wanted) return false;
  p->at++;
  return true;
}

static bool take_word(mps_json *p, const char *word) {
  size_t length = strlen(word);
  if (strncmp(p->at, word, length) != 0) return false;
  p->at += length;
  return true;
}

static bool take_digits(mps_json *p) {
  const char *first = p->at;
  while (*p->at >= '0' && *p->at <= '9') p->at++;
  return p->at > first;
}

static bool scan_number(mps_json *p) {
  take_word(p, "-");
  if (!take_word(p, "0") && !take_digits(p)) return false;
  if (take_word(p, ".") && !take_digits(p)) return false;
  if (!take_word(p, "e") && !take_word(p, "E")) return true;
  if (!take_word(p, "+")) take_word(p, "-");
  return take_digits(p);
}

static bool take_number(mps_json *p) {
  p->token = p->at;
  if (!scan_number(p)) return mps_json_refuse(p, "expected a JSON value");
  p->length = (size_t)(p->at - p->token);
  return p->length <= MPS_JSON_MAX_NUMBER || mps_json_refuse(p, "a number is past the limit of 150 digits");
}

/* The four hexadecimal digits of a \u escape, or -1. */
static long take_code_unit(mps_json *p) {
  static const char DIGITS[] = "0123456789abcdef0123456789ABCDEF";
  long unit = 0;
  for (int i = 0; i < 4; i++, p->at++) {
    const char *digit = *p->at ? strchr(DIGITS, *p->at) : NULL;
    if (!digit) return -1;
    unit = unit * 16 + (digit - DIGITS) % 16;
  }
  return unit;
}

/* The character that the text after a backslash stands for, or -1. */
static long take_escape(mps_json *p) {
  static const char NAMES[] = "\"\\/bfnrt", BYTES[] = "\"\\/\b\f\n\r\t";
  const char *name = *p->at ? strchr(NAMES, *p->at) : NULL;
  p->at += name != NULL;
  if (name) return BYTES[name - NAMES];
  long code = take_word(p, "u") ? take_code_unit(p) : -1;
  if (code < 0xD800 || code > 0xDFFF) return code;
  long low = code < 0xDC00 && take_word(p, "\\u") ? take_code_unit(p) : -1;
  return low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00) : -1;
}

/* Writes a character as UTF-8, and returns how many bytes that took. */
static size_t put_character(long code, char *bytes) {
  static const unsigned char LEADS[] = {0, 0xC0, 0xE0, 0xF0};
  size_t following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  for (size_t i = following; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3F));
  bytes[0] = (char)(LEADS[following] | code);
  return following + 1;
}

/* The opening quote has been taken. Without `bytes` to write to, the string is only checked and measured. */
static bool take_string(mps_json *p, char *bytes) {
  char unwanted[4];
  p->token = p->at;
  p->escaped = false;
  for (p->length = 0; *p->at != '"';) {
    if ((unsigned char)*p->at < ' ')
      return mps_json_refuse(p, "a JSON string is not closed, or holds a control character");
    if (p->length >= MAX_STRING) return mps_json_refuse(p, "a string is past the limit of 1 MB");
    char byte = *p->at++, *output = bytes ? bytes + p->length : unwanted;
    if (byte != '\\') {
      *output = byte;
      p->length++;
      continue;
    }
    long code = take_escape(p);
    if (code < 0) return mps_json_refuse(p, "a JSON string has a bad escape; write a backslash as \\\\");
    p->length += put_character(code, output);
    p->escaped = true;
  }
  p->at++;
  return true;
}

void mps_json_unescape(const mps_json *p, char *bytes) {
  take_string(&(mps_json){.at = p->token, .end = p->end}, bytes);
}

int mps_json_value(mps_json *p, int depth) {
  char first = peek(p);
  bool opens = first == '[' || first == '{';
  if (--p->room < 0) return mps_json_refuse(p, "values");
  if (opens && depth == MAX_DEPTH)
    return mps_json_refuse(p, "the JSON is nested past the limit of 100 levels");
  if (opens) return *p->at++;
  if (take(p, '"')) return take_string(p, NULL) ? '"' : 0;
  if (take_word(p, "true") || take_word(p, "false") || take_word(p, "null")) return first;
  return take_number(p) ? '0' : 0;
}

bool mps_json_item(mps_json *p, bool first) {
  if (p->fault || take(p, ']')) return false;
  if (!first && !take(p, ',')) return mps_json_refuse(p, "expected , or ] in a JSON list");
  peek(p); /* so that `line` is the item's */
  return true;
}

bool mps_json_member(mps_json *p, bool first) {
  if (p->fault || take(p, '}')) return false;
  if (!first && !take(p, ',')) return mps_json_refuse(p, "expected , or } in a JSON object");
  if (!take(p, '"')) return mps_json_refuse(p, "expected a name in double quotes in a JSON object");
  return take_string(p, NULL) &&
         (take(p, ':') || mps_json_refuse(p, "expected : after a name in a JSON object"));
}

bool mps_json_finish(mps_json *p) {
  if (p->fault) return false;
  peek(p);
  return p->at == p->end || mps_json_refuse(p, "there is more text after the JSON value");
}
