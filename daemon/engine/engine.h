// The engine: what is known of the candidates of one model. Other layers include only this header.
//
// Every result is a function of the model, the arguments, the budget and the solver's version,
// whatever was called before. Each operation has the whole budget, and puts its result in the arena
// that it is given. One that is cancelled returns as if its budget had run out.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/budget.h"
#include "model/candidate.h"
#include "model/model.h"

// That of the CryptoMiniSat in use, such as "5.11.4". Another finds other candidates first, so it
// may choose other questions and spend the budget differently.
const char *engine_solver_version(void);

typedef struct Engine Engine;

// Propagates the answers and looks for one candidate. The arena owns the engine, which borrows the
// model's tables and the effort's watch.
const Engine *engine_open(Arena *arena, const Model *model, Effort effort);

// The same engine for other work, without opening it again. It borrows from the original, whose
// watch it does not use.
const Engine *engine_with_effort(Arena *arena, const Engine *engine, Effort effort);

typedef enum { EXISTENCE_SOME, EXISTENCE_NONE, EXISTENCE_UNDECIDED } Existence;

// Whether there is a candidate. Opening the engine has settled that, so this costs nothing.
Existence engine_existence(const Engine *engine);

// The engine never says STATUS_INVALID: that is for text that gives no model.
typedef enum {
  STATUS_INVALID,
  STATUS_CONFLICT,
  STATUS_OPEN,
  STATUS_RESOLVED,
  STATUS_UNDECIDED,
} Status;

typedef struct {
  Status status;
  Candidate oracle; // Only when resolved.
} Decision;

Decision engine_decide(Arena *arena, const Engine *engine);

// From the most precise to the least.
typedef enum { COUNT_EXACT, COUNT_ESTIMATE, COUNT_AT_MOST } CountKind;

typedef struct {
  CountKind kind;
  const char *digits; // In decimal.
  double bits;        // The logarithm to base 2, or 0 for no candidates.
} Count;

// Counting at precision 0 is quick enough for every keystroke. Each further level may take about
// eight times as long, and is worth trying while the count is not exact.
enum { PRECISION_QUICK = 0, PRECISION_FINEST = 3 };

Count engine_count(Arena *arena, const Engine *engine, unsigned precision);

typedef enum {
  STANDING_RULED_OUT, // Proved: no candidate has the pick, or the use.
  STANDING_CERTAIN,   // Proved: every candidate does.
  STANDING_UNCERTAIN, // Neither was proved.
} Standing;

typedef struct {
  Standing standing;
  CountKind share_kind; // COUNT_AT_MOST, with a share of 1, if nothing is known.
  double share;         // Of the candidates, those that have it.
} Usage;

typedef struct {
  Count count;
  const Usage *usage; // For each pick. NULL on a conflict.
  bool complete;      // Every uncertain pick was shown to be used by some candidate.
} Census;

// The count, together with the standing of every pick.
Census engine_census(Arena *arena, const Engine *engine, unsigned precision);

// A candidate has a use if it has the pick and the condition holds.
typedef struct {
  uint32_t pick;              // Or NONE, for any.
  const Condition *condition; // Borrowed. Or NULL, for one that always holds.
} Use;

// One for each use, or NULL on a conflict. The census must be this engine's. Shares that it does
// not give get the work of a few quick counts, and after that are not known.
Usage *engine_usages(Arena *arena, const Engine *engine, const Census *census, const Use *uses,
                     size_t count);

typedef struct {
  Indices answers; // Ascending. Together they are proved to leave no candidate.
  bool minimal;    // False only if the budget ran out before each was shown to be needed.
} Blame;

// For a model in conflict: the answers to blame.
Blame engine_blame_conflict(Arena *arena, const Engine *engine);
// For uses that are all ruled out: the answers that do it. There are none if no picks allow a use.
Blame engine_blame_use(Arena *arena, const Engine *engine, const Use *uses, size_t count);

typedef enum {
  REPAIR_FOUND,
  REPAIR_CONTRADICTORY, // Proved: no machine at all agrees with the answers.
  REPAIR_IMPOSSIBLE,    // Proved: none does that has these states, outputs and initial states.
  REPAIR_UNDECIDED,
} RepairOutcome;

typedef struct {
  RepairOutcome outcome;
  ARRAY(Transition) additions; // Proved to be as few as possible. No two are of one pair.
} Repair;

// For a model in conflict: transitions whose addition leaves a candidate. Their outputs are those
// that the answers expect, or else below `output_count`. Where the answers allow, each keeps the
// target or the output of a transition that its pair already has. Only a flat machine is
// repaired: for any other, the outcome is REPAIR_CONTRADICTORY or REPAIR_UNDECIDED.
Repair engine_repair(Arena *arena, const Engine *engine, uint32_t output_count);

typedef struct {
  // First the transitions of the start pair, then those of each step of the test: all that some
  // candidate takes there, in ascending order. NULL unless the model is known to have a candidate
  // and the lists come to at most a million entries.
  const Indices *taken;
  bool exact; // False if the budget ran out, so that the lists may hold more than that.
} Paths;

Paths engine_paths(Arena *arena, const Engine *engine, Test test);

typedef struct {
  // One of a start pair, then one for each input. Some candidate is proved to take them all, and
  // none to need fewer. There are none if no candidate takes a goal.
  Indices transitions;
  bool undecided; // The budget ran out, so there may be a shorter way, or one where none is given.
} Way;

// A shortest way, in any setting, that ends with a goal. `goals` has an entry for each transition.
Way engine_way(Arena *arena, const Engine *engine, const bool *goals);
// For each of the transitions, true only if some candidate is proved to take it on some test. It is
// quick enough for every keystroke, and may miss some for that.
bool *engine_reached(Arena *arena, const Engine *engine, const Indices *transitions);

typedef struct {
  Indices outputs; // Ascending.
  bool exact;      // False if the budget ran out, so that some may not be plausible.
} Forecast;

// What candidates output at the last step of a test, having given `outputs` at the steps before.
Forecast engine_forecast(Arena *arena, const Engine *engine, Test test, const uint32_t *outputs);

// The choices that the last step's output tells about, given `outputs` at the steps before, the
// most telling first. It is a guide for wording, and may miss some. None if the output is certain.
Indices engine_stakes(Arena *arena, const Engine *engine, Test test, const uint32_t *outputs);

// For each transition, false only if no candidate has it or, in a resolved model, the oracle does
// not. The model must be known to have a candidate.
const bool *engine_usable(Arena *arena, const Engine *engine);

// Judges traces one after another, a step at a time. Unlike an engine it changes, so it belongs to
// one thread. Steps through certain pairs, and all steps on a resolved model, cost no budget.
typedef struct TraceChecker TraceChecker;

// Only so many steps of a trace are kept for searches. The rest are only walked.
enum { TRACE_KEPT_STEPS = 100000 };

// Each is proved, but for the last: every candidate gives the trace, none does, or only some do.
typedef enum {
  VERDICT_PASS,
  VERDICT_FAIL,
  VERDICT_INCONCLUSIVE,
  VERDICT_UNDECIDED,
  VERDICT_COUNT,
} VerdictKind;

typedef struct {
  VerdictKind kind;
  uint64_t length;
  Test kept; // With `outputs`, it borrows from the checker until that restarts.
  const uint32_t *outputs;
  // For a failure: the first step, from 0, that no candidate gives after those before it, and all
  // that they give there. If those were not proved, nothing is allowed and the step may be late.
  uint64_t wrong_step;
  Indices allowed;
} Verdict;

// NULL unless the model is known to have a candidate. The arena owns the checker.
TraceChecker *engine_trace_checker(Arena *arena, const Engine *engine, Status *status,
                                   Setting setting);
// A checker for a setting that neither the original nor its other forks have. They share their kept
// steps, so all that are in use must be restarted together and be given the same steps.
TraceChecker *trace_checker_fork(const TraceChecker *original, Setting setting);
// The output may be ANY_OUTPUT, or one that no transition has. False once the trace is sure to
// fail.
bool trace_checker_step(TraceChecker *checker, uint32_t input, uint32_t output);
Verdict trace_checker_verdict(Arena *arena, const TraceChecker *checker);
// Forgets the steps so far.
void trace_checker_restart(TraceChecker *checker);

typedef struct {
  const uint32_t *outputs;
  Count count; // Set by engine_count_options.
} Option;

// A test with its plausible responses, in the order of their outputs' numbers. In one that the
// engine chooses, the setting names just the options that the test can consult, and there is no
// step that cannot happen in any response.
typedef struct {
  Test test;
  ARRAY(Option) options;
} Question;

bool question_has_option(const Question *question, const uint32_t *outputs);
// For a response that is no option: the step at which it has parted from them all.
size_t question_first_implausible_step(const Question *question, const uint32_t *outputs);

typedef struct {
  Question question; // On a conflict it has no options.
  bool truncated;    // There are more plausible responses than the limit.
  bool undecided;    // The budget ran out, and no options are given.
} Partition;

Partition engine_partition(Arena *arena, const Engine *engine, Test test, size_t limit);
// Says how many candidates each option would leave.
void engine_count_options(Arena *arena, const Engine *engine, Question *question);

// Under STRATEGY_STEPWISE, the options of a question differ only in its last step.
typedef enum { STRATEGY_BEST, STRATEGY_PAPER, STRATEGY_STEPWISE } Strategy;

enum { OPTIONS_FEWEST = 2, OPTIONS_DEFAULT = 8, OPTIONS_MOST = 256 };

// No answer is lengthened beyond this. A new scenario may be longer, if its first prompt needs it.
enum { SCENARIO_MOST_STEPS = 12 };

// How questions are chosen.
typedef struct {
  Strategy strategy;
  uint32_t max_options; // From OPTIONS_FEWEST to OPTIONS_MOST. 0 means OPTIONS_DEFAULT.
  uint64_t seed;
  Tests avoid; // No question starts with one of these or of the model's skips, in any setting.
} QuestionPolicy;

typedef struct {
  Decision decision;
  // Has options only if the status is open, and then unless every question found is avoided.
  Question question;
  uint32_t given; // Which of the model's tests it is, or is a prefix of. NONE if generated.
  double bits;    // Roughly log2 of the count, at no extra cost. For progress bars only.
  // Only under STRATEGY_STEPWISE: the test lengthens the model's last answer, which is an `expect`
  // in the same setting. Its answer says all that that one does, and so may replace it.
  bool continues;
  // An estimate of the steps at which an expert has yet to choose an output, this question's
  // included. It is at least 1, but 0 if there is no question or it is put to an Expert.
  double prompts_left;
} NextQuestion;

// The first given test that is still a question in some setting, or else a generated one.
NextQuestion engine_next_question(Arena *arena, const Engine *engine, const QuestionPolicy *policy);

// A question that tells some picks of one choice apart, whatever tests are given. For a doubt, it
// may do so through others that answers bind it to. If none is found, the decision is that of
// engine_decide and there are no options.
NextQuestion engine_question_about(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                                   uint32_t choice);

// The Boolean encoding, with one solution for each candidate. Variable p + 1 stands for pick p.
// The variables after those are determined by them.
typedef struct {
  uint32_t variable_count;
  size_t clause_count;
  ARRAY(int32_t) literals; // As in DIMACS: a 0 ends each clause.
} Formula;

// False if the budget ran out.
bool engine_formula(Arena *arena, const Engine *engine, Formula *formula);

// The last two are proved.
typedef enum { CERTAINTY_UNKNOWN, CERTAINTY_NO, CERTAINTY_YES } Certainty;

// A model is confirmed if it is resolved, and stays so without any one `expect` or `reject`.
typedef struct {
  Certainty confirmed;
  // For each answer, whether it is proved to stand alone: the model is open without it. NULL unless
  // the model is resolved.
  const bool *alone;
  bool complete; // Every other answer was proved not to stand alone.
} Confirmation;

Confirmation engine_confirmation(Arena *arena, const Engine *engine);

// A scenario to ask blind: `outputs` must not be shown at a step that has offers.
typedef struct {
  Test test;
  const uint32_t *outputs; // What is believed so far.
  // For each step, the outputs to choose from if those before it were as believed. They ascend, and
  // include the believed one. There are none unless the step is being checked.
  const Indices *offers;
} Check;

typedef struct {
  Decision decision;
  Certainty confirmed;
  // With the oracle's outputs. It has no steps unless the model is resolved and proved not to be
  // confirmed, nor if every scenario found is avoided. Its last step is checked.
  Check check;
  Question question; // The same test, with the oracle's response among those of some rivals.
} CrossCheck;

// A scenario that covers many facts which rest on one answer. Its answer is a new line.
CrossCheck engine_cross_check(Arena *arena, const Engine *engine, const QuestionPolicy *policy);

typedef struct {
  uint32_t answer; // Never an assumption. One that spans several settings is a suspect in each.
  AnswerKind kind;
  Check check; // With that answer's outputs, which may be ANY_OUTPUT at steps without offers.
} SuspectAnswer;

typedef ARRAY(SuspectAnswer) SuspectAnswers;

// For a model in conflict: the answers to ask again, most suspect first. If all of them are meant,
// the fault is in the model.
SuspectAnswers engine_suspects(Arena *arena, const Engine *engine, const QuestionPolicy *policy);
// Whether a second response, to the first `length` steps, shows the suspect to be wrong. If so, an
// `expect` of that response replaces it. If not, it stays, and the next suspect is asked.
bool suspect_is_refuted(const SuspectAnswer *suspect, const uint32_t *outputs, size_t length);

typedef enum { CHANGE_ADDED, CHANGE_LENGTHENED, CHANGE_CORRECTED } AnswerChangeKind;

// A change that mining has made to the model's answers.
typedef struct {
  AnswerChangeKind kind;
  uint32_t answer;
  Answer before, after; // There is none before one that is added.
} AnswerChange;

// Someone, or something, that knows the right responses.
typedef struct {
  // Fills in one output for each step of the question's test, or returns false to stop asking. A
  // cross-check has the status resolved. A suspect has the status conflict, and no options.
  bool (*respond)(void *context, const NextQuestion *next, uint32_t *outputs);
  void *context;
  // Is told of each change, or returns false to stop asking. May be NULL.
  bool (*keep)(void *context, const AnswerChange *change);
  // Is shown the engine for the answers so far, before each question. It may be NULL.
  void (*review)(void *context, const Engine *engine);
} Expert;

typedef struct {
  Model model;                   // With the expert's answers, each up to its first `(never)`.
  ARRAY(uint32_t) option_counts; // For each answer that was added.
  ARRAY(AnswerChange) corrections;
  NextQuestion next;           // Where it ended: the status, and any question left unanswered.
  const uint32_t *implausible; // The expert's response to that question, if no candidate gives it.
  Certainty confirmed;         // Unknown unless it was asked for.
} Mining;

// The paper's Algorithm 2: asks until no question is left.
Mining engine_mine(Arena *arena, const Model *model, Effort effort, const QuestionPolicy *policy,
                   Expert expert);
// The same, and then cross-checks until the model is confirmed. When answers clash, it asks the
// suspects again and corrects the wrong one.
Mining engine_mine_and_confirm(Arena *arena, const Model *model, Effort effort,
                               const QuestionPolicy *policy, Expert expert);
// The paper's Algorithm 1: asks only the given tests. They are adequate if that resolves the model.
// If not, the question left is a shortest test that tells some two candidates apart.
Mining engine_try_given_tests(Arena *arena, const Model *model, Effort effort, Expert expert);
