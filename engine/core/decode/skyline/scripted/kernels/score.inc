/* Finds the tasks with the best score, a word of their set at a time. Part of judge.inc. */

/* The tasks that pass a test are those in one set and not in another within it. */
typedef struct {
  const uint64_t *outer, *inner;
} passers;

static inline passers passers_of(const mps_queue *queue, const mps_test *test) {
  const mps_side *side = test->of_duration ? &queue->durations : &queue->sizes;
  const double value = *test->value;
  const uint32_t near = mps_side_rank(side, value), all = side->sets->ranks.count;
  uint32_t outer = near - (side->shown[near] > value), inner = near - (side->shown[near] >= value);
  if (test->relation != MPS_IS_EQUAL) {
    const uint32_t at_most = isnan(value) ? all : outer;
    outer = test->relation == MPS_IS_BELOW ? inner : all;
    inner = test->relation == MPS_IS_BELOW ? 0 : at_most;
  }
  return (passers){side->sets->up_to + outer * queue->words, side->sets->up_to + inner * queue->words};
}

TARGET static double compute_score(mps_scene *scene, const mps_stages *stages, uint32_t candidate) {
  field alone;
  for (size_t i = 0; i < REALS; i++) alone.candidates[i] = candidate;
  evaluate(scene, stages->keys, (reals *)stages->slots, &alone, 1);
  return *stages->keys[0].key;
}

TARGET MPS_INLINE uint32_t sift(mps_scene *scene, mps_stages *stages, uint64_t *tasks, uint32_t tests) {
  passers sets[MPS_MOST_TESTS];
  for (uint32_t i = 0; i < tests; i++) sets[i] = passers_of(&scene->queue, &stages->tests[i]);
  double least = INFINITY;
  uint32_t first_word = MPS_NOWHERE;
  for (uint32_t word = 0, words = (uint32_t)scene->queue.words; word < words; word++) {
    uint64_t passed[MPS_MOST_TESTS], best = 0;
    for (uint32_t i = 0; i < tests; i++) passed[i] = sets[i].outer[word] ^ sets[i].inner[word];
    for (uint64_t rest = tasks[word], alike; rest; rest ^= alike) {
      unsigned outcome = 0;
      alike = rest;
      for (uint32_t i = 0; i < tests; i++) {
        uint64_t passes = passed[i] >> __builtin_ctzll(rest) & 1;
        outcome |= (unsigned)passes << i;
        alike &= passed[i] ^ (passes - 1);
      }
      double *score = &stages->scores[outcome];
      if (isnan(*score) && isnan(*score = compute_score(scene, stages, mps_first_candidate(word, rest))))
        return MPS_NOWHERE;
      const bool better = (*score < least) | (first_word == MPS_NOWHERE);
      first_word = better ? word : first_word;
      best = (best & ((uint64_t)better - 1)) | (alike & -(uint64_t)(*score <= least));
      least = *score < least ? *score : least;
    }
    tasks[word] = best;
  }
  return first_word;
}

/* Narrows the set, and gives the first word that counts; or MPS_NOWHERE if a score is not a number. A count
 * of tests that is a constant keeps their sets in registers. */
TARGET static inline uint32_t keep_best_scores(mps_scene *scene, mps_stages *stages, uint64_t *tasks) {
  switch (stages->test_count) {
  case 2:
    return sift(scene, stages, tasks, 2);
  case 3:
    return sift(scene, stages, tasks, 3);
  case 4:
    return sift(scene, stages, tasks, 4);
  default:
    return sift(scene, stages, tasks, stages->test_count);
  }
}
