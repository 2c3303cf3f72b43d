/* A row of machines cut into idle and busy pieces, in the manner of a memory allocator. Each call takes
 * constant time, whatever the number of machines. */
#ifndef MPS_PIECES_H
#define MPS_PIECES_H

#include <stdint.h>

#include "core/util/arena.h"

/* Pieces are numbered from 1; 0 is none, and stands for both ends of the row. */
typedef struct {
  int64_t first, length;
  int64_t until;         /* the end of its task; 0 while idle */
  uint32_t below, above; /* its neighbours in the row; idle pieces are never neighbours */
  uint32_t previous;     /* in its bin, while idle */
  uint32_t next;         /* in its bin while idle; the user's to set while busy */
} mps_piece;

enum { MPS_PIECE_BIN_WORDS = 60 };

typedef struct {
  mps_piece *piece;
  uint32_t count;
  uint32_t bin[64 * MPS_PIECE_BIN_WORDS]; /* lists of idle pieces of about the same length */
  uint64_t filled[MPS_PIECE_BIN_WORDS];   /* a bit for each bin */
  uint64_t filled_words;                  /* a bit for each word of `filled` */
} mps_pieces;

/* An idle row with room for `cuts` takes that leave part of a piece. NULL when out of memory. */
mps_pieces *mps_pieces_new(mps_arena *memory, int64_t machines, uint32_t cuts);

/* Makes a piece of `wanted` machines busy until a time after 0: cut from about the shortest idle piece that
 * is long enough, or else about the longest, whole. 0 if nothing is idle. */
uint32_t mps_pieces_take(mps_pieces *row, int64_t wanted, int64_t until);

void mps_pieces_release(mps_pieces *row, uint32_t piece);

#endif
