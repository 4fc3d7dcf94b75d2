#include "cli/planning/questionnaire.h"

#include "cli/planning/plan_file.h"
#include "cli/report.h"
#include "protocol/json.h"
#include "syntax/print.h"

// The page is given both spellings of each name, so that it need not know the language's rules.
static void add_spellings(Arena *arena, cJSON *spellings, const Names *names, bool has_rules) {
  for (uint32_t number = 0; number < names_count(names); number++) {
    Buffer written = {.arena = arena};
    Buffer shown = {.arena = arena};
    Text name = names->texts.items[number];
    show_step_name(&shown, name, has_rules);
    if (text_equal(buffer_text(&shown), name))
      buffer_add(&written, name);
    else
      print_name(&written, name);
    cJSON *json = json_object_of("name", cJSON_CreateString(names_get(names, number)));
    json_set(json, "written", cJSON_CreateString(buffer_text(&written).bytes));
    json_set(json, "shown", cJSON_CreateString(buffer_text(&shown).bytes));
    cJSON_AddItemToArray(spellings, json);
  }
}

// For each node whose question names options, its setting as a guard.
static cJSON *shape_guards(Arena *arena, const Plan *plan) {
  cJSON *guards = cJSON_CreateObject();
  for (size_t node = 0; node < plan->nodes.count; node++) {
    Buffer guard = {.arena = arena};
    print_setting(&guard, &plan->named->names, plan->nodes.items[node].question.test.setting);
    if (guard.bytes.count)
      cJSON_AddStringToObject(guards, arena_format(arena, "%zu", node), buffer_text(&guard).bytes);
  }
  return guards;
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

Text questionnaire_text(Arena *arena, const Plan *plan, const char *title) {
  cJSON *spellings = cJSON_CreateArray();
  add_spellings(arena, spellings, &plan->named->names.inputs, plan->named->names.has_rules);
  add_spellings(arena, spellings, &plan->named->names.outputs, plan->named->names.has_rules);
  Buffer opening = {.arena = arena};
  buffer_add_string(&opening, "{\"title\":");
  buffer_add_json(&opening, cJSON_CreateString(title));
  buffer_add_string(&opening, ",\"spellings\":");
  buffer_add_json(&opening, spellings);
  buffer_add_string(&opening, ",\"guards\":");
  buffer_add_json(&opening, shape_guards(arena, plan));
  buffer_add_string(&opening, plan->named->names.has_never ? ",\"never\":\"" NEVER_NAME "\"" : "");
  buffer_add_string(&opening, ",\n\"plan\":");

  Buffer page = {.arena = arena};
  buffer_add_string(&page, (const char *)questionnaire_head);
  add_data(&page, buffer_text(&opening));
  add_data(&page, plan_file_text(arena, plan));
  buffer_add_byte(&page, '}');
  buffer_add_string(&page, (const char *)questionnaire_tail);
  return buffer_text(&page);
}
