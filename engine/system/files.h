/* Files and the standard streams: what the C library has no single call for. */
#ifndef MPS_SYSTEM_FILES_H
#define MPS_SYSTEM_FILES_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

/* Opens a path, or standard input for NULL, as a regular file. A read by zlib cannot be interrupted, so a
 * pipe or a terminal is first drained into a file in memory. Returns the descriptor, or else -1 with the
 * reason: "limit", "interrupted" or the system's. */
int mps_file_open_input(const char *path, size_t limit, const atomic_int *interrupts, const char **reason);

/* A new file, with the permissions of the file `model` if there is one. It fails as fopen does. */
FILE *mps_file_create(const char *path, const char *model);

/* True once all that was ever written to the file is stored; otherwise it sets errno. */
bool mps_file_sync(FILE *file);

/* The same, but a power cut may still lose it. */
bool mps_file_flush(FILE *file);

/* Sends standard output to standard error, and returns what mps_output_restore takes. */
int mps_output_divert(void);
void mps_output_restore(int saved);

#endif
