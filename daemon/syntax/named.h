// A model together with the names of its states, inputs and outputs: what formats read and write.
// An oracle is one too, with one transition a pair and no answers. It borrows all that it points
// to, so a copy of the struct is a cheap variant.
#pragma once

#include <stdint.h>

#include "base/names.h"
#include "model/candidate.h"
#include "model/model.h"

// The output "nothing".
#define SILENT_NAME "-"
// The output of a step that cannot happen.
#define NEVER_NAME "(never)"

typedef enum { TYPE_UNKNOWN, TYPE_NUMBER, TYPE_TRUTH, TYPE_SYMBOL } Type;

// Such as "a number".
const char *type_phrase(Type type);

typedef struct {
  Text name;
  Type type;
  Names values;
  uint32_t stride; // A setting's number is the sum of each option's rank times its stride.
} OptionNames;

static inline uint32_t option_rank(const OptionNames *option, uint32_t setting) {
  return setting / option->stride % names_count(&option->values);
}

// No name is empty, holds a NUL or is invalid UTF-8.
typedef struct {
  Names states; // Those of one setting. Every setting has the same.
  Names inputs, outputs;
  // The model's own outputs come first. After them stand `-`, unless it is one of them, and the
  // outputs that only answers name.
  uint32_t own_output_count;
  uint32_t silent; // The number of `-`.
  ARRAY(OptionNames) options;
  // It was lowered from more than a flat model. Its steps are spelled `pay(50)` and `(never)`.
  bool has_rules;
  bool has_never; // So that output is no ordinary one.
} Vocabulary;

typedef struct {
  Model model;
  Vocabulary names;
} NamedModel;

// Only answers name this output, so no candidate gives it.
static inline bool vocabulary_is_foreign(const Vocabulary *names, uint32_t output) {
  return output >= names->own_output_count && output != names->silent;
}

// A copy to which more outputs may be added, leaving the original as it is.
Vocabulary vocabulary_extensible(Arena *arena, const Vocabulary *names);

// The model's own outputs, with the same numbers.
Names vocabulary_own_outputs(Arena *arena, const Vocabulary *names);

// Whether the other setting agrees with this one on every option that this one names.
bool setting_covers(const Vocabulary *names, Setting setting, uint32_t other);

// One candidate in one setting, as a deterministic flat machine without answers. Inputs and outputs
// keep their numbers. If the model has rules, only the states that it reaches are kept.
NamedModel named_candidate(Arena *arena, const Vocabulary *names, Candidate candidate,
                           uint32_t setting);
// The same for the transitions marked in `kept`, which must leave each pair one, or for all if it
// is NULL. Each pair then chooses on its own, so what tied it to others is lost.
NamedModel named_flatten(Arena *arena, const NamedModel *named, const bool *kept, uint32_t setting);
// The outputs to list for the model: its own, and `-` if a transition gives it.
Indices named_outputs(Arena *arena, const NamedModel *named);
