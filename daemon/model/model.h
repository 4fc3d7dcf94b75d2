// A model: an uncertain machine, the expert's answers so far, and the tests given for asking.
// It borrows everything that it points to, so a copy of the struct is a cheap variant.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/array.h"
#include "model/machine.h"

// `?` in an answer: the step is not judged.
#define ANY_OUTPUT NONE

// A value for each option. `{0}` has each one's first, and is the only setting without options.
typedef struct {
  uint32_t number;
  uint32_t named; // A bit for each option that must be stated. The others make no difference.
} Setting;

typedef struct {
  const uint32_t *inputs;
  size_t length;
  Setting setting; // In which it is run.
} Test;

static inline Test test_prefix(Test test, size_t length) {
  return (Test){test.inputs, length, test.setting};
}

typedef ARRAY(Test) Tests;

typedef enum { ANSWER_EXPECT, ANSWER_REJECT, ANSWER_ASSUME } AnswerKind;

// One line of the expert's word. It is kept, blamed and retracted as a whole.
typedef struct Answer {
  AnswerKind kind;
  Test test;               // It has no steps in an assumption.
  const uint32_t *outputs; // One a step. It need not be an output that any transition has.
  Condition assumed;       // Only in an assumption.
  // A further part that must hold too, or NULL: the same steps in another setting, or another
  // condition.
  const struct Answer *also;
} Answer;

static inline Answer answer_of(AnswerKind kind, Test test, const uint32_t *outputs) {
  return (Answer){.kind = kind, .test = test, .outputs = outputs};
}

typedef ARRAY(Answer) Answers;

typedef struct {
  Machine machine;
  Answers answers;
  Tests tests;
  Tests skips; // The expert does not know the last step of these, so no question starts with one.
} Model;

// Settings do not count here.
bool test_starts_with(Test test, Test prefix);
bool test_starts_with_any(Test test, const Tests *prefixes);
// The test, naming just the options that some choice of transitions would consult on its way.
Test test_with_options_named(const Machine *machine, Test test);
