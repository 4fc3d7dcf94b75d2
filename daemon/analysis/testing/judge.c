#include "analysis/testing/judge.h"

#include <inttypes.h>

#include "analysis/resolve.h"
#include "syntax/print.h"
#include "syntax/text.h"

_Static_assert((int)TRIAL_KEPT_STEPS <= (int)ANSWER_MOST_STEPS, "A kept trace must fit in a test");

enum { STEPS_SHOWN = 8 };

bool judge_open(Arena *arena, const Source *source, Effort effort, Setting setting,
                Audience audience, Judge *judge) {
  *judge = (Judge){.status = STATUS_INVALID,
                   .names = &source->named.names,
                   .arena = arena,
                   .source = source,
                   .usual = {.number = setting.number},
                   .audience = audience,
                   .refused_input.arena = arena,
                   .refused_output.arena = arena,
                   .problem.arena = arena};
  if (!source->valid)
    return false;
  const Machine *machine = &source->named.model.machine;
  judge->engine = engine_open(arena, &source->named.model, effort);
  judge->trials = ARENA_NEW(arena, Trial *, machine->setting_count);
  judge->trials[setting.number] = engine_trial(arena, judge->engine, &judge->status, setting);
  if (judge->trials[setting.number])
    judge->lookout = lookout_open(arena, judge->engine, machine);
  return judge->trials[setting.number] != NULL;
}

static Trial *current_trial(Judge *judge) {
  Trial **trial = &judge->trials[judge->setting.number];
  if (!*trial)
    *trial = engine_trial(judge->arena, judge->engine, &(Status){0}, judge->setting);
  return *trial;
}

// While options are heard, the setting has only their values. The first step adds the rest.
static void hear_option(void *context, Text name, Text value, uint64_t line) {
  Judge *judge = context;
  Arena scratch = {0};
  const char *problem = resolve_option(&scratch, judge->source, name, value, &judge->setting);
  if (problem && !judge->problem_line) {
    buffer_add_string(&judge->problem, problem);
    judge->problem_line = line;
  }
  arena_release(&scratch);
}

static void start_trace(Judge *judge) {
  for (size_t at = 0; at < judge->names->options.count; at++) {
    const OptionNames *option = &judge->names->options.items[at];
    if (!(judge->setting.named >> at & 1U))
      judge->setting.number += option_rank(option, judge->usual.number) * option->stride;
  }
  if (judge->lookout)
    lookout_start(judge->lookout, judge->setting);
}

static void refuse_step(Judge *judge, const TraceStep *step) {
  Arena scratch = {0};
  const char *problem = "A name cannot be empty. For the output \"nothing\", write `-`.";
  if (step->input.length > NAME_MOST_BYTES || step->output.length > NAME_MOST_BYTES)
    problem = arena_format(&scratch, "A name may have at most %d bytes.", NAME_MOST_BYTES);
  else if (names_find(&judge->names->inputs, step->input) == NONE)
    problem = resolve_unknown(&scratch, "input", &judge->names->inputs, step->input);
  buffer_add_string(&judge->problem, problem);
  judge->problem_line = step->line;
  arena_release(&scratch);
}

static void hear_step(void *context, const TraceStep *step) {
  Judge *judge = context;
  if (judge->problem_line)
    return;
  uint32_t input = names_find(&judge->names->inputs, step->input);
  bool judged = step->output.bytes != NULL;
  if (input == NONE ||
      (judged && (step->output.length == 0 || step->output.length > NAME_MOST_BYTES))) {
    refuse_step(judge, step);
    return;
  }
  uint32_t output = judged ? names_find(&judge->names->outputs, step->output) : ANY_OUTPUT;
  bool foreign = judged && output == NONE;
  if (foreign)
    output = names_count(&judge->names->outputs);
  if (judge->length == 0)
    start_trace(judge);
  if (judge->lookout)
    lookout_step(judge->lookout, input, output, step->line);
  if (judge->lines.count < TRIAL_KEPT_STEPS)
    ARRAY_PUSH(judge->arena, &judge->lines, step->line);
  if ((!trial_step(current_trial(judge), input, output) || foreign) && !judge->refused_line) {
    judge->refused_step = judge->length;
    judge->refused_line = step->line;
    buffer_add(&judge->refused_input, step->input);
    buffer_add(&judge->refused_output, step->output);
  }
  judge->length++;
}

static TraceStep wrong_step(Judge *judge, Ruling *ruling) {
  const Vocabulary *names = judge->names;
  uint64_t at = ruling->wrong_step;
  if (judge->refused_line && at >= judge->refused_step) {
    ruling->wrong_step = judge->refused_step; // Out of budget, the ruling may name a later one.
    return (TraceStep){buffer_text(&judge->refused_input), buffer_text(&judge->refused_output),
                       judge->refused_line};
  }
  return (TraceStep){names->inputs.texts.items[ruling->kept.inputs[at]],
                     names->outputs.texts.items[ruling->outputs[at]], judge->lines.items[at]};
}

// A candidate for which a step cannot happen neither gives the trace nor refutes it.
static void rule(Arena *arena, Judge *judge, Judgement *judgement) {
  Ruling *ruling = &judgement->ruling;
  *ruling = trial_rule(arena, current_trial(judge));
  if (judge->lookout)
    judgement->impossible = lookout_find(judge->lookout, ruling);
  if (judgement->impossible.kind == IMPOSSIBLE_UNDECIDED)
    ruling->kind = RULING_UNDECIDED;
  else if (judgement->impossible.kind != IMPOSSIBLE_NOWHERE)
    ruling->kind = RULING_INCONCLUSIVE;
  if (ruling->kind == RULING_FAIL)
    judgement->wrong = wrong_step(judge, ruling);
}

static void hear_end(void *context, const TraceEnd *end) {
  Judge *judge = context;
  Arena scratch = {0};
  Judgement judgement = {.trace = *end};
  if (judge->problem_line && (!end->problem || judge->problem_line < end->line))
    judgement.trace =
        (TraceEnd){judge->problem_line, end->name, buffer_text(&judge->problem).bytes};
  if (judgement.trace.problem) {
    judge->errors++;
  } else {
    rule(&scratch, judge, &judgement);
    judge->counts[judgement.ruling.kind]++;
  }
  judge->audience.hear(judge->audience.context, &judgement);
  arena_release(&scratch);
  if (judge->length > 0)
    trial_restart(current_trial(judge));
  judge->setting = (Setting){0};
  judge->length = judge->refused_line = judge->problem_line = 0;
  judge->lines.count = judge->problem.bytes.count = 0;
  judge->refused_input.bytes.count = judge->refused_output.bytes.count = 0;
}

TraceSink judge_sink(Judge *judge) {
  return (TraceSink){hear_step, hear_end, judge, judge->names->options.count ? hear_option : NULL};
}

uint64_t judge_total(const Judge *judge) {
  uint64_t total = judge->errors;
  for (RulingKind kind = 0; kind < RULING_COUNT; kind++)
    total += judge->counts[kind];
  return total;
}

const char *ruling_name(RulingKind kind) {
  static const char *const NAMES[] = {[RULING_PASS] = "pass",
                                      [RULING_FAIL] = "fail",
                                      [RULING_INCONCLUSIVE] = "inconclusive",
                                      [RULING_UNDECIDED] = "undecided"};
  return NAMES[kind];
}

const char *judgement_verdict(const Judgement *judgement) {
  return judgement->trace.problem ? "error" : ruling_name(judgement->ruling.kind);
}

static void add_steps_before(Buffer *text, const Vocabulary *names, const Ruling *ruling) {
  if (ruling->wrong_step == 0 || ruling->wrong_step > ruling->kept.length)
    return;
  size_t end = (size_t)ruling->wrong_step;
  size_t start = end > STEPS_SHOWN ? end - STEPS_SHOWN : 0;
  buffer_add_string(text, start ? " It follows `… " : " It follows `");
  show_steps(text, names, (Test){.inputs = ruling->kept.inputs + start, .length = end - start},
             ruling->outputs + start);
  buffer_add_string(text, "`.");
}

// Another encoding or another form of an accent can make a name look like one of the model's.
static bool may_be_misspelled(const Vocabulary *names, Text output) {
  return !text_is_ascii(output) && names_find(&names->outputs, output) == NONE;
}

static const char *shown_part(Arena *arena, const Vocabulary *names, Text name) {
  Buffer text = {.arena = arena};
  show_step_name(&text, name, names->has_rules);
  return buffer_text(&text).bytes;
}

static const char *describe_impossible(Arena *arena, const Vocabulary *names, ImpossibleStep step) {
  static const char *const CLAIMS[] = {
      [IMPOSSIBLE_FOR_SOME] =
          "cannot happen for some candidates, so they cannot judge the trace from there on.",
      [IMPOSSIBLE_FOR_ALL] = "cannot happen, so the trace is judged only up to there.",
      [IMPOSSIBLE_UNDECIDED] =
          "may be unable to happen. The budget or a limit came before that was settled."};
  return arena_format(arena, "At step %" PRIu64 ", `%s` %s", step.step + 1,
                      shown_input(arena, names, step.input), CLAIMS[step.kind]);
}

static const char *describe_failure(Arena *arena, const Vocabulary *names,
                                    const Judgement *judgement) {
  const Ruling *ruling = &judgement->ruling;
  Buffer text = {.arena = arena};
  buffer_format(&text, "At step %" PRIu64 ", `%s` gave `%s`", ruling->wrong_step + 1,
                shown_part(arena, names, judgement->wrong.input),
                shown_part(arena, names, judgement->wrong.output));
  if (ruling->allowed.count == 0)
    return arena_format(arena,
                        "%s. No candidate gives the trace up to here. The budget or the limit on "
                        "steps came before the first wrong step and what it allows were proved.",
                        buffer_text(&text).bytes);
  buffer_add_string(&text, ", but the model allows only ");
  for (size_t at = 0; at < ruling->allowed.count; at++) {
    show_separator(&text, at, ruling->allowed.count, " or ");
    buffer_format(&text, "`%s`", shown_output(arena, names, ruling->allowed.items[at]));
  }
  buffer_add_byte(&text, '.');
  add_steps_before(&text, names, ruling);
  if (may_be_misspelled(names, judgement->wrong.output))
    buffer_add_string(&text, " No output of the model has exactly these characters: check the "
                             "encoding and the form of accents.");
  return buffer_text(&text).bytes;
}

const char *judgement_reason(Arena *arena, const Vocabulary *names, const Judgement *judgement) {
  const Ruling *ruling = &judgement->ruling;
  if (judgement->trace.problem)
    return judgement->trace.problem;
  if (judgement->impossible.kind != IMPOSSIBLE_NOWHERE)
    return describe_impossible(arena, names, judgement->impossible);
  if (ruling->kind == RULING_FAIL)
    return describe_failure(arena, names, judgement);
  if (ruling->kind == RULING_INCONCLUSIVE)
    return "Some candidates give this response, and some do not.";
  if (ruling->length > ruling->kept.length)
    return arena_format(arena,
                        "The trace meets uncertain pairs, and has more than the %d steps that can "
                        "be searched. Shorten it, or resolve the model.",
                        TRIAL_KEPT_STEPS);
  return "The budget ran out. Try a higher one.";
}

Text judgement_test_line(Arena *arena, const Vocabulary *names, const Judgement *judgement) {
  Test test = judgement->ruling.kept;
  Buffer line = {.arena = arena};
  if (judgement->impossible.kind == IMPOSSIBLE_FOR_ALL && judgement->impossible.step < test.length)
    test.length = (size_t)judgement->impossible.step + 1;
  print_answers_and_tests(&line, &(NamedModel){{.tests = {.items = &test, .count = 1}}, *names});
  Text trimmed = text_trimmed(buffer_text(&line));
  return (Text){arena_string(arena, trimmed.bytes, trimmed.length), trimmed.length};
}
