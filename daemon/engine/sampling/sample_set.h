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

// Written out, since without a flag for the processor the compiler's built-in is a library call.
static inline uint32_t sample_set_size(const SampleSet *set) {
  uint64_t bytes = 0;
  for (size_t at = 0; at < SAMPLE_WORDS; at++) {
    uint64_t bits = set->words[at];
    bits -= bits >> 1 & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
    bytes += (bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU;
  }
  uint64_t pairs = (bytes & 0x00ff00ff00ff00ffU) + (bytes >> 8 & 0x00ff00ff00ff00ffU);
  return (uint32_t)(pairs * 0x0001000100010001U >> 48);
}
