#include "analysis/analysis.h"

#include "analysis/findings.h"
#include "analysis/usage.h"
#include "analysis/wording.h"

static void examine(Analysis *analysis, const Findings *findings, Effort effort,
                    unsigned precision) {
  Arena *scratch = findings->scratch;
  const Engine *engine = engine_open(findings->arena, &findings->source->named.model, effort);
  analysis->engine = engine;
  analysis->status = engine_decide(scratch, engine).status;
  Census census = usage_census(scratch, findings->source, engine, precision);
  if (analysis->status == STATUS_CONFLICT || !census.usage) {
    analysis->status = STATUS_CONFLICT;
    analysis->count = (Count){COUNT_EXACT, "0", 0};
    Blame blame = engine_blame_conflict(scratch, engine);
    findings_conflict(findings, &blame, effort);
    return;
  }
  analysis->count = census.count;
  analysis->count.digits = arena_format(findings->arena, "%s", census.count.digits);
  analysis->usage = ARENA_COPY(findings->arena, census.usage,
                               findings->source->named.model.machine.choices.pick_count);
  analysis->refinable = census.count.kind != COUNT_EXACT && precision < PRECISION_FINEST;
  findings_ruled_out(findings, census.usage);
  findings_uncertain(findings, census.usage, analysis->status);
  findings_range(findings, engine);
}

Analysis analysis_run(Arena *arena, const Source *source, Effort effort, unsigned precision,
                      uint32_t max_options) {
  Analysis analysis = {.source = source, .status = STATUS_INVALID};
  if (source->valid) {
    Arena scratch = {0};
    examine(&analysis, &(Findings){arena, &scratch, source, &analysis.diagnostics}, effort,
            precision);
    analysis.summary = summary_text(arena, analysis.status, analysis.count, max_options);
    diagnostics_add(arena, &analysis.diagnostics, CODE_SUMMARY, source->tree.lines.items[0].span,
                    "%s", analysis.summary);
    diagnostics_finish(arena, &analysis.diagnostics);
    arena_release(&scratch);
  }
  diagnostics_join(arena, &analysis.diagnostics, &source->diagnostics);
  return analysis;
}
