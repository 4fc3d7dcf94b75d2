// `nfsm merge`: one uncertain model from several files.
#include "analysis/drafting/merge.h"

#include "analysis/drafting/merge_heading.h"
#include "analysis/drafting/merge_rules.h"
#include "analysis/drafting/merge_text.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"

static void warn(Invocation *invocation, const Merge *merge) {
  for (size_t at = 0; at < merge->files.count; at++) {
    const MergedFile *file = &merge->files.items[at];
    Arena scratch = {0};
    const char *name = input_name(&scratch, file->path);
    const char *missing = merge_missing_inputs(&scratch, merge, file);
    if (missing)
      complain(invocation, "warning: %s %s", name, missing);
    if (merge->contributors.items[file->contributor].contradicted)
      complain(invocation, "warning: %s contradicts the answers, so it is not a candidate", name);
    if (file->ran_out)
      complain(invocation,
               "warning: the budget ran out on %s, so its behaviour may be kept twice. Try a "
               "--budget above %u.",
               name, invocation_effort(invocation).budget);
    arena_release(&scratch);
  }
}

static void summarise(Invocation *invocation, const Merge *merge) {
  const Model *model = &merge->named.model;
  size_t uncertain = 0;
  for (uint32_t pair = 0; pair < model->machine.pair_count; pair++)
    uncertain += machine_degree(&model->machine, pair) > 1;
  complain(invocation, "merged %zu files into %u state%s with %zu uncertain pair%s",
           merge->files.count, model->machine.state_count, plural(model->machine.state_count),
           uncertain, plural(uncertain));
  size_t kept = merge->contributors.count;
  if (kept < merge->files.count)
    complain(invocation, "files that behave alike share one copy, which leaves %zu", kept);
  if (model->answers.count)
    complain(invocation, "kept %zu answer%s, which every candidate must agree with",
             model->answers.count, plural(model->answers.count));
}

// --set is for the files that have options. False after saying why the file cannot take part.
static bool contribute(Invocation *invocation, Arena *scratch, const ModelFile *file,
                       Merge *merge) {
  Setting setting = {0};
  if (file->source->spec.options.count && !model_file_setting(invocation, file, &setting))
    return false;
  Flattened flat = merge_flatten(scratch, file->source, setting, invocation_effort(invocation));
  if (flat.widened && flag_given(invocation, FLAG_ONE_OF)) {
    complain(invocation,
             "%s is not resolved, and a flat model cannot hold just its candidates. Mine it first, "
             "or leave out --one-of.",
             file->name);
    return false;
  }
  if (flat.note)
    complain(invocation, "%s: %s %s", flat.widened ? "warning" : "note", file->name, flat.note);
  const char *problem = merge_add_file(invocation->arena, merge, file->path, &flat.named,
                                       invocation_effort(invocation));
  if (problem)
    complain(invocation, "%s: %s", file->name, problem);
  return !problem;
}

static ExitCode read_file(Invocation *invocation, const char *path, Merge *merge,
                          bool *has_options) {
  Arena scratch = {0};
  ModelFile file;
  ExitCode code = EXIT_TROUBLE;
  if (model_file_load(invocation, &scratch, path, &file)) {
    if (!file.source->valid)
      code = display_obstacle(invocation, &file, STATUS_INVALID);
    else if (contribute(invocation, &scratch, &file, merge))
      code = EXIT_OK;
    *has_options |= file.source->spec.options.count > 0;
  }
  arena_release(&scratch);
  return code;
}

static ExitCode run(Invocation *invocation) {
  Arena *arena = invocation->arena;
  Merge merge = {.kind = flag_given(invocation, FLAG_ONE_OF) ? MERGE_ONE_OF : MERGE_ALIGNED};
  size_t count = invocation->operands.count;
  if (count > (merge.kind == MERGE_ONE_OF ? MERGE_MOST_FILES : MERGE_MOST_ALIGNED))
    return refuse_usage(invocation,
                        arena_format(arena,
                                     "%zu files are too many: merge takes %d, or %d with --one-of.",
                                     count, MERGE_MOST_ALIGNED, MERGE_MOST_FILES));
  bool has_options = false;
  for (size_t at = 0; at < count; at++) {
    ExitCode code = read_file(invocation, invocation->operands.items[at], &merge, &has_options);
    if (code != EXIT_OK)
      return code;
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
  warn(invocation, &merge);
  summarise(invocation, &merge);
  return EXIT_OK;
}

const Command command_merge = {
    .name = "merge",
    .synopsis = "FILE FILE... [FLAGS]",
    .summary = "Make one uncertain model from several machines",
    .details = "Aligns the states by behaviour and unites the transitions, so that each file may\n"
               "be right in places. Comments say where each alternative came from.\n"
               "The answers and tests of all the files are kept.\n"
               "Takes 256 files, or 10,000 with --one-of, which keeps one copy of each\n"
               "behaviour. `mine` then names every file that matches.\n",
    .example = "first.dot second.dot -o merged.nfsm",
    .fewest_operands = 2,
    .most_operands = SIZE_MAX,
    .needs = "two or more files",
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_ONE_OF) | FLAG_BIT(FLAG_OUTPUT),
    .run = run,
};
