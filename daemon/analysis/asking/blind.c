// Asking blind: cross-checks of a resolved model, and second answers when some clash.
#include "analysis/asking/screen_builder.h"

// A step that is checked gets at least two outputs, since one alone would give it away.
static Scenario scenario_of(Arena *arena, const Vocabulary *names, const Check *check) {
  Scenario scenario = {check->test, ARENA_NEW(arena, Indices, check->test.length)};
  for (size_t step = 0; step < check->test.length; step++) {
    const Indices *offers = &check->offers[step];
    Indices *outputs = &scenario.outputs[step];
    ARRAY_PUSH(arena, outputs, check->outputs[step]);
    if (offers->count && check->outputs[step] == ANY_OUTPUT)
      outputs->count = 0;
    for (size_t at = 0; at < offers->count; at++)
      ARRAY_PUSH(arena, outputs, offers->items[at]);
    if (offers->count == 1)
      ARRAY_PUSH(arena, outputs, (offers->items[0] + 1) % names_count(&names->outputs));
    indices_sort(outputs);
  }
  return scenario;
}

// Asks the script's next blind step. False if none is left.
static bool ask_script(ScreenBuilder *builder, const SuspectAnswer *suspect) {
  Arena *arena = builder->arena;
  Scenario scenario = scenario_followed(arena, builder->source, &builder->now);
  if (!scenario.outputs || (suspect && suspect->check.test.length != scenario.test.length))
    return false;
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, scenario.test.length);
  size_t step = 0;
  for (; step < scenario.test.length && scenario.outputs[step].count == 1; step++)
    outputs[step] = scenario.outputs[step].items[0];
  if (step == scenario.test.length)
    return false;
  Prompt prompt = {test_prefix(scenario.test, step + 1), outputs, .is_blind = true,
                   .suspect = suspect, .is_last = true};
  for (size_t at = 0; at < scenario.outputs[step].count; at++)
    ARRAY_PUSH(arena, &prompt.plausible,
               (PlausibleOutput){.output = scenario.outputs[step].items[at]});
  while (++step < scenario.test.length)
    prompt.is_last = prompt.is_last && scenario.outputs[step].count == 1;
  screen_ask(builder, &prompt);
  return true;
}

static void follow(ScreenBuilder *builder, const Check *check) {
  const Vocabulary *names = &builder->source->named.names;
  scenario_follow(builder->arena, names, scenario_of(builder->arena, names, check), &builder->now);
}

bool screen_cross_check(ScreenBuilder *builder) {
  if (builder->now.suspect.length == 0 && ask_script(builder, NULL))
    return true;
  Check check =
      engine_cross_check(builder->arena, builder->engine, &builder->settings->policy).check;
  follow(builder, &check);
  return ask_script(builder, NULL);
}

static Text suspect_name(const ScreenBuilder *builder, const SuspectAnswer *suspect) {
  const Source *source = builder->source;
  Buffer name = {.arena = builder->arena};
  buffer_format(&name, "%u ", suspect->check.test.setting.number);
  buffer_add(&name,
             span_text(source->tree.text, source_answer_line(source, suspect->answer)->span));
  return buffer_text(&name);
}

const SuspectAnswer *screen_next_suspect(const ScreenBuilder *builder) {
  SuspectAnswers suspects =
      engine_suspects(builder->arena, builder->engine, &builder->settings->policy);
  for (size_t at = 0; at < suspects.count; at++)
    if (!name_list_has(builder->now.upheld, suspect_name(builder, &suspects.items[at])))
      return &suspects.items[at];
  return NULL;
}

bool screen_recheck(ScreenBuilder *builder) {
  const SuspectAnswer *suspect = screen_next_suspect(builder);
  if (!suspect)
    return false;
  InterviewState *now = &builder->now;
  Text name = suspect_name(builder, suspect);
  if (now->suspect.length && text_equal(now->suspect, name) && ask_script(builder, suspect))
    return true;
  if (!builder->screen.note && now->upheld.length == 0)
    builder->screen.note = "The answers clash, so some are asked again to find the wrong one.";
  follow(builder, &suspect->check);
  now->suspect = name;
  return ask_script(builder, suspect);
}
