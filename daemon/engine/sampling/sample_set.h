// A set of samples, as one bit for each.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SAMPLE_WORDS = 4, SAMPLE_COUNT = 64 * SAMPLE_WORDS };

typedef struct {
  uint64_t words[SAMPLE_WORDS];
} SampleSet;

static inline SampleSet sample_set_full(void) {
  SampleSet set;
  for (size_t at = 0; at < SAMPLE_WORDS; at++)
    set.words[at] = UINT64_MAX;
  return set;
}

static inline bool sample_set_is_empty(const SampleSet *set) {
  uint64_t any = 0;
  for (size_t at = 0; at < SAMPLE_WORDS; at++)
    any |= set->words[at];
  return any == 0;
}

static inline bool sample_set_has(const SampleSet *set, uint32_t sample) {
  return set->words[sample / 64] >> sample % 64 & 1;
}

// Sets `common` to the intersection, and returns whether that has a member.
static inline bool sample_sets_meet(const SampleSet *left, const SampleSet *right,
                                    SampleSet *common) {
  uint64_t any = 0;
  for (size_t at = 0; at < SAMPLE_WORDS; at++)
    any |= common->words[at] = left->words[at] & right->words[at];
  return any != 0;
}

static inline void sample_set_add_all(SampleSet *set, const SampleSet *more) {
  for (size_t at = 0; at < SAMPLE_WORDS; at++)
    set->words[at] |= more->words[at];
}

// Marks a function that is much quicker if the processor counts bits, which not every x86-64 does.
// The loader picks one of two copies, which is too early for a sanitizer.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define COUNTS_SAMPLES __attribute__((target_clones("popcnt", "default"), flatten))
#else
#define COUNTS_SAMPLES
#endif

static inline uint32_t sample_set_size(const SampleSet *set) {
  int size = 0;
  for (size_t at = 0; at < SAMPLE_WORDS; at++)
    size += __builtin_popcountll(set->words[at]);
  return (uint32_t)size;
}
