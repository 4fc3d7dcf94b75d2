// Spells results as the JSON that the `nfsm/` methods and the `--json` commands share. The caller
// owns each new value, which borrows nothing. Print it with json_print. Any thread may call these.
#pragma once

#include <cJSON.h>

#include "analysis/analysis.h"
#include "analysis/asking/questions.h"
#include "analysis/testing/judge.h"
#include "protocol/json.h"
#include "protocol/positions.h"

// Null if the count has no digits.
cJSON *shape_count(Count count);
// {"status", "count"}, to which the caller may add.
cJSON *shape_status(Status status, Count count);
// True, false, or null if it is not known.
cJSON *shape_certainty(Certainty certainty);
// An array with the name of each number.
cJSON *shape_names(const Names *names, const uint32_t *numbers, size_t count);
// Sets "given" to the options that the setting names, if the model has any options.
void shape_add_given(cJSON *object, const Vocabulary *names, Setting setting);
// {"inputs", "outputs"} and any "given", to which the caller may add.
cJSON *shape_steps(const Vocabulary *names, Test test, const uint32_t *outputs);
// Null if the question has no options.
cJSON *shape_question(const Vocabulary *names, const Question *question);
// The results of nfsm/responses and nfsm/nextQuestion.
cJSON *shape_responses(const Vocabulary *names, const Partition *partition);
cJSON *shape_question_result(const Vocabulary *names, const QuestionResult *found);
// A resolved model's result of nfsm/nextQuestion, when it is to be confirmed.
cJSON *shape_cross_check(const Vocabulary *names, Count count, const CrossCheck *cross);
cJSON *shape_judged_trace(const Vocabulary *names, const JudgedTrace *judged);
cJSON *shape_coverage(const CoveredLines *lines);
cJSON *shape_machine(const NamedModel *named);

// `positions` indexes the text that the diagnostics are about.
cJSON *shape_diagnostics(const Positions *positions, const Diagnostics *diagnostics);
cJSON *shape_analysis(const Positions *positions, const Analysis *analysis);
