#include "text/bytes.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK = 1 << 16 };

/* Makes room for CHUNK more bytes. The length must be within the limit. */
static bool reserve(mps_bytes *buffer) {
  if (buffer->capacity - buffer->length >= CHUNK) return true;
  size_t wanted = buffer->length + buffer->length / 2;
  size_t capacity = (wanted < buffer->limit ? wanted : buffer->limit) + CHUNK;
  char *bytes = realloc(buffer->bytes, capacity);
  if (bytes) *buffer = (mps_bytes){bytes, buffer->length, capacity, buffer->limit};
  return bytes;
}

static const char *read_all(mps_bytes *buffer, gzFile file) {
  gzbuffer(file, CHUNK);
  for (int count = CHUNK, code = Z_OK; count == CHUNK;) {
    if (!reserve(buffer)) return "memory";
    count = gzread(file, buffer->bytes + buffer->length, CHUNK);
    if (count < CHUNK) gzerror(file, &code);
    if (code == Z_MEM_ERROR) return "memory";
    if (code == Z_ERRNO) return strerror(errno);
    if (code != Z_OK) return code == Z_BUF_ERROR ? "the gzip data is cut off" : "the gzip data is damaged";
    buffer->length += (size_t)count;
    if (buffer->length > buffer->limit) return "limit";
  }
  return NULL;
}

const char *mps_bytes_read(mps_bytes *buffer, int descriptor) {
  gzFile file = gzdopen(descriptor, "rb");
  const char *reason = file ? read_all(buffer, file) : "memory";
  (void)(file ? gzclose(file) : close(descriptor));
  return reason;
}

static const char *convert_all(mps_bytes *buffer, iconv_t converter, char *input, size_t left) {
  /* The last round has no input: it flushes a letter that the converter holds back for its accent. */
  for (bool flushed = false; !flushed;) {
    if (!reserve(buffer)) return "memory";
    char *output = buffer->bytes + buffer->length;
    size_t room = CHUNK - 1;
    flushed = left == 0;
    int error = iconv(converter, flushed ? NULL : &input, &left, &output, &room) == (size_t)-1 ? errno : 0;
    *output = '\0';
    buffer->length = (size_t)(output - buffer->bytes);
    if (buffer->length > buffer->limit) return "limit";
    if (error && error != E2BIG) return error == EINVAL ? "cut" : "invalid";
  }
  return NULL;
}

const char *mps_bytes_convert(mps_bytes *buffer, const char *text, size_t length, const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return errno == ENOMEM ? "memory" : "unknown";
  const char *reason = convert_all(buffer, converter, (char *)text, length);
  iconv_close(converter);
  return reason;
}

uint64_t mps_bytes_hash(const char *text, size_t length) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (size_t i = 0; i < length; i++) hash = (hash ^ (unsigned char)text[i]) * 0x100000001b3U;
  return hash;
}

int64_t mps_text_line_ends(const char *text, size_t length) {
  int64_t count = 0;
  for (size_t i = 0; i < length; i++) count += mps_text_ends_line(text + i);
  return count;
}
