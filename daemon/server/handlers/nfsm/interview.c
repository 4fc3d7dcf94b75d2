// nfsm/interview: all that a client needs to draw the interview itself.
#include "analysis/asking/interview.h"

#include <math.h>

#include "analysis/asking/question_walk.h"
#include "analysis/fixes/remedy.h"
#include "analysis/wording.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "server/handlers/nfsm/screen.h"
#include "shapes/shapes.h"
#include "syntax/print.h"

static cJSON *shape_outputs(const Vocabulary *names, const uint32_t *outputs, size_t count) {
  cJSON *json = cJSON_CreateArray();
  for (size_t step = 0; step < count; step++)
    cJSON_AddItemToArray(json, outputs[step] == ANY_OUTPUT
                                   ? cJSON_CreateNull()
                                   : cJSON_CreateString(names_get(&names->outputs, outputs[step])));
  return json;
}

static cJSON *shape_test(const Vocabulary *names, Test test) {
  return shape_names(&names->inputs, test.inputs, test.length);
}

static cJSON *shape_answer(const Vocabulary *names, const Answer *answer) {
  cJSON *json = json_object_of("inputs", shape_test(names, answer->test));
  json_set(json, "outputs", shape_outputs(names, answer->outputs, answer->test.length));
  json_set(json, "verdict", cJSON_CreateString(answer_kind_name(answer->kind)));
  shape_add_given(json, names, answer->test.setting);
  return json;
}

static cJSON *shape_answers(const Vocabulary *names, const Answer *answers, size_t count) {
  cJSON *json = cJSON_CreateArray();
  for (size_t at = 0; at < count; at++)
    cJSON_AddItemToArray(json, shape_answer(names, &answers[at]));
  return json;
}

// Without its choices.
static cJSON *shape_prompt(Arena *arena, const Vocabulary *names, const QuestionWalk *walk) {
  cJSON *json = json_object_of("step", cJSON_CreateNumber((double)walk->step));
  json_set(
      json, "outputs",
      shape_outputs(names, question_walk_known_outputs(arena, walk), walk->question->test.length));
  Answer said = {0};
  size_t said_count = question_walk_answer(arena, walk, &said);
  cJSON *unknown = json_object_of("answers", shape_answers(names, &said, said_count));
  json_set(unknown, "avoid", shape_test(names, question_walk_test_to_avoid(walk)));
  json_set(json, "unknown", unknown);
  Answers none = question_walk_none_of_these(arena, walk);
  json_set(json, "none", shape_answers(names, none.items, none.count));
  return json;
}

// A prompt whose choices are being listed.
typedef struct {
  PlausibleOutputs choices;
  size_t listed;
  cJSON *json;
} PromptFork;

// Walks the tree of choices depth first, which meets the options in their order.
static cJSON *shape_prompts(Arena *arena, const Vocabulary *names, const Question *question) {
  cJSON *prompts = cJSON_CreateArray();
  if (question->options.count == 0)
    return prompts;
  QuestionWalk walk = question_walk_start(arena, question);
  ARRAY(PromptFork) forks = {0};
  size_t prompt_count = 0;
  size_t option_count = 0;
  for (;;) {
    if (question_walk_done(&walk)) {
      question_walk_back(&walk);
    } else {
      PromptFork fork = {question_walk_plausible_outputs(arena, &walk), 0, cJSON_CreateArray()};
      cJSON *prompt = shape_prompt(arena, names, &walk);
      json_set(prompt, "choices", fork.json);
      cJSON_AddItemToArray(prompts, prompt);
      ARRAY_PUSH(arena, &forks, fork);
      prompt_count++;
    }
    for (; forks.count &&
           forks.items[forks.count - 1].listed == forks.items[forks.count - 1].choices.count;
         forks.count--)
      question_walk_back(&walk);
    if (forks.count == 0)
      return prompts;
    PromptFork *fork = &forks.items[forks.count - 1];
    PlausibleOutput choice = fork->choices.items[fork->listed++];
    question_walk_reply(&walk, choice.output);
    cJSON *json =
        json_object_of("output", cJSON_CreateString(names_get(&names->outputs, choice.output)));
    json_set(json, "count", shape_count(choice.count));
    if (question_walk_done(&walk))
      json_set(json, "option", cJSON_CreateNumber((double)option_count++));
    else
      json_set(json, "prompt", cJSON_CreateNumber((double)prompt_count));
    cJSON_AddItemToArray(fork->json, json);
  }
}

static cJSON *shape_known_outputs(const Vocabulary *names, const Question *question) {
  cJSON *json = cJSON_CreateArray();
  for (uint32_t at = 0; question->options.count && at < names_count(&names->outputs); at++)
    cJSON_AddItemToArray(json, cJSON_CreateString(names_get(&names->outputs, at)));
  return json;
}

// Rounded, so that the last digits of a logarithm do not show.
static cJSON *shape_bits(double bits) {
  return cJSON_CreateNumber(round(bits * 100) / 100);
}

static cJSON *shape_progress(Request *request, Status status, Count count) {
  if (status != STATUS_OPEN && status != STATUS_RESOLVED)
    return NULL;
  const ChoiceTable *choices = &request->source->named.model.machine.choices;
  double total = 0;
  for (uint32_t choice = 0; choice < choices->count; choice++)
    total += log2(choice_degree(choices, choice));
  bool open = status == STATUS_OPEN;
  uint32_t max_options = client_settings_policy(request->job.settings).max_options;
  cJSON *json = json_object_of("bits", shape_bits(open ? fmin(count.bits, total) : 0));
  json_set(json, "total", shape_bits(total));
  json_set(json, "text",
           cJSON_CreateString(open ? progress_text(request->arena, count, max_options)
                                   : "no questions left"));
  return json;
}

static cJSON *shape_latest(Request *request) {
  const Source *source = request->source;
  if (!source->valid || source->answer_lines.count == 0)
    return NULL;
  Action action =
      remedy_retraction(request->arena, source, (uint32_t)source->answer_lines.count - 1);
  cJSON *json = json_object_of("title", cJSON_CreateString(action.title));
  json_set(json, "retraction", change_of(request, &action.edits));
  return json;
}

static cJSON *shape_interview(Request *request, const QuestionResult *found, Status status,
                              Count count) {
  const Vocabulary *names = &request->source->named.names;
  cJSON *json = shape_status(status, count);
  json_set(json, "progress", shape_progress(request, status, count));
  json_set(json, "question", shape_question(names, &found->question));
  json_set(json, "prompts", shape_prompts(request->arena, names, &found->question));
  json_set(json, "outputs", shape_known_outputs(names, &found->question));
  bool explained = found->question.options.count == 0 && status != STATUS_CONFLICT;
  json_set(json, "reason", explained ? cJSON_CreateString(found->reason) : NULL);
  json_set(json, "settled",
           found->settled.test.length ? shape_answer(names, &found->settled) : NULL);
  json_set(json, "latest", shape_latest(request));
  return json;
}

// The other fields then describe the screen's question, so that only one is sought.
static cJSON *handle_screen(Request *request) {
  Job *job = &request->job;
  InterviewSettings settings = {job_effort(job), client_settings_policy_for_person(job->settings),
                                .confirms = job->settings.confirms};
  Interview interview;
  if (!params_interview(request, &interview, &settings.typed) ||
      (request->source->valid && !params_avoid(request, true, &settings.policy.avoid)))
    return NULL;
  Screen screen = interview_screen(request->arena, request->source, &interview, &settings);
  cJSON *json = shape_interview(request, &screen.found, screen.found.status, screen.count);
  json_set(json, "screen", shape_screen(request, &screen));
  return json;
}

cJSON *handle_interview(Request *request) {
  if (json_get(request->params, "state"))
    return handle_screen(request);
  Job *job = &request->job;
  QuestionPolicy policy = client_settings_policy(job->settings);
  const Line *line = NULL;
  if (!params_line(request, &line) ||
      (request->source->valid && !params_avoid(request, true, &policy.avoid)))
    return NULL;
  if (!json_get(request->params, "line")) {
    const QuestionResult *found =
        snapshot_next_question(job->snapshot, request->arena, job_effort(job), &policy);
    return shape_interview(request, found, found->status, found->count);
  }
  const Analysis *analysis = job_analysis(job);
  QuestionResult found =
      line_question(request->arena, request->source, job_effort(job), &policy, line);
  // A line with nothing to ask says nothing of the whole model.
  Status status = found.status == STATUS_UNDECIDED ? analysis->status : found.status;
  return shape_interview(request, &found, status, analysis->count);
}
