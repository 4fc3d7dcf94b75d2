#include "analysis/drafting/merge_rules.h"

#include "analysis/asking/questions.h"
#include "analysis/export.h"

// Returns whether there are assumptions, which a flat model cannot hold.
static bool copy_answers(Arena *arena, const NamedModel *named, Setting setting, Model *flat) {
  bool assumes = false;
  for (size_t at = 0; at < named->model.answers.count; at++) {
    const Answer *part = &named->model.answers.items[at];
    assumes |= part->kind == ANSWER_ASSUME;
    while (part && !setting_covers(&named->names, part->test.setting, setting.number))
      part = part->also;
    if (part && part->test.length > 0)
      ARRAY_PUSH(arena, &flat->answers,
                 answer_of(part->kind,
                           (Test){.inputs = part->test.inputs, .length = part->test.length},
                           part->outputs));
  }
  return assumes;
}

Flattened merge_flatten(Arena *arena, const Source *source, Setting setting, Effort effort) {
  const NamedModel *named = &source->named;
  Flattened flat = {.named = *named};
  if (!source->spec.has_rules)
    return flat;
  bool resolved = questions_oracle(arena, source, effort, setting, &flat.named) == STATUS_RESOLVED;
  if (!resolved)
    flat.named = named_flatten(arena, named, NULL, setting.number);
  flat.named.model.tests = named->model.tests;
  bool assumes = copy_answers(arena, named, setting, &flat.named.model);
  bool unties = export_unties(&named->model.machine, setting);
  bool loses_answers = assumes || flat.named.model.answers.count < named->model.answers.count;
  // An answer in one setting can decide a choice that another setting shares.
  bool has_settings = named->model.machine.setting_count > 1 && named->model.answers.count > 0;
  flat.widened = !resolved && (unties || loses_answers || has_settings);

  Buffer note = {.arena = arena};
  buffer_add_string(&note, resolved
                               ? "has rules, so its flat oracle is merged."
                               : "has rules and is not resolved, so its flat machine is merged.");
  if (!resolved && unties)
    buffer_add_string(
        &note, " Ties are lost: pairs that shared a doubt or a line now choose on their own.");
  if (!resolved && (loses_answers || has_settings))
    buffer_add_string(&note, " Assumptions, and what answers say of other settings, are left out.");
  export_add_flattening(&note, source, setting);
  flat.note = buffer_text(&note).bytes;
  return flat;
}
