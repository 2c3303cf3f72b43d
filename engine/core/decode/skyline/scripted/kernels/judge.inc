/* The judge's text. The file that includes it has included a lane set of core/formula/. */
#include <string.h>

#include "core/formula/operate.inc"

/* Both ends of this many tasks fill a chunk. */
enum { MOST_TASKS = MPS_CHUNK / 2 };

TARGET MPS_INLINE void run(const mps_stage *stage, size_t vectors, size_t group) {
  for (const mps_step *step = stage->steps, *end = stage->end; step < end; step++)
    operate(step->operation, (operand){(const reals *)step->operands[0], step->strides[0]},
            (operand){(const reals *)step->operands[1], step->strides[1]},
            (operand){(const reals *)step->operands[2], step->strides[2]}, (reals *)step->result, vectors,
            group);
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
  run(&stages->opening, 1, 1);
}

/* The candidates of one stage, in ascending order. */
typedef struct {
  uint32_t count;
  bool both_ends; /* until then, each task is at its lower end alone */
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
  run(stage, vectors, PARTS);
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
  rivals->both_ends = true;
}

static inline uint32_t switched_end(const mps_scene *scene, const mps_stage *stage, uint32_t lower) {
  return lower + (stage->negated[*stage->switched_by != 0] & mps_scene_has_two_ends(scene, lower));
}

/* Narrows the rivals by some keys, to the first that is best or, with `all`, to all of those. False if a key
 * is not a number. */
TARGET static bool play(mps_scene *scene, reals *slots, const mps_stage *stage, const mps_stage *end,
                        field *rivals, bool all) {
  for (; stage < end; stage++) {
    if (rivals->count == 1 && !rivals->both_ends && stage->switched_by && scene->exact) {
      rivals->candidates[0] = switched_end(scene, stage, rivals->candidates[0]);
      return rivals->both_ends = true;
    }
    if (stage->kind == MPS_BY_GAP) {
      if (isnan(*stage->key)) return false;
      continue;
    }
    if (stage->kind == MPS_BY_END && !rivals->both_ends) add_higher_ends(scene, rivals);
    if (rivals->count > 1 && !play_stage(scene, stage, slots, rivals, !all && stage + 1 == end)) return false;
  }
  return true;
}

/* Unless the winner of the last chunk still ties, those that tied with it are beaten. */
static void note_ties(uint64_t *ties, size_t words, const field *rivals) {
  const uint32_t first = rivals->candidates[0] / 2;
  if (!(ties[first / 64] >> first % 64 & 1)) memset(ties, 0, words * sizeof *ties);
  for (uint32_t i = 0; i < rivals->count; i++)
    ties[rivals->candidates[i] / 128] |= (uint64_t)1 << rivals->candidates[i] / 2 % 64;
}

/* Plays the keys that come before the rank, from `stage` on. The winner of each chunk goes on to the next. */
TARGET static bool play_for_task(mps_scene *scene, const mps_stages *stages, const mps_stage *stage,
                                 const uint64_t *tasks, uint64_t *ties, field *rivals) {
  const uint32_t words = (uint32_t)scene->queue.words;
  const mps_stage *end = stages->keys + stages->leading;
  if (ties) memset(ties, 0, words * sizeof *ties);
  for (uint32_t word = 0, count = 0;; count = 1) {
    for (; word < words && count + 64 <= MOST_TASKS; word++)
      for (uint64_t bits = tasks[word]; bits; bits &= bits - 1)
        rivals->candidates[count++] = mps_first_candidate(word, bits);
    rivals->count = count;
    rivals->both_ends = false;
    if (!play(scene, (reals *)stages->slots, stage, end, rivals, ties || stages->ends_tie)) return false;
    if (ties) note_ties(ties, words, rivals);
    if (word == words) return true;
    rivals->candidates[0] -= rivals->candidates[0] % 2;
  }
}

/* Plays the keys that come after the rank, for the task that came first. */
TARGET static inline uint32_t play_for_end(mps_scene *scene, const mps_stages *stages, field *rivals) {
  const mps_stage *stage = stages->keys + stages->leading, *end = stages->keys + stages->key_count;
  const uint32_t first = rivals->candidates[0];
  if (stage == end) return first;
  if (stage->switched_by && !rivals->both_ends && scene->exact) return switched_end(scene, stage, first);
  rivals->count = 1 + (rivals->both_ends && rivals->count > 1 && rivals->candidates[1] / 2 == first / 2);
  return play(scene, (reals *)stages->slots, stage, end, rivals, false) ? rivals->candidates[0] : MPS_NOWHERE;
}

#include "core/decode/skyline/scripted/kernels/score.inc"

TARGET uint32_t JUDGE(mps_scene *scene, mps_stages *stages, uint64_t *tasks, uint64_t *ties) {
  const bool scored = stages->test_count > 0;
  field rivals;
  open_gap(scene, stages);
  const uint32_t word = scored ? keep_best_scores(scene, stages, tasks) : 0;
  if (word == MPS_NOWHERE) return MPS_NOWHERE;
  if (scored && stages->leading == 1 && !ties) {
    rivals.candidates[0] = mps_first_candidate(word, tasks[word]);
    rivals.count = 1;
    rivals.both_ends = false;
  } else {
    memset(tasks, 0, word * sizeof *tasks);
    if (!play_for_task(scene, stages, stages->keys + scored, tasks, ties, &rivals)) return MPS_NOWHERE;
  }
  return play_for_end(scene, stages, &rivals);
}
