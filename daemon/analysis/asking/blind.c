// Asking blind: cross-checks of a resolved model, and second answers when some clash.
#include "analysis/asking/sitting.h"

// A step that is checked gets at least two outputs, since one alone would give it away.
static Script script_of(Arena *arena, const Vocabulary *names, const Check *check) {
  Script script = {check->test, ARENA_NEW(arena, Indices, check->test.length)};
  for (size_t step = 0; step < check->test.length; step++) {
    const Indices *offers = &check->offers[step];
    Indices *outputs = &script.outputs[step];
    ARRAY_PUSH(arena, outputs, check->outputs[step]);
    if (offers->count && check->outputs[step] == ANY_OUTPUT)
      outputs->count = 0;
    for (size_t at = 0; at < offers->count; at++)
      ARRAY_PUSH(arena, outputs, offers->items[at]);
    if (offers->count == 1)
      ARRAY_PUSH(arena, outputs, (offers->items[0] + 1) % names_count(&names->outputs));
    indices_sort(outputs);
  }
  return script;
}

// Asks the script's next blind step. False if none is left.
static bool ask_script(Sitting *sitting, const SuspectAnswer *suspect) {
  Arena *arena = sitting->arena;
  Script script = script_followed(arena, sitting->source, &sitting->now);
  if (!script.outputs || (suspect && suspect->check.test.length != script.test.length))
    return false;
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, script.test.length);
  size_t step = 0;
  for (; step < script.test.length && script.outputs[step].count == 1; step++)
    outputs[step] = script.outputs[step].items[0];
  if (step == script.test.length)
    return false;
  Prompt prompt = {test_prefix(script.test, step + 1), outputs, .is_blind = true,
                   .suspect = suspect, .is_last = true};
  for (size_t at = 0; at < script.outputs[step].count; at++)
    ARRAY_PUSH(arena, &prompt.choices, (PlausibleOutput){.output = script.outputs[step].items[at]});
  while (++step < script.test.length)
    prompt.is_last = prompt.is_last && script.outputs[step].count == 1;
  sitting_ask(sitting, &prompt);
  return true;
}

static void follow(Sitting *sitting, const Check *check) {
  const Vocabulary *names = &sitting->source->named.names;
  script_follow(sitting->arena, names, script_of(sitting->arena, names, check), &sitting->now);
}

bool sitting_cross_check(Sitting *sitting) {
  if (sitting->now.suspect.length == 0 && ask_script(sitting, NULL))
    return true;
  Check check =
      engine_cross_check(sitting->arena, sitting->engine, &sitting->settings->policy).check;
  follow(sitting, &check);
  return ask_script(sitting, NULL);
}

static Text suspect_name(const Sitting *sitting, const SuspectAnswer *suspect) {
  const Source *source = sitting->source;
  Buffer name = {.arena = sitting->arena};
  buffer_format(&name, "%u ", suspect->check.test.setting.number);
  buffer_add(&name,
             span_text(source->tree.text, source_answer_line(source, suspect->answer)->span));
  return buffer_text(&name);
}

const SuspectAnswer *sitting_next_suspect(const Sitting *sitting) {
  SuspectAnswers suspects =
      engine_suspects(sitting->arena, sitting->engine, &sitting->settings->policy);
  for (size_t at = 0; at < suspects.count; at++)
    if (!list_has(sitting->now.upheld, suspect_name(sitting, &suspects.items[at])))
      return &suspects.items[at];
  return NULL;
}

bool sitting_recheck(Sitting *sitting) {
  const SuspectAnswer *suspect = sitting_next_suspect(sitting);
  if (!suspect)
    return false;
  Standpoint *now = &sitting->now;
  Text name = suspect_name(sitting, suspect);
  if (now->suspect.length && text_equal(now->suspect, name) && ask_script(sitting, suspect))
    return true;
  if (!sitting->screen.note && now->upheld.length == 0)
    sitting->screen.note = "The answers clash, so some are asked again to find the wrong one.";
  follow(sitting, &suspect->check);
  now->suspect = name;
  return ask_script(sitting, suspect);
}
