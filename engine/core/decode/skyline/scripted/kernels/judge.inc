/* The judge's text. The file that includes it has included a lane set of core/formula/. */
#include "core/formula/operate.inc"

/* Both ends of this many tasks fill a chunk. */
enum { MOST_TASKS = MPS_CHUNK / 2 };

TARGET MPS_INLINE void run(const mps_stage *stage, size_t vectors) {
  for (const mps_step *step = stage->steps, *end = stage->end; step < end; step++)
    operate(step->operation, (operand){(const reals *)step->operands[0], step->spread[0]},
            (operand){(const reals *)step->operands[1], step->spread[1]},
            (operand){(const reals *)step->operands[2], step->spread[2]}, (reals *)step->result, vectors, 1);
}

TARGET MPS_INLINE void fill_gap_input(mps_scene *scene, const mps_stages *stages, mps_input input) {
  if (stages->opening.inputs >> input & 1)
    ((reals *)stages->slots)[input * SLOT] = reals_fill(mps_scene_input(scene, 0, input));
}

TARGET static inline void open_gap(mps_scene *scene, const mps_stages *stages) {
  fill_gap_input(scene, stages, MPS_Y);
  fill_gap_input(scene, stages, MPS_STEP);
  fill_gap_input(scene, stages, MPS_STEPS);
  fill_gap_input(scene, stages, MPS_FREE_SIZE);
  fill_gap_input(scene, stages, MPS_LEFT_WALL);
  fill_gap_input(scene, stages, MPS_RIGHT_WALL);
  run(&stages->opening, 1);
}

/* The candidates of one stage, in ascending order. */
typedef struct {
  uint32_t count;
  uint32_t candidates[MPS_CHUNK + REALS];
} field;

TARGET MPS_INLINE void fill_input(mps_scene *scene, const mps_stage *stage, reals *slots, const field *rivals,
                                  size_t vectors, mps_input input) {
  if (!(stage->inputs >> input & 1)) return;
  for (size_t vector = 0; vector < vectors; vector++) {
    double values[REALS];
    for (size_t i = 0; i < REALS; i++)
      values[i] = mps_scene_input(scene, rivals->candidates[vector * REALS + i], input);
    slots[input * SLOT + vector] = reals_of(values);
  }
}

TARGET MPS_INLINE void evaluate(mps_scene *scene, const mps_stage *stage, reals *slots, const field *rivals,
                                size_t vectors) {
  fill_input(scene, stage, slots, rivals, vectors, MPS_X);
  fill_input(scene, stage, slots, rivals, vectors, MPS_SIZE);
  fill_input(scene, stage, slots, rivals, vectors, MPS_DURATION);
  fill_input(scene, stage, slots, rivals, vectors, MPS_MACHINES);
  fill_input(scene, stage, slots, rivals, vectors, MPS_MAKESPAN);
  fill_input(scene, stage, slots, rivals, vectors, MPS_RANK);
  fill_input(scene, stage, slots, rivals, vectors, MPS_CONTACT);
  fill_input(scene, stage, slots, rivals, vectors, MPS_WASTE);
  run(stage, vectors);
}

/* Keeps the rivals with the least key. False if a key is not a number. */
TARGET MPS_INLINE bool keep_least(field *rivals, const reals *keys, size_t vectors) {
  reals least = keys[0];
  unsigned faults = 0;
  for (size_t i = 0; i < vectors; i++) {
    least = reals_min(least, keys[i]);
    faults |= reals_unordered(keys[i], keys[i]);
  }
  least = reals_fill(reals_least(least));
  uint32_t kept = 0, padding = (uint32_t)vectors * REALS - rivals->count;
  unsigned ties = 0;
  for (size_t vector = 0; vector < vectors; vector++) {
    ties = reals_equal(keys[vector], least);
    for (size_t i = 0; i < REALS; i++) {
      rivals->candidates[kept] = rivals->candidates[vector * REALS + i];
      kept += ties >> i & 1;
    }
  }
  rivals->count = kept - (ties >> (REALS - 1)) * padding;
  return !faults;
}

/* The last vector is padded with copies of the last rival. */
TARGET static inline bool play_stage(mps_scene *scene, const mps_stage *stage, reals *slots, field *rivals) {
  const size_t count = rivals->count, vectors = (count + REALS - 1) / REALS;
  for (size_t i = 1; i < REALS; i++) rivals->candidates[count + i - 1] = rivals->candidates[count - 1];
  if (vectors == 1) {
    evaluate(scene, stage, slots, rivals, 1);
    return keep_least(rivals, (const reals *)stage->key, 1);
  }
  evaluate(scene, stage, slots, rivals, vectors);
  return keep_least(rivals, (const reals *)stage->key, vectors);
}

static inline void add_higher_ends(const mps_scene *scene, field *rivals) {
  uint32_t lower[MOST_TASKS], tasks = rivals->count, count = 0;
  for (uint32_t i = 0; i < tasks; i++) lower[i] = rivals->candidates[i];
  for (uint32_t i = 0; i < tasks; i++) {
    rivals->candidates[count] = lower[i];
    rivals->candidates[count + 1] = lower[i] + 1;
    count += 1 + mps_scene_has_two_ends(scene, lower[i]);
  }
  rivals->count = count;
}

/* The winner among some tasks, which come at their lower ends; or MPS_NOWHERE. */
TARGET static inline uint32_t play(mps_scene *scene, const mps_stages *stages, field *rivals) {
  bool both_ends = false;
  for (const mps_stage *stage = stages->keys; stage < stages->keys + stages->key_count; stage++) {
    if (stage->kind == MPS_BY_RANK) {
      rivals->count =
          1 + (both_ends && rivals->count > 1 && rivals->candidates[1] / 2 == rivals->candidates[0] / 2);
    } else if (stage->kind == MPS_BY_GAP) {
      if (isnan(*stage->key)) return MPS_NOWHERE;
    } else {
      if (stage->kind == MPS_BY_END && !both_ends) add_higher_ends(scene, rivals);
      both_ends |= stage->kind == MPS_BY_END;
      if (rivals->count > 1 && !play_stage(scene, stage, (reals *)stages->slots, rivals)) return MPS_NOWHERE;
    }
  }
  return rivals->candidates[0];
}

TARGET uint32_t JUDGE(mps_scene *scene, const mps_stages *stages, const uint64_t *fitting) {
  const mps_queue *queue = &scene->queue;
  field rivals;
  rivals.count = 0;
  open_gap(scene, stages);
  for (uint32_t word = 0;;) {
    uint32_t count = rivals.count;
    for (; word < queue->words && count + 64 <= MOST_TASKS; word++)
      for (uint64_t bits = queue->offered[word] & fitting[word]; bits; bits &= bits - 1)
        rivals.candidates[count++] = 2 * (word * 64 + (uint32_t)__builtin_ctzll(bits));
    rivals.count = count;
    uint32_t winner = play(scene, stages, &rivals);
    if (word == queue->words || winner == MPS_NOWHERE) return winner;
    rivals.candidates[0] = winner / 2 * 2;
    rivals.count = 1;
  }
}
