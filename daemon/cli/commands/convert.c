// `nfsm convert`: a model or its oracle in another format.
#include "analysis/asking/questions.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"

static const Format *target_format(const Invocation *invocation) {
  if (flag_given(invocation, FLAG_TO))
    return format_named(invocation->flags[FLAG_TO].text);
  const Format *format = output_path(invocation) ? format_of_path(output_path(invocation)) : NULL;
  return format && format_serves(format, FORMATS_WRITTEN) ? format : NULL;
}

static ExitCode convert_oracle(Invocation *invocation, const ModelFile *file, Setting setting,
                               const Format *format) {
  NamedModel oracle;
  progress_start(&invocation->progress, "Finding the oracle");
  Status status = questions_oracle(invocation->arena, file->source, invocation_effort(invocation),
                                   setting, &oracle);
  progress_stop(&invocation->progress);
  if (status != STATUS_RESOLVED)
    return display_no_oracle(invocation, file, status);
  return output_export(invocation, output_path(invocation), &oracle, format) ? EXIT_OK
                                                                             : EXIT_TROUBLE;
}

static ExitCode run(Invocation *invocation) {
  const Format *format = target_format(invocation);
  if (!format)
    return refuse_usage(invocation,
                        arena_format(invocation->arena, "convert needs --to with one of: %s.",
                                     format_names(invocation->arena, FORMATS_WRITTEN)));
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  Setting setting;
  if (!model_file_setting(invocation, &file, &setting))
    return EXIT_TROUBLE;
  if (flag_given(invocation, FLAG_ORACLE))
    return convert_oracle(invocation, &file, setting, format);
  if (setting.named && format->write_rules)
    complain(invocation,
             "warning: The %s format keeps the rules as they are written, so --set does nothing.",
             format->name);
  // The translation keeps each `?`, and the order of the file.
  bool written = model_file_is_foreign(&file) && format == format_native()
                     ? output_write(invocation, file.source->tree.text)
                     : output_export_source(invocation, file.source, setting, format);
  return written ? EXIT_OK : EXIT_TROUBLE;
}

const Command command_convert = {
    .name = "convert",
    .synopsis = "FILE --to FORMAT [FLAGS]",
    .summary = "Print a model, or its oracle, in another format",
    .details = "Without --to, the extension of --output gives the format. FILE never changes.\n"
               "Warns if the format cannot hold the model's rules, answers or tests.\n",
    .example = "paper.nfsm --to dot -o paper.dot",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_TO) | FLAG_BIT(FLAG_ORACLE) | FLAG_BIT(FLAG_OUTPUT),
    .run = run,
};
