/* A file's bytes, through gzip, and their conversion to UTF-8. */
#ifndef MPS_TEXT_BYTES_H
#define MPS_TEXT_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* It starts empty but for its limit, and never holds much more than that. Its owner frees `bytes`. */
typedef struct {
  char *bytes;
  size_t length, capacity, limit;
} mps_bytes;

/* These two fill a buffer and return NULL, or else why they failed: "memory", "limit" or another reason. */

/* Reads a regular file to its end, and closes it. */
const char *mps_bytes_read(mps_bytes *buffer, int descriptor);

/* The other reasons are "unknown", for the encoding, and "invalid" and "cut", after which the buffer holds
 * the text before the fault. */
const char *mps_bytes_convert(mps_bytes *buffer, const char *text, size_t length, const char *encoding);

/* The 64-bit FNV-1a hash. Stored runs depend on it. */
uint64_t mps_bytes_hash(const char *text, size_t length);

/* Whether a line ends with the byte at `at`: LF, CR LF and CR each end one. Every text that is scanned here
 * is followed by a zero byte, so the next one can always be read. */
static inline bool mps_text_ends_line(const char *at) {
  return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

int64_t mps_text_line_ends(const char *text, size_t length);

#endif
