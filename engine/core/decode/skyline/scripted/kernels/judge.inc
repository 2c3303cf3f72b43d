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

/* The least of some keys in every lane, or false if one is not a number. */
TARGET MPS_INLINE bool find_least(const reals *keys, size_t vectors, reals *least) {
  reals even = keys[0], odd = keys[vectors - 1];
  unsigned faults = reals_unordered(even, odd);
  for (size_t i = 1; i + 1 < vectors; i += 2) {
    even = reals_min(even, keys[i]);
    odd = reals_min(odd, keys[i + 1]);
    faults |= reals_unordered(keys[i], keys[i + 1]);
  }
  *least = reals_fill(reals_least(reals_min(even, odd)));
  return !faults;
}

TARGET MPS_INLINE void keep_ties(field *rivals, const reals *keys, size_t vectors, reals least,
                                 bool first_only) {
  uint32_t kept = 0;
  for (size_t first = 0; first < vectors && !(kept && first_only); first += 64 / REALS) {
    uint64_t ties = 0;
    for (size_t i = (size_t)mps_min((int64_t)vectors, (int64_t)first + 64 / REALS); i-- > first;)
      ties = ties << REALS | reals_equal(keys[i], least);
    for (; ties; ties &= ties - 1) {
      size_t index = first * REALS + (size_t)__builtin_ctzll(ties);
      if (index < rivals->count) rivals->candidates[kept++] = rivals->candidates[index];
      if (first_only) break;
    }
  }
  rivals->count = kept;
}

/* Keeps the rivals with the least key, or only the first of those. False if a key is not a number. */
TARGET static inline bool play_stage(mps_scene *scene, const mps_stage *stage, reals *slots, field *rivals,
                                     bool first_only) {
  const size_t count = rivals->count, vectors = (count + REALS - 1) / REALS;
  for (size_t i = 1; i < REALS; i++) rivals->candidates[count + i - 1] = rivals->candidates[count - 1];
  evaluate(scene, stage, slots, rivals, vectors);
  reals least;
  if (!find_least((const reals *)stage->key, vectors, &least)) return false;
  keep_ties(rivals, (const reals *)stage->key, vectors, least, first_only);
  return true;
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

/* The winner among some tasks, which come at their lower ends, by the keys from `stage` on; or MPS_NOWHERE.
 */
TARGET static uint32_t play(mps_scene *scene, const mps_stages *stages, const mps_stage *stage,
                            field *rivals) {
  const mps_stage *end = stages->keys + stages->key_count;
  uint32_t *best = rivals->candidates;
  for (bool both_ends = false; stage < end; stage++) {
    if (stage->kind == MPS_BY_RANK) {
      rivals->count = 1 + (both_ends && rivals->count > 1 && best[1] / 2 == best[0] / 2);
    } else if (stage->kind == MPS_BY_GAP) {
      if (isnan(*stage->key)) return MPS_NOWHERE;
    } else if (stage->switched_by && !both_ends && rivals->count == 1 && scene->exact) {
      return *best + (stage->negated[*stage->switched_by != 0] & mps_scene_has_two_ends(scene, *best));
    } else {
      if (stage->kind == MPS_BY_END && !both_ends) add_higher_ends(scene, rivals);
      both_ends |= stage->kind == MPS_BY_END;
      bool decides = stage + 1 == end || (stage[1].kind == MPS_BY_RANK && !both_ends);
      if (rivals->count > 1 && !play_stage(scene, stage, (reals *)stages->slots, rivals, decides))
        return MPS_NOWHERE;
    }
  }
  return *best;
}

#include "core/decode/skyline/scripted/kernels/score.inc"

/* The winner of each chunk goes on to the next. */
TARGET uint32_t JUDGE(mps_scene *scene, mps_stages *stages, uint64_t *tasks) {
  const uint32_t words = (uint32_t)scene->queue.words;
  const mps_stage *stage = stages->keys + (stages->test_count > 0);
  field rivals;
  open_gap(scene, stages);
  uint32_t word = stages->test_count ? keep_best_scores(scene, stages, tasks) : 0;
  if (word == MPS_NOWHERE) return MPS_NOWHERE;
  if (stages->test_count && (stages->key_count == 1 || stage->kind == MPS_BY_RANK)) {
    rivals.candidates[0] = mps_first_candidate(word, tasks[word]);
    rivals.count = 1;
    return play(scene, stages, stage, &rivals);
  }
  for (uint32_t count = 0;; count = 1) {
    for (; word < words && count + 64 <= MOST_TASKS; word++)
      for (uint64_t bits = tasks[word]; bits; bits &= bits - 1)
        rivals.candidates[count++] = mps_first_candidate(word, bits);
    rivals.count = count;
    uint32_t winner = play(scene, stages, stage, &rivals);
    if (word == words || winner == MPS_NOWHERE) return winner;
    rivals.candidates[0] = winner / 2 * 2;
  }
}
