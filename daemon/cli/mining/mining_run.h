// A run of questions that --expert or --expert-command answers: what `mine` and `adequacy` share.
// The invocation's arena owns everything in it.
#pragma once

#include <cJSON.h>

#include "analysis/asking/expert.h"
#include "cli/mining/answer_store.h"
#include "cli/mining/autosave.h"
#include "cli/mining/program_expert.h"
#include "cli/model_file.h"

typedef struct {
  Invocation *invocation;
  ModelFile file, expert_file;
  MachineExpert machine; // For a program too, which has no file.
  ProgramExpert program;
  AnswerStore store;        // Writes each of a program's answers, which may be slow to get again.
  Autosave autosave;        // Of a machine's answers, under --save.
  Model model;              // With the answers given so far.
  size_t asked;             // How many questions so far.
  double first_bits;        // For the progress bar.
  const char *before_count; // The start of a line that waits for the next count, or NULL.

  // Set by mining_run_ask.
  Mining result;
  Status status;
  Count count; // Its digits are NULL if the model is invalid.
} MiningRun;

static inline bool mining_run_is_asked_for(const Invocation *invocation) {
  return flag_given(invocation, FLAG_EXPERT) || flag_given(invocation, FLAG_EXPERT_COMMAND);
}

// NULL, or why the flags that choose the expert do not go together.
const char *mining_run_check_flags(const Invocation *invocation);

// Loads the files. Anything but EXIT_OK has been explained. An invalid FILE is left for later, so
// that it gets a result.
ExitCode mining_run_prepare(Invocation *invocation, MiningRun *run);

typedef enum { ASK_UNTIL_RESOLVED, ASK_UNTIL_CONFIRMED, ASK_GIVEN_TESTS } MiningGoal;

// Asks the questions and, except under --json, shows each on standard error, with its answer and
// what it leaves.
void mining_run_ask(MiningRun *run, MiningGoal goal);
// The answers that the expert gave. The model's own come before them.
Answers mining_run_answers(const MiningRun *run);
// A new array of the answers that were wrong, each with what replaced it. The caller owns it.
cJSON *mining_run_corrections_to_json(const MiningRun *run);
// A new object with "status", "count", "questions", "implausible" and "expertError". The caller
// owns it.
cJSON *mining_run_to_json(const MiningRun *run);
// EXIT_OK if the model is now resolved, or is open with the expert's truth still in it. Anything
// else is explained on standard error.
ExitCode mining_run_exit_code(const MiningRun *run);
