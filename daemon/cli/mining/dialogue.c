#include "cli/mining/dialogue.h"

#include "analysis/asking/questions.h"
#include "analysis/fixes/amend.h"
#include "analysis/fixes/remedy.h"
#include "analysis/resolve.h"
#include "analysis/wording.h"
#include "cli/mining/answer_log.h"
#include "cli/mining/prompt.h"
#include "cli/report.h"

// What one question led to, so that it can be taken back. The invocation's arena owns it.
typedef struct {
  Text written;        // The lines that it added to the file.
  const Text *avoided; // After "I don't know", the inputs of the test to avoid.
  size_t avoided_length;
  Revision revision; // A new output's declaration, or a repair.
  bool is_repair;    // It was no question.
} Turn;

typedef struct {
  Invocation *invocation;
  const char *path;
  ARRAY(Turn) turns;
  bool over;
  ExitCode code; // Once it is over.
} Dialogue;

// One question. Its arena is released before the next.
typedef struct {
  Arena *arena;
  ModelFile file;
  Interview interview;
  Turn turn;
} Round;

static void end(Dialogue *dialogue, ExitCode code) {
  dialogue->over = true;
  dialogue->code = code;
}

static void save(Dialogue *dialogue, const Round *round, const Answers *answers, Turn *turn) {
  if (!answer_log_replace(dialogue->invocation, dialogue->path, &round->file.source->named.names,
                          answers, &turn->written))
    end(dialogue, EXIT_TROUBLE);
}

// The question's line in the file grows and shrinks with the expert's choices.
static void save_choices(Dialogue *dialogue, Round *round) {
  Answer answer;
  size_t count = interview_answer(round->arena, &round->interview, &answer);
  save(dialogue, round, &(Answers){&answer, count, 1}, &round->turn);
}

static void finish_turn(Dialogue *dialogue, const Round *round) {
  ARRAY_PUSH(dialogue->invocation->arena, &dialogue->turns, round->turn);
}

static bool undo_turn(Dialogue *dialogue, const Round *round) {
  if (dialogue->turns.count == 0) {
    stream_print(&dialogue->invocation->messages,
                 "Nothing to undo. To take back an older answer, delete its line from %s.\n",
                 round->file.name);
    return false;
  }
  Turn *turn = &dialogue->turns.items[--dialogue->turns.count];
  save(dialogue, round, &(Answers){0}, turn);
  if (!dialogue->over && !revision_undo(dialogue->invocation, dialogue->path, &turn->revision))
    end(dialogue, EXIT_TROUBLE);
  return true;
}

static void avoid_question(Dialogue *dialogue, Round *round) {
  Arena *arena = dialogue->invocation->arena;
  Test test = interview_test_to_avoid(&round->interview);
  Text *inputs =
      names_spell(arena, &round->file.source->named.names.inputs, test.inputs, test.length);
  for (size_t at = 0; at < test.length; at++)
    inputs[at].bytes = arena_string(arena, inputs[at].bytes, inputs[at].length);
  round->turn.avoided = inputs;
  round->turn.avoided_length = test.length;
}

// The question's line is taken out first, so that undoing it leaves the text that this made.
static void declare_output(Dialogue *dialogue, Round *round, Text name) {
  save(dialogue, round, &(Answers){0}, &round->turn);
  ModelFile file;
  if (dialogue->over ||
      !model_file_reload(dialogue->invocation, round->arena, dialogue->path, &file))
    return;
  Amendment amendment = {.arena = round->arena, .source = file.source};
  if (spec_admits_output(&file.source->spec, name) || !amend_declare(&amendment, PART_OUTPUT, name))
    return;
  Edits edits = amend_finish(&amendment);
  if (revision_make(dialogue->invocation, &file, &edits, &round->turn.revision))
    stream_print(&dialogue->invocation->messages, "Added it to the `outputs` line.\n");
}

// After "None of these". REPLY_NONE means that the answer is saved, and REPLY_RETRY that the step
// is to be asked again. A name that is a choice after all gives REPLY_OUTPUT.
static Reply take_correction(Dialogue *dialogue, Round *round, uint32_t *output) {
  const Source *source = round->file.source;
  Vocabulary names = vocabulary_extensible(round->arena, &source->named.names);
  Text name = {0};
  Reply reply =
      prompt_correction(dialogue->invocation, round->arena, &round->interview, &names, &name);
  if (reply == REPLY_UNDO || reply == REPLY_QUIT)
    return reply == REPLY_UNDO ? REPLY_RETRY : REPLY_QUIT;
  Answers answers = {0};
  if (reply == REPLY_UNKNOWN) {
    answers = interview_none_of_these(round->arena, &round->interview);
  } else {
    if (!spec_admits_output(&source->spec, name))
      declare_output(dialogue, round, name);
    *output = names_add(round->arena, &names.outputs, name);
    Choices choices = interview_choices(round->arena, &round->interview);
    for (size_t at = 0; at < choices.count; at++)
      if (choices.items[at].output == *output)
        return REPLY_OUTPUT;
    ARRAY_PUSH(round->arena, &answers,
               interview_correction(round->arena, &round->interview, *output));
  }
  if (!answer_log_replace(dialogue->invocation, dialogue->path, &names, &answers,
                          &round->turn.written))
    end(dialogue, EXIT_TROUBLE);
  return REPLY_NONE;
}

// Returns whether the question goes on.
static bool ask_step(Dialogue *dialogue, Round *round) {
  uint32_t output = NONE;
  Reply reply = prompt_step(dialogue->invocation, round->arena, &round->interview,
                            &round->file.source->named.names, &output);
  if (reply == REPLY_NONE)
    reply = take_correction(dialogue, round, &output);
  switch (reply) {
  case REPLY_OUTPUT:
    interview_choose(&round->interview, output);
    save_choices(dialogue, round);
    if (!interview_done(&round->interview))
      return true;
    break;
  case REPLY_UNKNOWN:
    avoid_question(dialogue, round);
    break;
  case REPLY_NONE:
    break;
  case REPLY_RETRY:
    return true;
  case REPLY_UNDO:
    if (!interview_back(&round->interview))
      return !undo_turn(dialogue, round);
    save_choices(dialogue, round);
    return true;
  default:
    stream_print(&dialogue->invocation->messages,
                 "Your answers are in %s. Run the same command to go on.\n", round->file.name);
    end(dialogue, EXIT_NO_VERDICT);
    return false;
  }
  finish_turn(dialogue, round);
  return false;
}

static void ask(Dialogue *dialogue, Round *round, const Inquiry *inquiry) {
  Invocation *invocation = dialogue->invocation;
  uint32_t max_options = invocation_asking(invocation).max_options;
  size_t number = 1;
  for (size_t at = 0; at < dialogue->turns.count; at++)
    number += !dialogue->turns.items[at].is_repair;
  stream_styled(&invocation->messages, STYLE_STRONG, "\nQuestion %zu", number);
  stream_print(&invocation->messages, " (%s: %s)\n", count_phrase(round->arena, inquiry->count),
               progress_text(round->arena, inquiry->count, max_options));
  round->interview = interview_start(round->arena, &inquiry->question);
  for (bool more = true; more && !dialogue->over;)
    more = ask_step(dialogue, round);
}

// Says what additions can do about the conflict.
static Action find_addition(Invocation *invocation, const Round *round) {
  progress_start(&invocation->progress, "Looking for a repair");
  Remedy remedy = remedy_find(round->arena, round->file.source, invocation_effort(invocation));
  progress_stop(&invocation->progress);
  stream_print(&invocation->messages, "%s\n", remedy.message);
  return remedy.addition;
}

// No question can be asked. If this run's answers may be the cause, the expert gets a way back.
static void meet_obstacle(Dialogue *dialogue, const Round *round, Status status) {
  Invocation *invocation = dialogue->invocation;
  ExitCode code = EXIT_NO_VERDICT;
  if (status == STATUS_OPEN)
    complain(invocation, "%s is still open, but only questions that you skipped were found",
             round->file.name);
  else
    code = report_obstacle(invocation, &round->file, status);
  Action addition = status == STATUS_CONFLICT ? find_addition(invocation, round) : (Action){0};
  Reply reply = (dialogue->turns.count > 0 || addition.title) && status != STATUS_UNDECIDED
                    ? prompt_way_out(invocation, round->arena, addition.title)
                    : REPLY_QUIT;
  Turn repair = {.is_repair = true};
  // If the file was edited meanwhile, the next round starts from what it holds now.
  if (reply == REPLY_ADD &&
      revision_make(invocation, &round->file, &addition.edits, &repair.revision))
    ARRAY_PUSH(invocation->arena, &dialogue->turns, repair);
  if (reply == REPLY_UNDO)
    undo_turn(dialogue, round);
  else if (reply == REPLY_QUIT)
    end(dialogue, code);
}

static Inquiry inquire(Dialogue *dialogue, const Round *round) {
  Invocation *invocation = dialogue->invocation;
  Asking asking = invocation_asking(invocation);
  for (size_t at = 0; at < dialogue->turns.count; at++) {
    const Turn *turn = &dialogue->turns.items[at];
    Test test;
    // A test whose input has since been edited away cannot come up again.
    if (turn->avoided &&
        !resolve_test(round->arena, round->file.source, turn->avoided, turn->avoided_length, &test))
      ARRAY_PUSH(round->arena, &asking.avoid, test);
  }
  progress_start(&invocation->progress, "Choosing a question");
  Inquiry inquiry =
      questions_next(round->arena, round->file.source, invocation_effort(invocation), &asking);
  progress_stop(&invocation->progress);
  return inquiry;
}

static void play_round(Dialogue *dialogue, Arena *arena) {
  Invocation *invocation = dialogue->invocation;
  Round round = {.arena = arena};
  if (!model_file_reload(invocation, arena, dialogue->path, &round.file)) {
    end(dialogue, EXIT_TROUBLE);
    return;
  }
  Inquiry inquiry = inquire(dialogue, &round);
  if (inquiry.status == STATUS_RESOLVED) {
    stream_print(&invocation->messages, "\n");
    report_summary(invocation, &invocation->messages, &round.file, inquiry.status, inquiry.count);
    end(dialogue,
        report_oracle(invocation, round.file.source, &inquiry.oracle) ? EXIT_OK : EXIT_TROUBLE);
  } else if (inquiry.question.options.count > 0) {
    ask(dialogue, &round, &inquiry);
  } else {
    meet_obstacle(dialogue, &round, inquiry.status);
  }
}

ExitCode dialogue_run(Invocation *invocation, const char *path) {
  Dialogue dialogue = {.invocation = invocation, .path = path};
  while (!dialogue.over) {
    Arena arena = {0};
    play_round(&dialogue, &arena);
    arena_release(&arena);
  }
  return dialogue.code;
}
