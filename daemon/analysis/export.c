#include "analysis/export.h"

#include "analysis/editing/layout.h"
#include "analysis/wording.h"
#include "syntax/print.h"

// Whether the machine has a single candidate, and the answers leave it.
static bool answers_remove_nothing(const Model *model) {
  const Machine *machine = &model->machine;
  bool nothing = machine->choices.pick_count == machine->choices.count;
  for (size_t at = 0; nothing && at < model->answers.count; at++)
    nothing = candidate_agrees((Candidate){machine, machine->choices.first_pick},
                               &model->answers.items[at]);
  return nothing;
}

static void add_lost_lines(Buffer *loss, const Model *model, const Format *format) {
  static const char *const NOUNS[] = {"answer", "assumption", "test"};
  size_t counts[] = {0, 0, format == format_native() ? 0 : model->tests.count};
  for (size_t at = 0; !format->holds_answers && at < model->answers.count; at++)
    counts[model->answers.items[at].kind == ANSWER_ASSUME]++;
  size_t kinds = (size_t)(counts[0] > 0) + (counts[1] > 0) + (counts[2] > 0);
  if (kinds == 0)
    return;
  buffer_format(loss, " The %s format cannot hold the model's ", format->name);
  for (size_t kind = 0, shown = 0; kind < LENGTH_OF(NOUNS); kind++)
    if (counts[kind]) {
      show_separator(loss, shown++, kinds, " and ");
      buffer_add_string(loss, counted(loss->arena, counts[kind], NOUNS[kind]));
    }
  bool widens = counts[0] + counts[1] > 0 && !answers_remove_nothing(model);
  buffer_add_string(loss, widens ? ", so the result may have more candidates." : ".");
}

// Without the space before the first. NULL if there are none.
static const char *sentences(Buffer *loss) {
  return loss->bytes.count ? buffer_text(loss).bytes + 1 : NULL;
}

Export export_model(Arena *arena, const NamedModel *named, const Format *format, Effort effort) {
  Buffer text = {.arena = arena};
  Buffer loss = {.arena = arena};
  const char *problem = format->write(&text, named, effort);
  add_lost_lines(&loss, &named->model, format);
  return (Export){problem,
                  format == format_native() ? layout_text(arena, buffer_text(&text))
                                            : buffer_text(&text),
                  sentences(&loss)};
}

bool export_unties(const Machine *machine, Setting setting) {
  Arena scratch = {0};
  uint32_t *askers = indices_unset(&scratch, machine->choices.count);
  uint32_t pairs = machine_start_pair(machine) / machine->setting_count;
  bool tied = false;
  for (uint32_t at = 0; at <= pairs && !tied; at++) {
    uint32_t pair =
        at < pairs ? setting.number * pairs + at : machine_start_pair(machine) + setting.number;
    Selector selector = machine->selectors[pair];
    for (uint32_t fork = selector.first; machine_degree(machine, pair) > 1 && fork < selector.end;
         fork++) {
      uint32_t *asker = &askers[machine->choices.forks[fork].choice];
      tied |= *asker != NONE && *asker != pair;
      *asker = pair;
    }
  }
  arena_release(&scratch);
  return tied;
}

Setting export_whole_setting(const Vocabulary *names, Setting setting) {
  return (Setting){setting.number, (uint32_t)((UINT64_C(1) << names->options.count) - 1)};
}

const char *export_shown_setting(Arena *arena, const Vocabulary *names, Setting setting) {
  Buffer written = {.arena = arena};
  Buffer shown = {.arena = arena};
  print_setting(&written, names, export_whole_setting(names, setting));
  show_text(&shown, buffer_text(&written));
  return buffer_text(&shown).bytes;
}

void export_add_flattening(Buffer *text, const Source *source, Setting setting) {
  if (source->spec.variables.count)
    buffer_add_string(text, " Variables are written out, with a state for each set of values.");
  if (source->spec.options.count)
    buffer_format(text, " Of the options, only the setting `%s` is kept.",
                  export_shown_setting(text->arena, &source->named.names, setting));
  if (source->named.model.machine.never != NONE)
    buffer_add_string(text, " `" NEVER_NAME "` becomes an ordinary output, which leads to a sink.");
}

Export export_source(Arena *arena, const Source *source, Setting setting, const Format *format,
                     Effort effort) {
  const NamedModel *named = &source->named;
  if (!source->spec.has_rules)
    return export_model(arena, named, format, effort);
  Buffer text = {.arena = arena};
  Buffer loss = {.arena = arena};
  add_lost_lines(&loss, &named->model, format);
  if (format->write_rules) {
    if (format->add_losses)
      format->add_losses(&loss, source);
    const char *problem = format->write_rules(&text, source, effort);
    return (Export){problem, buffer_text(&text), sentences(&loss)};
  }
  if (export_unties(&named->model.machine, setting))
    buffer_add_string(&loss, " Ties are lost: pairs that shared a doubt or a line now choose on "
                             "their own, so there may be more candidates.");
  export_add_flattening(&loss, source, setting);
  NamedModel flat = named_flatten(arena, named, NULL, setting.number);
  const char *problem = format->write(&text, &flat, effort);
  return (Export){problem, buffer_text(&text), sentences(&loss)};
}
