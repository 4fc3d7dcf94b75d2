// `nfsm merge`: one uncertain model from several files.
#include "analysis/drafting/merge.h"

#include "analysis/drafting/merge_rules.h"
#include "analysis/drafting/merge_text.h"
#include "cli/commands/commands.h"
#include "cli/output.h"
#include "cli/report.h"

static void warn(Invocation *invocation, const Merge *merge, const ModelFile *files) {
  for (uint32_t at = 0; at < merge->count; at++) {
    const Contributor *contributor = &merge->contributors[at];
    const char *missing = merge_missing_inputs(invocation->arena, merge, contributor);
    if (missing)
      complain(invocation, "warning: %s %s", files[at].name, missing);
    if (contributor->contradicted)
      complain(invocation, "warning: %s contradicts the answers, so it is not a candidate",
               files[at].name);
  }
}

static void summarise(Invocation *invocation, const Merge *merge) {
  const Model *model = &merge->named.model;
  size_t uncertain = 0;
  for (uint32_t pair = 0; pair < model->machine.pair_count; pair++)
    uncertain += machine_degree(&model->machine, pair) > 1;
  complain(invocation, "merged %u files into %u state%s with %zu uncertain pair%s", merge->count,
           model->machine.state_count, plural(model->machine.state_count), uncertain,
           plural(uncertain));
  if (model->answers.count)
    complain(invocation, "kept %zu answer%s, which every candidate must agree with",
             model->answers.count, plural(model->answers.count));
}

// --set is for the files that have options. False after saying why the file cannot take part.
static bool contribute(Invocation *invocation, const ModelFile *file, Contributor *contributor) {
  Setting setting = {0};
  if (file->source->spec.options.count && !model_file_setting(invocation, file, &setting))
    return false;
  Flattened flat =
      merge_flatten(invocation->arena, file->source, setting, invocation_effort(invocation));
  if (flat.widened && flag_given(invocation, FLAG_ONE_OF)) {
    complain(invocation,
             "%s is not resolved, and a flat model cannot hold just its candidates. Mine it first, "
             "or leave out --one-of.",
             file->name);
    return false;
  }
  if (flat.note)
    complain(invocation, "%s: %s %s", flat.widened ? "warning" : "note", file->name, flat.note);
  *contributor =
      (Contributor){.path = file->path, .named = ARENA_COPY(invocation->arena, &flat.named, 1)};
  return true;
}

static ExitCode run(Invocation *invocation) {
  Arena *arena = invocation->arena;
  Merge merge = {.kind = flag_given(invocation, FLAG_ONE_OF) ? MERGE_ONE_OF : MERGE_ALIGNED,
                 .contributors = ARENA_NEW(arena, Contributor, invocation->operands.count),
                 .count = (uint32_t)invocation->operands.count};
  ModelFile *files = ARENA_NEW(arena, ModelFile, merge.count);
  bool has_options = false;
  for (uint32_t at = 0; at < merge.count; at++) {
    ExitCode code = model_file_load_valid(invocation, invocation->operands.items[at], &files[at]);
    if (code != EXIT_OK)
      return code;
    if (!contribute(invocation, &files[at], &merge.contributors[at]))
      return EXIT_TROUBLE;
    has_options |= files[at].source->spec.options.count > 0;
  }
  if (flag_given(invocation, FLAG_SET) && !has_options)
    return refuse_usage(invocation, "--set needs a file with options.");
  progress_start(&invocation->progress, "Merging");
  const char *problem = merge_models(arena, &merge, invocation_effort(invocation));
  progress_stop(&invocation->progress);
  if (problem) {
    complain(invocation, "%s", problem);
    return EXIT_TROUBLE;
  }
  if (!output_write_new_model(invocation, merge_text(arena, &merge)))
    return EXIT_TROUBLE;
  warn(invocation, &merge, files);
  summarise(invocation, &merge);
  return EXIT_OK;
}

const Command command_merge = {
    .name = "merge",
    .synopsis = "FILE FILE... [FLAGS]",
    .summary = "Make one uncertain model from several machines",
    .details = "Aligns the states by behaviour and unites the transitions, so that each file may\n"
               "be right in places. Comments say where each alternative came from.\n"
               "The answers and tests of all the files are kept.\n",
    .example = "first.dot second.dot -o merged.nfsm",
    .fewest_operands = 2,
    .most_operands = MERGE_MOST_MODELS,
    .needs = "two or more files",
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_ONE_OF) | FLAG_BIT(FLAG_OUTPUT),
    .run = run,
};
