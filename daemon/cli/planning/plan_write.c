// Writes a plan as JSON.
#include <inttypes.h>

#include "analysis/wording.h"
#include "cli/display.h"
#include "cli/flags.h"
#include "cli/planning/plan_file.h"
#include "shapes/shapes.h"

const char *end_name(PlanEnd end) {
  static const char *const names[PLAN_END_COUNT] = {[PLAN_END_RESOLVED] = "resolved",
                                                    [PLAN_END_UNDECIDED] = "undecided",
                                                    [PLAN_END_DEPTH] = "depth",
                                                    [PLAN_END_SIZE] = "size"};
  return names[end];
}

// Writing is the part that threads do not share, so each name is escaped only once.
static const Text *quote_names(Arena *arena, const Names *names) {
  Text *quoted = ARENA_NEW(arena, Text, names_count(names));
  for (uint32_t number = 0; number < names_count(names); number++) {
    Buffer buffer = {.arena = arena};
    buffer_add_json(&buffer, cJSON_CreateString(names_get(names, number)));
    quoted[number] = buffer_text(&buffer);
  }
  return quoted;
}

static void add_names(Buffer *buffer, const Text *quoted, const uint32_t *numbers, size_t count) {
  for (size_t at = 0; at < count; at++) {
    buffer_add_byte(buffer, at ? ',' : '[');
    buffer_add(buffer, quoted[numbers[at]]);
  }
  buffer_add_byte(buffer, ']');
}

static void add_given(Buffer *buffer, const Vocabulary *names, Setting setting) {
  cJSON *holder = cJSON_CreateObject();
  shape_add_given(holder, names, setting);
  buffer_add_string(buffer, "\"given\":");
  buffer_add_json(buffer, cJSON_DetachItemFromObject(holder, "given"));
  buffer_add_byte(buffer, ',');
  cJSON_Delete(holder);
}

static void add_node(Buffer *buffer, const Vocabulary *names, const Text *inputs,
                     const Text *outputs, const PlanNode *node) {
  buffer_format(buffer, "{\"status\":\"%s\",", status_name(node->status));
  if (node->end != PLAN_END_NONE) {
    buffer_format(buffer, "\"end\":\"%s\"}", end_name(node->end));
    return;
  }
  const Question *question = &node->question;
  if (names->options.count)
    add_given(buffer, names, question->test.setting);
  buffer_add_string(buffer, "\"inputs\":");
  add_names(buffer, inputs, question->test.inputs, question->test.length);
  for (size_t at = 0; at < question->options.count; at++) {
    buffer_add_string(buffer, at ? ",{\"outputs\":" : ",\"options\":[{\"outputs\":");
    add_names(buffer, outputs, question->options.items[at].outputs, question->test.length);
    buffer_format(buffer, ",\"node\":%zu}", node->first_child + at);
  }
  buffer_add_string(buffer, "]}");
}

Text plan_file_text(Arena *arena, const Plan *plan) {
  const PlanSettings *settings = &plan->settings;
  Buffer buffer = {.arena = arena};
  buffer_format(&buffer, "{\"format\":\"%s\",\"version\":%d,\"nfsm\":", PLAN_FORMAT, PLAN_VERSION);
  buffer_add_json(&buffer, cJSON_CreateString(plan->maker));
  if (plan->solver) {
    buffer_add_string(&buffer, ",\"solver\":");
    buffer_add_json(&buffer, cJSON_CreateString(plan->solver));
  }
  buffer_format(&buffer, ",\"model\":\"%s\",\n", plan_fingerprint(arena, plan, 0));
  buffer_format(&buffer,
                "\"settings\":{\"strategy\":\"%s\",\"maxOptions\":%u,\"seed\":%" PRIu64
                ",\"budget\":%u,\"depth\":%u,\"maxSize\":%u},\n\"nodes\":[",
                flag_get(FLAG_STRATEGY)->choices[settings->policy.strategy],
                settings->policy.max_options, settings->policy.seed, settings->budget,
                settings->depth, settings->max_size);
  const Text *inputs = quote_names(arena, &plan->named->names.inputs);
  const Text *outputs = quote_names(arena, &plan->named->names.outputs);
  for (size_t at = 0; at < plan->nodes.count; at++) {
    buffer_add_string(&buffer, at ? ",\n" : "\n");
    add_node(&buffer, &plan->named->names, inputs, outputs, &plan->nodes.items[at]);
  }
  buffer_add_string(&buffer, "\n]}\n");
  return buffer_text(&buffer);
}
