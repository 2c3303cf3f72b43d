#include "core/space/pieces.h"

#include "core/util/arithmetic.h"

/* Lengths below 128 have a bin each; above, each doubling has 64. */
static int bin_of(int64_t length) {
  int shift = length < 128 ? 0 : 57 - __builtin_clzll((uint64_t)length);
  return 64 * shift + (int)(length >> shift);
}

static void file(mps_pieces *row, uint32_t id) {
  mps_piece *piece = &row->piece[id];
  int bin = bin_of(piece->length);
  piece->previous = 0;
  piece->next = row->bin[bin];
  row->piece[piece->next].previous = row->bin[bin] = id;
  row->filled[bin / 64] |= UINT64_C(1) << bin % 64;
  row->filled_words |= UINT64_C(1) << bin / 64;
}

static void unfile(mps_pieces *row, uint32_t id) {
  const mps_piece *piece = &row->piece[id];
  int bin = bin_of(piece->length);
  *(piece->previous ? &row->piece[piece->previous].next : &row->bin[bin]) = piece->next;
  row->piece[piece->next].previous = piece->previous;
  if (!row->bin[bin]) row->filled[bin / 64] &= ~(UINT64_C(1) << bin % 64);
  if (!row->filled[bin / 64]) row->filled_words &= ~(UINT64_C(1) << bin / 64);
}

static uint32_t choose(const mps_pieces *row, int64_t wanted) {
  int bin = bin_of(wanted), word = bin / 64;
  if (row->piece[row->bin[bin]].length >= wanted) return row->bin[bin];
  uint64_t bins = row->filled[word] & ~UINT64_C(1) << bin % 64, words = row->filled_words & ~UINT64_C(1)
                                                                                                << word;
  if (!bins && words) bins = row->filled[word = __builtin_ctzll(words)];
  if (bins) return row->bin[64 * word + __builtin_ctzll(bins)];
  if (!row->filled_words) return 0;
  word = 63 - __builtin_clzll(row->filled_words);
  return row->bin[64 * word + 63 - __builtin_clzll(row->filled[word])];
}

static void join(mps_pieces *row, uint32_t below, uint32_t above) {
  row->piece[below].above = above;
  row->piece[above].below = below;
}

/* Cuts a piece in two and returns the upper part. */
static uint32_t cut(mps_pieces *row, uint32_t id, int64_t lower_length) {
  mps_piece *lower = &row->piece[id];
  uint32_t upper = row->count++;
  row->piece[upper] =
      (mps_piece){.first = lower->first + lower_length, .length = lower->length - lower_length};
  lower->length = lower_length;
  join(row, upper, lower->above);
  join(row, id, upper);
  return upper;
}

uint32_t mps_pieces_take(mps_pieces *row, int64_t wanted, int64_t until) {
  uint32_t id = choose(row, wanted);
  if (!id) return 0;
  unfile(row, id);
  mps_piece whole = row->piece[id];
  /* What is left lies by the neighbour that ends first, so it grows again soonest. */
  if (whole.length > wanted && row->piece[whole.below].until >= row->piece[whole.above].until) {
    file(row, cut(row, id, wanted));
  } else if (whole.length > wanted) {
    uint32_t upper = cut(row, id, whole.length - wanted);
    file(row, id);
    id = upper;
  }
  row->piece[id].until = until;
  return id;
}

static void merge(mps_pieces *row, uint32_t lower, uint32_t upper) {
  row->piece[lower].length += row->piece[upper].length;
  join(row, lower, row->piece[upper].above);
}

void mps_pieces_release(mps_pieces *row, uint32_t piece) {
  uint32_t below = row->piece[piece].below, above = row->piece[piece].above;
  assert(row->piece[piece].until > 0);
  row->piece[piece].until = 0;
  if (!row->piece[above].until) {
    unfile(row, above);
    merge(row, piece, above);
  }
  if (!row->piece[below].until) {
    unfile(row, below);
    merge(row, below, piece);
    piece = below;
  }
  file(row, piece);
}

mps_pieces *mps_pieces_new(mps_arena *memory, int64_t machines, uint32_t cuts) {
  mps_pieces *row;
  if (!MPS_TAKE(memory, row, 1) || !MPS_TAKE(memory, row->piece, (size_t)cuts + 2)) return NULL;
  row->piece[0].until = MPS_UNLIMITED;
  row->piece[1].length = machines;
  row->count = 2;
  if (machines > 0) file(row, 1);
  return row;
}
