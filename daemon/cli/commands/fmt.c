// `nfsm fmt`: the standard layout, in place.
#include "analysis/editing/layout.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "protocol/positions.h"

static bool has_line(const Tree *tree, bool (*accepts)(const Line *line)) {
  for (size_t at = 0; at < tree->lines.count; at++)
    if (accepts(&tree->lines.items[at]))
      return true;
  return false;
}

static bool is_broken(const Line *line) {
  return line->broken;
}

static bool is_sound_transition(const Line *line) {
  return line->kind == LINE_TRANSITION && !line->broken;
}

static void report_change(Invocation *invocation, const ModelFile *file, const Edit *first) {
  Text text = file->source->tree.text;
  Positions positions = positions_index(text.bytes, text.length, POSITIONS_UTF16);
  stream_print(&invocation->results, "%s:%zu:1: not formatted\n", file->name,
               position_at(&positions, first->span.start).line + 1);
  positions_release(&positions);
}

static bool deliver(Invocation *invocation, Arena *arena, const ModelFile *file,
                    const Edits *edits) {
  Text text = edits_apply(arena, file->source->tree.text, edits);
  if (!is_standard_stream(file->path))
    return edits->count == 0 ||
           (model_file_can_save(invocation, file->path) && model_file_save(invocation, file, text));
  // Formatting adds nothing but ASCII, which every encoding holds.
  (void)encoding_encode(arena, file->encoding, text, &text);
  stream_write(&invocation->results, text);
  return true;
}

static ExitCode format_file(Invocation *invocation, Arena *arena, const char *path) {
  ModelFile file;
  if (!model_file_reload(invocation, arena, path, &file))
    return EXIT_TROUBLE;
  if (model_file_is_foreign(&file)) {
    const char *format = file.import.format->name;
    if (format_named(format))
      complain(invocation,
               "%s is %s, so it is left alone; `nfsm convert --to nfsm` gives a model to format",
               file.name, format);
    else
      complain(invocation, "%s is no model, so nothing is formatted", file.name);
    return EXIT_REFUTED;
  }
  display_charset(invocation, file.name, file.encoding.charset);
  const Tree *tree = &file.source->tree;
  bool broken = has_line(tree, is_broken);
  Edits edits = {0};
  // A careless `nfsm fmt *` must not rearrange files that are no models.
  bool unread = broken && !has_line(tree, is_sound_transition);
  const char *refusal = unread ? NULL : layout_edits(arena, tree, &edits);
  if (refusal) {
    complain(invocation, "cannot format %s: %s", file.name, refusal);
    return EXIT_TROUBLE;
  }
  bool checking = flag_given(invocation, FLAG_CHECK);
  if (checking && edits.count)
    report_change(invocation, &file, &edits.items[0]);
  if (!checking && !deliver(invocation, arena, &file, &edits))
    return EXIT_TROUBLE;
  if (broken) {
    display_diagnostics(&invocation->messages, &file, &file.source->diagnostics, SEVERITY_ERROR);
    complain(invocation, "%s: %s", file.name,
             unread ? "no transition can be read, so nothing is formatted"
                    : "lines with syntax errors are not formatted");
  }
  return broken || (checking && edits.count) ? EXIT_REFUTED : EXIT_OK;
}

static ExitCode run(Invocation *invocation) {
  return for_each_file(invocation, format_file);
}

const Command command_fmt = {
    .name = "fmt",
    .synopsis = "FILE... [FLAGS]",
    .summary = "Lay out models in the standard way",
    .details = "Changes each FILE in place. With - it copies standard input to standard output.\n"
               "The meaning, comments, encoding and line ends stay as they are.\n"
               "So does a line with a syntax error, which makes the exit code 1.\n",
    .example = "--check models/*.nfsm",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = FLAG_BIT(FLAG_CHECK),
    .run = run,
};
