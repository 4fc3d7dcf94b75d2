#include "analysis/analysis.h"

#include "analysis/diagnose.h"
#include "analysis/usage.h"
#include "analysis/wording.h"

static void examine(Analysis *analysis, const Diagnoser *diagnoser, Effort effort,
                    unsigned precision) {
  Arena *scratch = diagnoser->scratch;
  const Engine *engine = engine_open(diagnoser->arena, &diagnoser->source->named.model, effort);
  analysis->engine = engine;
  analysis->status = engine_decide(scratch, engine).status;
  Census census = usage_census(scratch, diagnoser->source, engine, precision);
  if (analysis->status == STATUS_CONFLICT || !census.usage) {
    analysis->status = STATUS_CONFLICT;
    analysis->count = (Count){COUNT_EXACT, "0", 0};
    Blame blame = engine_blame_conflict(scratch, engine);
    diagnose_conflict(diagnoser, &blame, effort);
    return;
  }
  analysis->count = census.count;
  analysis->count.digits = arena_format(diagnoser->arena, "%s", census.count.digits);
  analysis->usage = ARENA_COPY(diagnoser->arena, census.usage,
                               diagnoser->source->named.model.machine.choices.pick_count);
  analysis->refinable = census.count.kind != COUNT_EXACT && precision < PRECISION_FINEST;
  diagnose_ruled_out(diagnoser, census.usage);
  diagnose_uncertain(diagnoser, census.usage, analysis->status);
  diagnose_range(diagnoser, engine);
}

static bool has_any_response(const Model *model) {
  for (size_t at = 0; at < model->answers.count; at++)
    if (model->answers.items[at].kind != ANSWER_ASSUME)
      return true;
  return false;
}

static Certainty confirmed_at_sight(const Analysis *analysis) {
  if (analysis->confirmable || analysis->status == STATUS_UNDECIDED)
    return CERTAINTY_UNKNOWN;
  return analysis->status == STATUS_RESOLVED ? CERTAINTY_YES : CERTAINTY_NO;
}

Analysis analysis_run(Arena *arena, const Source *source, Effort effort, unsigned precision,
                      uint32_t max_options) {
  Analysis analysis = {.source = source, .status = STATUS_INVALID};
  if (source->valid) {
    Arena scratch = {0};
    examine(&analysis, &(Diagnoser){arena, &scratch, source, &analysis.diagnostics}, effort,
            precision);
    analysis.summary = summary_text(arena, analysis.status, analysis.count, max_options);
    diagnostics_add(arena, &analysis.diagnostics, CODE_SUMMARY, source->tree.lines.items[0].span,
                    "%s", analysis.summary);
    diagnostics_finish(arena, &analysis.diagnostics);
    arena_release(&scratch);
  }
  diagnostics_join(arena, &analysis.diagnostics, &source->diagnostics);
  analysis.confirmable =
      analysis.status == STATUS_RESOLVED && has_any_response(&source->named.model);
  analysis.confirmation.confirmed = confirmed_at_sight(&analysis);
  return analysis;
}

static const char *confirmation_text(Arena *arena, Confirmation confirmation, size_t alone) {
  if (confirmation.confirmed == CERTAINTY_YES)
    return "confirmed";
  if (confirmation.confirmed == CERTAINTY_UNKNOWN)
    return "the work limit came before it was confirmed";
  return arena_format(arena, "not confirmed: %s%s %s alone",
                      confirmation.complete ? "" : "at least ", counted(arena, alone, "answer"),
                      alone == 1 ? "stands" : "stand");
}

Analysis analysis_with_confirmation(Arena *arena, const Analysis *analysis,
                                    Confirmation confirmation) {
  Analysis result = *analysis;
  if (!analysis->confirmable)
    return result;
  result.confirmable = false;
  result.confirmation = confirmation;
  result.diagnostics = (Diagnostics){0};
  diagnose_unconfirmed(&(Diagnoser){arena, arena, result.source, &result.diagnostics},
                       confirmation.alone);
  diagnostics_finish(arena, &result.diagnostics);
  result.summary = arena_format(
      arena, "%s; %s", analysis->summary,
      confirmation_text(arena, confirmation, result.diagnostics.seen[CODE_UNCONFIRMED]));
  diagnostics_join(arena, &result.diagnostics, &analysis->diagnostics);
  for (size_t at = 0; at < result.diagnostics.count; at++)
    if (result.diagnostics.items[at].code == CODE_SUMMARY)
      result.diagnostics.items[at].message = result.summary;
  return result;
}

Analysis analysis_confirm(Arena *arena, const Analysis *analysis, Effort effort) {
  if (!analysis->confirmable)
    return *analysis;
  const Engine *engine = engine_with_effort(arena, analysis->engine, effort);
  return analysis_with_confirmation(arena, analysis, engine_confirmation(arena, engine));
}
