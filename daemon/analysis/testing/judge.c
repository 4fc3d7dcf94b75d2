#include "analysis/testing/judge.h"

#include <inttypes.h>

#include "analysis/lookup.h"
#include "syntax/print.h"
#include "syntax/text.h"

_Static_assert((size_t)TRACE_KEPT_STEPS <= (size_t)ANSWER_MOST_STEPS,
               "A kept trace must fit in a test");

enum { STEPS_SHOWN = 8 };

bool judge_open(Arena *arena, const Source *source, Effort effort, Setting setting,
                VerdictSink verdicts, Judge *judge) {
  *judge = (Judge){.status = STATUS_INVALID,
                   .names = &source->named.names,
                   .arena = arena,
                   .source = source,
                   .verdicts = verdicts,
                   .foreign_output.arena = arena,
                   .problem.arena = arena};
  if (!source->valid)
    return false;
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  judge->ranking = setting_ranking_open(arena, source, engine, setting, &judge->status);
  return judge->ranking != NULL;
}

static void hear_option(void *context, Text name, Text value, uint64_t line) {
  Judge *judge = context;
  Arena scratch = {0};
  const char *problem = lookup_option(&scratch, judge->source, name, value, &judge->given);
  if (problem && !judge->problem_line) {
    buffer_add_string(&judge->problem, problem);
    judge->problem_line = line;
  }
  arena_release(&scratch);
}

static void hear_note(void *context, uint64_t line, const char *text) {
  const Judge *judge = context;
  if (judge->verdicts.note)
    judge->verdicts.note(judge->verdicts.context, line, text);
}

static void refuse_step(Judge *judge, const TraceStep *step) {
  Arena scratch = {0};
  const char *problem = "A name cannot be empty. For the output \"nothing\", write `-`.";
  if (step->input.length > NAME_MOST_BYTES || step->output.length > NAME_MOST_BYTES)
    problem = arena_format(&scratch, "A name may have at most %d bytes.", NAME_MOST_BYTES);
  else if (names_find(&judge->names->inputs, step->input) == NONE)
    problem = lookup_unknown_message(&scratch, "input", &judge->names->inputs, step->input);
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
  if (judged && output == NONE) {
    output = names_count(&judge->names->outputs);
    if (judge->foreign_output.bytes.count == 0)
      buffer_add(&judge->foreign_output, step->output);
  }
  if (judge->length == 0)
    setting_ranking_start(judge->ranking, judge->given);
  if (judge->lines.count < TRACE_KEPT_STEPS)
    ARRAY_PUSH(judge->arena, &judge->lines, step->line);
  setting_ranking_step(judge->ranking, (PlacedStep){judge->length++, step->line, input, output});
}

static TraceStep wrong_step(Judge *judge, PlacedStep refused, Verdict *verdict) {
  const Vocabulary *names = judge->names;
  uint64_t at = verdict->wrong_step;
  // Out of budget, the verdict may name a later step than the one that was refused.
  PlacedStep wrong = refused.line && at >= refused.step
                         ? refused
                         : (PlacedStep){at, judge->lines.items[at], verdict->kept.inputs[at],
                                        verdict->outputs[at]};
  verdict->wrong_step = wrong.step;
  return (TraceStep){names->inputs.texts.items[wrong.input],
                     wrong.output < names_count(&names->outputs)
                         ? names->outputs.texts.items[wrong.output]
                         : buffer_text(&judge->foreign_output),
                     wrong.line};
}

static void rule(Arena *arena, Judge *judge, JudgedTrace *judged) {
  RankedVerdict ranked = setting_ranking_judge(arena, judge->ranking);
  judged->verdict = ranked.verdict;
  judged->impossible = ranked.impossible;
  judged->setting = ranked.setting;
  judged->is_borrowed = ranked.is_borrowed;
  if (ranked.verdict.kind == VERDICT_FAIL)
    judged->wrong = wrong_step(judge, ranked.refused, &judged->verdict);
}

static void hear_end(void *context, const TraceEnd *end) {
  Judge *judge = context;
  Arena scratch = {0};
  JudgedTrace judged = {.trace = *end};
  if (judge->problem_line && (!end->problem || judge->problem_line < end->line))
    judged.trace = (TraceEnd){judge->problem_line, end->name, buffer_text(&judge->problem).bytes};
  if (judged.trace.problem) {
    judge->errors++;
  } else {
    rule(&scratch, judge, &judged);
    judge->counts[judged.verdict.kind]++;
  }
  judge->verdicts.on_trace(judge->verdicts.context, &judged);
  arena_release(&scratch);
  judge->given = (Setting){0};
  judge->length = judge->problem_line = 0;
  judge->lines.count = judge->problem.bytes.count = judge->foreign_output.bytes.count = 0;
}

TraceSink judge_sink(Judge *judge) {
  return (TraceSink){hear_step, hear_end, judge, judge->names->options.count ? hear_option : NULL,
                     hear_note};
}

uint64_t judge_total(const Judge *judge) {
  uint64_t total = judge->errors;
  for (VerdictKind kind = 0; kind < VERDICT_COUNT; kind++)
    total += judge->counts[kind];
  return total;
}

const char *judge_describe_fit(Arena *arena, const Judge *judge) {
  BestSetting fit = setting_ranking_best(judge->ranking);
  if (!fit.setting.named)
    return NULL;
  Buffer text = {.arena = arena};
  if (fit.failures) {
    show_guard(&text, judge->names, fit.setting, "The best fit is the setting `", "`");
    buffer_format(&text, ", in which %" PRIu64 " of the traces fail%s.", fit.failures,
                  fit.failures == 1 ? "s" : "");
  } else {
    show_guard(&text, judge->names, fit.setting,
               fit.inconclusive ? "No trace fails in the setting `"
                                : "The traces fit the setting `",
               "`.");
  }
  if (fit.equals)
    buffer_format(&text, " %zu other%s as well.", fit.equals, fit.equals == 1 ? " does" : "s do");
  return buffer_text(&text).bytes;
}

const char *verdict_name(VerdictKind kind) {
  static const char *const NAMES[] = {[VERDICT_PASS] = "pass",
                                      [VERDICT_FAIL] = "fail",
                                      [VERDICT_INCONCLUSIVE] = "inconclusive",
                                      [VERDICT_UNDECIDED] = "undecided"};
  return NAMES[kind];
}

const char *judged_trace_verdict(const JudgedTrace *judged) {
  return judged->trace.problem ? "error" : verdict_name(judged->verdict.kind);
}

static void add_steps_before(Buffer *text, const Vocabulary *names, const Verdict *verdict) {
  if (verdict->wrong_step == 0 || verdict->wrong_step > verdict->kept.length)
    return;
  size_t end = (size_t)verdict->wrong_step;
  size_t start = end > STEPS_SHOWN ? end - STEPS_SHOWN : 0;
  buffer_add_string(text, start ? " It follows `… " : " It follows `");
  show_steps(text, names, (Test){.inputs = verdict->kept.inputs + start, .length = end - start},
             verdict->outputs + start);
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
                                    const JudgedTrace *judged) {
  const Verdict *verdict = &judged->verdict;
  Buffer text = {.arena = arena};
  buffer_format(&text, "At step %" PRIu64 ", `%s` gave `%s`", verdict->wrong_step + 1,
                shown_part(arena, names, judged->wrong.input),
                shown_part(arena, names, judged->wrong.output));
  if (verdict->allowed.count == 0)
    return arena_format(arena,
                        "%s. No candidate gives the trace up to here. The budget or the limit on "
                        "steps came before the first wrong step and what it allows were proved.",
                        buffer_text(&text).bytes);
  buffer_add_string(&text, ", but the model allows only ");
  for (size_t at = 0; at < verdict->allowed.count; at++) {
    show_separator(&text, at, verdict->allowed.count, " or ");
    buffer_format(&text, "`%s`", shown_output(arena, names, verdict->allowed.items[at]));
  }
  buffer_add_byte(&text, '.');
  add_steps_before(&text, names, verdict);
  show_guard(&text, names, judged->setting, " That is with `", "`, the best fit so far.");
  if (may_be_misspelled(names, judged->wrong.output))
    buffer_add_string(&text, " No output of the model has exactly these characters: check the "
                             "encoding and the form of accents.");
  return buffer_text(&text).bytes;
}

const char *judged_trace_reason(Arena *arena, const Vocabulary *names, const JudgedTrace *judged) {
  const Verdict *verdict = &judged->verdict;
  if (judged->trace.problem)
    return judged->trace.problem;
  if (judged->impossible.kind != IMPOSSIBLE_NOWHERE)
    return describe_impossible(arena, names, judged->impossible);
  if (verdict->kind == VERDICT_FAIL)
    return describe_failure(arena, names, judged);
  if (judged->is_borrowed)
    return "It passes only in settings that leave an earlier trace in doubt.";
  if (verdict->kind == VERDICT_INCONCLUSIVE)
    return "Some candidates give this response, and some do not.";
  if (verdict->length > verdict->kept.length)
    return arena_format(arena,
                        "The trace meets uncertain pairs, and has more than the %d steps that can "
                        "be searched. Shorten it, or resolve the model.",
                        TRACE_KEPT_STEPS);
  return "The budget ran out. Try a higher one.";
}

Text judged_trace_test_line(Arena *arena, const Vocabulary *names, const JudgedTrace *judged) {
  Test test = judged->verdict.kept;
  Buffer line = {.arena = arena};
  if (judged->impossible.kind == IMPOSSIBLE_FOR_ALL && judged->impossible.step < test.length)
    test.length = (size_t)judged->impossible.step + 1;
  print_answers_and_tests(&line, &(NamedModel){{.tests = {.items = &test, .count = 1}}, *names});
  Text trimmed = text_trimmed(buffer_text(&line));
  return (Text){arena_string(arena, trimmed.bytes, trimmed.length), trimmed.length};
}
