// Reads a stored plan, and checks that it fits the run that is to use it.
#include <inttypes.h>
#include <string.h>

#include "analysis/lookup.h"
#include "analysis/wording.h"
#include "base/encoding.h"
#include "cli/invocation.h"
#include "cli/planning/plan_file.h"
#include "protocol/json.h"

enum { FILE_MOST_BYTES = 1 << 30 };

static bool has_string(const cJSON *object, const char *path, const char *expected) {
  const char *string = json_get_string(object, path);
  return string && strcmp(string, expected) == 0;
}

static const char *other_setting(Arena *arena, FlagId id, const char *theirs, const char *ours) {
  const char *flag = flag_get(id)->name;
  if (!theirs)
    return arena_format(arena, "is damaged: it does not say which %s it was made with", flag);
  if (strcmp(theirs, ours) == 0)
    return NULL;
  return arena_format(arena, "was made with %s %s, but this run has %s %s", flag,
                      printable(arena, text_of(theirs)), flag, ours);
}

// The depth and the size may differ, since they only say where a plan stops.
static const char *check_settings(Arena *arena, const cJSON *json, const PlanSettings *settings) {
  const char *problem =
      other_setting(arena, FLAG_STRATEGY, json_get_string(json, "settings.strategy"),
                    flag_get(FLAG_STRATEGY)->choices[settings->policy.strategy]);
  const struct {
    FlagId id;
    const char *path;
    uint64_t ours;
  } numbers[] = {{FLAG_MAX_OPTIONS, "settings.maxOptions", settings->policy.max_options},
                 {FLAG_SEED, "settings.seed", settings->policy.seed},
                 {FLAG_BUDGET, "settings.budget", settings->budget}};
  for (size_t at = 0; at < LENGTH_OF(numbers) && !problem; at++) {
    int64_t theirs = 0;
    bool given = json_integer(json_get(json, numbers[at].path), 0, JSON_LARGEST_INTEGER, &theirs);
    problem =
        other_setting(arena, numbers[at].id, given ? arena_format(arena, "%" PRId64, theirs) : NULL,
                      arena_format(arena, "%" PRIu64, numbers[at].ours));
  }
  return problem;
}

static const char *check_header(Arena *arena, const cJSON *json, const PlanSettings *settings) {
  if (!has_string(json, "format", PLAN_FORMAT))
    return "is not a plan: it lacks \"format\": \"" PLAN_FORMAT "\"";
  int64_t version = 0;
  const char *maker = json_get_string(json, "nfsm");
  if (json_integer(json_get(json, "version"), PLAN_VERSION + 1, JSON_LARGEST_INTEGER, &version))
    return arena_format(arena, "has format version %" PRId64 ", which needs a newer nfsm", version);
  if (!json_integer(json_get(json, "version"), 1, PLAN_VERSION, &version) || !maker ||
      !json_get_string(json, "model"))
    return "is damaged: it needs \"version\", \"nfsm\" and \"model\"";
  if (json_get(json, "solver") && !json_get_string(json, "solver"))
    return "is damaged: its \"solver\" is not a string";
  return check_settings(arena, json, settings);
}

// NULL unless the value is an array of exactly `count` known names.
static const uint32_t *read_names(Arena *arena, const cJSON *json, const Names *names,
                                  size_t count) {
  if (!cJSON_IsArray(json) || count == 0 || (size_t)cJSON_GetArraySize(json) != count)
    return NULL;
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, count);
  size_t at = 0;
  for (const cJSON *item = json->child; item; item = item->next, at++) {
    numbers[at] = cJSON_IsString(item) ? names_find(names, text_of(item->valuestring)) : NONE;
    if (numbers[at] == NONE)
      return NULL;
  }
  return numbers;
}

static bool read_given(Arena *arena, const cJSON *json, const Source *source, Setting *setting) {
  if (source->spec.options.count == 0)
    return true;
  if (!cJSON_IsObject(json))
    return false;
  for (const cJSON *item = json->child; item; item = item->next)
    if (!cJSON_IsString(item) ||
        lookup_option(arena, source, text_of(item->string), text_of(item->valuestring), setting))
      return false;
  return true;
}

// `*promised` counts the root and the nodes that options have led to so far.
static const char *read_question(Arena *arena, const cJSON *json, const Source *source,
                                 PlanNode *node, uint32_t *promised) {
  const Vocabulary *names = &source->named.names;
  const cJSON *inputs = json_get(json, "inputs");
  const cJSON *options = json_get(json, "options");
  size_t length = (size_t)cJSON_GetArraySize(inputs);
  node->question.test =
      (Test){.inputs = read_names(arena, inputs, &names->inputs, length), .length = length};
  node->first_child = *promised;
  if (!node->question.test.inputs)
    return "needs \"inputs\" that the model has";
  if (!read_given(arena, json_get(json, "given"), source, &node->question.test.setting))
    return "needs a \"given\" with values of the model's options";
  if (!cJSON_IsArray(options) || cJSON_GetArraySize(options) < OPTIONS_FEWEST)
    return "needs two or more \"options\"";
  for (const cJSON *item = options->child; item; item = item->next, ++*promised) {
    Option option = {.outputs =
                         read_names(arena, json_get(item, "outputs"), &names->outputs, length)};
    int64_t child = 0;
    if (!option.outputs)
      return "needs, in each option, one of the model's outputs for each input";
    if (!json_integer(json_get(item, "node"), *promised, *promised, &child))
      return "has an option whose \"node\" is out of order";
    ARRAY_PUSH(arena, &node->question.options, option);
  }
  return NULL;
}

static const char *read_node(Arena *arena, const cJSON *json, const Source *source, PlanNode *node,
                             uint32_t *promised) {
  static const struct {
    Status status;
    PlanEnd end;
  } leaves[] = {{STATUS_RESOLVED, PLAN_END_RESOLVED},
                {STATUS_UNDECIDED, PLAN_END_UNDECIDED},
                {STATUS_OPEN, PLAN_END_UNDECIDED},
                {STATUS_OPEN, PLAN_END_DEPTH},
                {STATUS_OPEN, PLAN_END_SIZE}};
  if (!json_get(json, "end") && has_string(json, "status", status_name(STATUS_OPEN))) {
    node->status = STATUS_OPEN;
    return read_question(arena, json, source, node, promised);
  }
  for (size_t at = 0; at < LENGTH_OF(leaves); at++) {
    node->status = leaves[at].status;
    node->end = leaves[at].end;
    if (has_string(json, "status", status_name(node->status)) &&
        has_string(json, "end", end_name(node->end)))
      return NULL;
  }
  return "needs a \"status\" and an \"end\" that go together";
}

static const char *read_nodes(Arena *arena, const cJSON *json, const Source *source, Plan *plan) {
  uint32_t promised = 1;
  for (const cJSON *item = cJSON_IsArray(json) ? json->child : NULL; item; item = item->next) {
    PlanNode node = {0};
    const char *problem = plan->nodes.count < promised
                              ? read_node(arena, item, source, &node, &promised)
                              : "follows no option";
    if (problem)
      return arena_format(arena, "is damaged: node %zu %s", plan->nodes.count, problem);
    ARRAY_PUSH(arena, &plan->nodes, node);
  }
  return plan->nodes.count == promised
             ? NULL
             : arena_format(arena, "is damaged: node %zu is missing", plan->nodes.count);
}

static const char *read_json(Arena *arena, const char *path, cJSON **json) {
  Arena scratch = {0};
  Text bytes = {0};
  const char *cause = input_read(&scratch, path, FILE_MOST_BYTES, &bytes);
  if (!cause) {
    Decoded decoded = encoding_decode(&scratch, bytes);
    cause = decoded.problem;
    *json = cause ? NULL : json_parse(decoded.text.bytes, decoded.text.length);
  }
  const char *problem = cause ? arena_format(arena, "cannot be read: %s", cause) : NULL;
  if (!problem && !*json)
    problem = bytes.length
                  ? "is not a plan: it is not JSON, or it is cut short; `nfsm plan` makes one"
                  : "is empty; make it again with `nfsm plan`";
  arena_release(&scratch);
  return problem;
}

const char *plan_file_read(Arena *arena, const char *path, const Plan *whole, PlanFile *file) {
  cJSON *json = NULL;
  const char *problem = read_json(arena, path, &json);
  if (!problem)
    problem = check_header(arena, json, &whole->settings);
  if (!problem) {
    file->maker = printable(arena, text_of(json_get_string(json, "nfsm")));
    const char *solver = json_get_string(json, "solver");
    file->solver = solver ? printable(arena, text_of(solver)) : NULL;
    file->fingerprint = arena_format(arena, "%s", json_get_string(json, "model"));
    file->misfit = read_nodes(arena, json_get(json, "nodes"), whole->source, &file->plan);
  }
  cJSON_Delete(json);
  return problem;
}
