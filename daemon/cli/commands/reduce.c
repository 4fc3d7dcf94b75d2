// `nfsm reduce`: a model without its ruled-out transitions.
#include "analysis/fixes/reduce.h"

#include "analysis/editing/layout.h"
#include "base/file.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"

// Writing over FILE itself is a save, which keeps its encoding.
static bool deliver(Invocation *invocation, const ModelFile *file, Text text) {
  const char *path = output_path(invocation);
  return path && file_same(path, file->path) ? model_file_save(invocation, file, text)
                                             : output_write_model(invocation, text);
}

// The user's own text changes only where it must.
static Text reduced_text(Arena *arena, const ModelFile *file, const Edits *edits) {
  Text text = edits_apply(arena, file->source->tree.text, edits);
  return model_file_is_foreign(file) ? layout_text(arena, text) : text;
}

static ExitCode run(Invocation *invocation) {
  Arena *arena = invocation->arena;
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  progress_start(&invocation->progress, "Reducing");
  Reduction reduction = reduce_source(arena, file.source, invocation_effort(invocation));
  progress_stop(&invocation->progress);
  if (reduction.conflict)
    return display_obstacle(invocation, &file, STATUS_CONFLICT);

  if (!deliver(invocation, &file, reduced_text(arena, &file, &reduction.edits)))
    return EXIT_TROUBLE;
  const char *readings = reduction.readings
                             ? arena_format(arena, " and %zu reading%s", reduction.readings,
                                            plural(reduction.readings))
                             : "";
  complain(invocation, "removed %zu ruled-out transition%s%s", reduction.removed,
           plural(reduction.removed), readings);
  return reduction.complete ? EXIT_OK : display_obstacle(invocation, &file, STATUS_UNDECIDED);
}

const Command command_reduce = {
    .name = "reduce",
    .synopsis = "FILE [FLAGS]",
    .summary = "Print the model without the transitions that the answers rule out",
    .details = "Ruled-out readings go too. The same behaviours remain. Comments and answers\n"
               "stay. FILE changes only if --output names it.\n",
    .example = "model.nfsm -o reduced.nfsm",
    .fewest_operands = 1,
    .most_operands = 1,
    .may_replace_input = true,
    .flags = FLAG_BIT(FLAG_OUTPUT),
    .run = run,
};
