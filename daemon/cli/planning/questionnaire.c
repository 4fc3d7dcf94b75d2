// The data of the page, which page.js describes.
#include "cli/planning/questionnaire.h"

#include "analysis/asking/scenario_rows.h"
#include "cli/display.h"
#include "cli/planning/plan_file.h"
#include "protocol/json.h"
#include "syntax/print.h"

static cJSON *shape_shown(Arena *arena, Text text) {
  Buffer shown = {.arena = arena};
  show_text(&shown, text);
  return cJSON_CreateString(buffer_text(&shown).bytes);
}

// The page is given both spellings of each name, so that it need not know the language's rules.
static cJSON *shape_spellings(Arena *arena, const Names *names, bool has_rules) {
  cJSON *spellings = cJSON_CreateArray();
  for (uint32_t number = 0; number < names_count(names); number++) {
    Buffer written = {.arena = arena};
    Buffer shown = {.arena = arena};
    Text name = names->texts.items[number];
    show_step_name(&shown, name, has_rules);
    if (text_equal(buffer_text(&shown), name))
      buffer_add(&written, name);
    else
      print_name(&written, name);
    cJSON *json = json_object_of("written", cJSON_CreateString(buffer_text(&written).bytes));
    json_set(json, "shown", cJSON_CreateString(buffer_text(&shown).bytes));
    cJSON_AddItemToArray(spellings, json);
  }
  return spellings;
}

static cJSON *shape_outputs(Arena *arena, const NamedModel *named) {
  cJSON *outputs = shape_spellings(arena, &named->names.outputs, named->names.has_rules);
  uint32_t number = 0;
  for (cJSON *output = outputs->child; output; output = output->next, number++) {
    if (number == named->names.silent)
      json_set(output, "gloss", cJSON_CreateString("no response"));
    else if (number == named->model.machine.never)
      json_set(output, "gloss", cJSON_CreateString("this cannot happen"));
  }
  return outputs;
}

// The comments and lines of a foreign file's text are the importer's, and not the user's.
static cJSON *shape_stake(Arena *arena, const ModelFile *file, const Stake *stake) {
  const Source *source = file->source;
  bool has_line = stake->line != NONE && !model_file_is_foreign(file);
  cJSON *json =
      json_object_of("wording", shape_shown(arena, has_line ? stake->wording : text_of("")));
  json_set(json, "line",
           has_line ? cJSON_CreateNumber(source->tree.lines.items[stake->line].number) : NULL);
  json_set(json, "state",
           stake->state == NONE
               ? NULL
               : cJSON_CreateString(shown_number(arena, &source->spec.names.states, stake->state)));
  return json;
}

static void add_given(Buffer *json, const Vocabulary *names, Setting setting) {
  Buffer guard = {.arena = json->arena};
  print_setting(&guard, names, setting);
  if (guard.bytes.count == 0)
    return;
  cJSON *given = json_object_of("written", cJSON_CreateString(buffer_text(&guard).bytes));
  json_set(given, "shown", shape_shown(json->arena, buffer_text(&guard)));
  buffer_add_string(json, ",\"given\":");
  buffer_add_json(json, given);
}

static void add_rows(Buffer *json, const PlanPrompt *prompt) {
  Arena scratch = {0};
  ScenarioRows rows = scenario_rows(&scratch, prompt->test, prompt->outputs);
  buffer_add_string(json, ",\"rows\":[");
  for (size_t at = 0; at + 1 < rows.count; at++)
    buffer_format(json, "[%u,%u,%zu],", rows.items[at].input, rows.items[at].output,
                  rows.items[at].repeat);
  buffer_format(json, "[%u,null,1]]", rows.items[rows.count - 1].input);
  arena_release(&scratch);
}

static void add_choices(Buffer *json, const PlanPrompt *prompt) {
  for (size_t at = 0; at < prompt->replies.count; at++) {
    PlanReply reply = prompt->replies.items[at];
    buffer_format(json, "%s[%u,", at ? "," : ",\"choices\":[", reply.output);
    if (reply.next == NONE)
      buffer_format(json, "\"%s\"]", end_name(reply.end));
    else
      buffer_format(json, "%u]", reply.next);
  }
  buffer_add_byte(json, ']');
}

// Many prompts have the same stake, so the page holds each once.
static void add_prompts_and_stakes(Buffer *json, const ModelFile *file,
                                   const PlanPrompts *prompts) {
  Names known = {0};
  cJSON *stakes = cJSON_CreateArray();
  buffer_add_string(json, ",\n\"prompts\":[");
  for (size_t at = 0; at < prompts->count; at++) {
    const PlanPrompt *prompt = &prompts->items[at];
    uint32_t known_count = names_count(&known);
    const char *key = arena_format(json->arena, "%u %u %s", prompt->stake.line, prompt->stake.state,
                                   prompt->stake.wording.bytes);
    uint32_t stake = names_add(json->arena, &known, text_of(key));
    if (stake == known_count)
      cJSON_AddItemToArray(stakes, shape_stake(json->arena, file, &prompt->stake));
    buffer_format(json, "%s\n{\"stake\":%u,\"seen\":%zu", at ? "," : "", stake, prompt->seen);
    add_given(json, &file->source->named.names, prompt->test.setting);
    add_rows(json, prompt);
    add_choices(json, prompt);
    buffer_add_byte(json, '}');
  }
  buffer_add_string(json, "],\n\"stakes\":");
  buffer_add_json(json, stakes);
}

// Without a `<`, no name can end the script element that holds the data.
static void add_data(Buffer *page, Text json) {
  for (size_t at = 0; at < json.length; at++) {
    if (json.bytes[at] == '<')
      buffer_add_string(page, "\\u003c");
    else
      buffer_add_byte(page, json.bytes[at]);
  }
}

Text questionnaire_text(Arena *arena, const ModelFile *file, const PlanPrompts *prompts) {
  const NamedModel *named = &file->source->named;
  Buffer json = {.arena = arena};
  buffer_add_string(&json, "{\"title\":");
  buffer_add_json(&json, cJSON_CreateString(display_title(file)));
  buffer_add_string(&json, ",\n\"inputs\":");
  buffer_add_json(&json, shape_spellings(arena, &named->names.inputs, named->names.has_rules));
  buffer_add_string(&json, ",\n\"outputs\":");
  buffer_add_json(&json, shape_outputs(arena, named));
  add_prompts_and_stakes(&json, file, prompts);
  buffer_add_byte(&json, '}');

  Buffer page = {.arena = arena};
  buffer_add_string(&page, (const char *)questionnaire_head);
  add_data(&page, buffer_text(&json));
  buffer_add_string(&page, (const char *)questionnaire_tail);
  return buffer_text(&page);
}
