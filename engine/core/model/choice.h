/* Which of a task's shapes suit a box. A box is given as a shape, and has machines enough for every task. */
#ifndef MPS_CHOICE_H
#define MPS_CHOICE_H

#include "core/model/features.h"

/* Writes the numbers of the shapes that are worth a try in a box, by rising size, and returns their count.
 * They fit the box, and none has both sides within another's. If no shape is quick enough, it gives the
 * quickest. */
uint32_t mps_useful_shapes(const mps_instance *instance, uint32_t task, mps_shape box, uint8_t *numbers);

/* Which to take of shapes with equal work: the first that the task lists, the widest or the narrowest. */
typedef enum { MPS_LEAN_FIRST, MPS_LEAN_WIDE, MPS_LEAN_NARROW } mps_lean;

/* The useful shape of least work. */
mps_shape mps_thriftiest_shape(const mps_instance *instance, uint32_t task, mps_shape box, mps_lean lean);

/* The least makespan on these machines that has time for each task, and area for their thriftiest shapes. */
int64_t mps_balanced_makespan(const mps_instance *instance, int64_t machines);

/* The number of a shape among the task's; the count of those if it is none of them. */
uint8_t mps_shape_number(const mps_instance *instance, uint32_t task, mps_shape shape);

#endif
