/* The skyline decoder for thousands of tasks and more: O(n log n) a decode, in O(n) memory.
 *
 * It takes the lowest segment of the skyline, the first of equals. Among the waiting tasks that fit the
 * segment and the box it prefers, with ties to the order: the segment's width and a wall's height; its width;
 * room left for the narrowest waiting task, with the taller wall's height; that room; anything. The task goes
 * against the taller wall, the first of equals. If nothing fits, the segment rises to its lower wall. The
 * box's sides are walls as high as its makespan. */
#ifndef MPS_SKYLINE_TREE_H
#define MPS_SKYLINE_TREE_H

#include "core/decode/decoder.h"

/* The box starts as max_size x MPS_UNLIMITED. NULL when out of memory. */
mps_decoder *mps_skyline_tree_new(const mps_instance *instance);

#endif
