// `nfsm check`: each model's diagnostics, count and status.
#include "analysis/analysis.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "shapes/shapes.h"

static void print_json(Invocation *invocation, const ModelFile *file, Analysis analysis) {
  analysis.diagnostics =
      import_diagnostics(invocation->arena, &file->import, &analysis.diagnostics);
  Text text = file->import.text;
  Positions positions = positions_index(text.bytes, text.length, POSITIONS_UTF16);
  cJSON *result = shape_analysis(&positions, &analysis);
  json_set(result, "file", cJSON_CreateString(file->path));
  display_json(invocation, result);
  positions_release(&positions);
}

static void print_text(Invocation *invocation, const ModelFile *file, const Analysis *analysis) {
  Stream *results = &invocation->results;
  display_diagnostics(results, file, &analysis->diagnostics, SEVERITY_HINT);
  if (analysis->status != STATUS_RESOLVED) {
    display_summary(invocation, results, file, analysis->status, analysis->count);
    return;
  }
  stream_print(results, "%s: ", file->name);
  stream_styled(results, STYLE_GOOD, "%s\n", analysis->summary);
}

static ExitCode require_confirmed(Invocation *invocation, const ModelFile *file,
                                  Certainty confirmed) {
  if (confirmed == CERTAINTY_UNKNOWN)
    return display_obstacle(invocation, file, STATUS_UNDECIDED);
  if (confirmed == CERTAINTY_YES)
    return EXIT_OK;
  complain(invocation, "%s is not confirmed; `nfsm mine --confirm` asks what is left", file->name);
  return EXIT_REFUTED;
}

static ExitCode check_file(Invocation *invocation, Arena *arena, const char *path) {
  ModelFile file;
  if (!model_file_reload(invocation, arena, path, &file))
    return EXIT_TROUBLE;
  display_charset(invocation, file.name, file.encoding.charset);
  progress_start(&invocation->progress, "Checking");
  Analysis analysis =
      analysis_run(arena, file.source, invocation_effort(invocation), PRECISION_QUICK, 0);
  analysis = analysis_confirm(arena, &analysis, invocation_effort(invocation));
  progress_stop(&invocation->progress);

  if (flag_given(invocation, FLAG_JSON))
    print_json(invocation, &file, analysis);
  else
    print_text(invocation, &file, &analysis);
  if (analysis.status == STATUS_UNDECIDED)
    return display_obstacle(invocation, &file, analysis.status);
  if (analysis.status == STATUS_OPEN && flag_given(invocation, FLAG_RESOLVED)) {
    complain(invocation, "%s is not resolved; `nfsm mine` asks what is left", file.name);
    return EXIT_REFUTED;
  }
  if (analysis.status != STATUS_OPEN && analysis.status != STATUS_RESOLVED)
    return EXIT_REFUTED;
  return flag_given(invocation, FLAG_CONFIRMED)
             ? require_confirmed(invocation, &file, analysis.confirmation.confirmed)
             : EXIT_OK;
}

static ExitCode run(Invocation *invocation) {
  return for_each_file(invocation, check_file);
}

const Command command_check = {
    .name = "check",
    .synopsis = "FILE... [FLAGS]",
    .summary = "Show a model's errors, doubts, count of candidates and status",
    .details = "FILE may be - for standard input. With --json, each file gives one line.\n"
               "Exits with 1 if a model is invalid or in conflict, and with 3 if undecided.\n"
               "A larger --budget gives a closer count, and more often an exact one.\n",
    .example = "--resolved models/*.nfsm",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = FLAG_BIT(FLAG_RESOLVED) | FLAG_BIT(FLAG_CONFIRMED) | FLAG_BIT(FLAG_JSON),
    .run = run,
};
