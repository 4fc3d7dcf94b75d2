#include "analysis/asking/plan_prompts.h"

#include <pthread.h>
#include <string.h>

// The options of one node that fit the replies so far. Being sorted, they are a run.
typedef struct {
  uint32_t node;
  size_t first, end;
} OptionRange;

typedef struct {
  Arena *arena; // Tasks take the mutex to use it.
  const Plan *plan;
  PlanPrompts prompts;
  ARRAY(OptionRange) runs; // For each prompt.
  Indices *of_node;        // For each node, its prompts.
  pthread_mutex_t mutex;
} Prompter;

static size_t step_in_doubt(const Question *question, OptionRange run) {
  const Option *options = question->options.items;
  for (size_t step = 0; step + 1 < question->test.length; step++)
    for (size_t at = run.first + 1; at < run.end; at++)
      if (options[at].outputs[step] != options[run.first].outputs[step])
        return step;
  return question->test.length - 1;
}

static bool goes_on_from(const Vocabulary *names, const PlanPrompt *prompt, const Answer *before) {
  Test test = before->test;
  return test.length && test.length < prompt->test.length && test_starts_with(prompt->test, test) &&
         memcmp(prompt->outputs, before->outputs, test.length * sizeof *before->outputs) == 0 &&
         (test.setting.named & ~prompt->test.setting.named) == 0 &&
         setting_covers(names, test.setting, prompt->test.setting.number);
}

static uint32_t add_prompt(Prompter *prompter, OptionRange run, const Answer *before) {
  const Question *question = &prompter->plan->nodes.items[run.node].question;
  PlanPrompt prompt = {.test = test_prefix(question->test, step_in_doubt(question, run) + 1),
                       .outputs = question->options.items[run.first].outputs};
  if (goes_on_from(&prompter->plan->named->names, &prompt, before))
    prompt.seen = before->test.length;
  uint32_t number = (uint32_t)prompter->prompts.count;
  ARRAY_PUSH(prompter->arena, &prompter->prompts, prompt);
  ARRAY_PUSH(prompter->arena, &prompter->runs, run);
  ARRAY_PUSH(prompter->arena, &prompter->of_node[run.node], number);
  return number;
}

// `part` has the options that give one output at the last step of the test.
static PlanReply reply_for(Prompter *prompter, Test test, OptionRange part, bool is_last) {
  const PlanNode *nodes = prompter->plan->nodes.items;
  const uint32_t *outputs = nodes[part.node].question.options.items[part.first].outputs;
  PlanReply reply = {outputs[test.length - 1], NONE, PLAN_END_NONE};
  if (is_last || part.end - part.first == 1) {
    uint32_t child = nodes[part.node].first_child + (uint32_t)part.first;
    part = (OptionRange){child, 0, nodes[child].question.options.count};
    reply.end = nodes[child].end;
  }
  Answer answer = answer_of(ANSWER_EXPECT, test, outputs);
  if (reply.end == PLAN_END_NONE)
    reply.next = add_prompt(prompter, part, &answer);
  return reply;
}

static void add_replies(Prompter *prompter, size_t number) {
  OptionRange run = prompter->runs.items[number];
  Test test = prompter->prompts.items[number].test;
  const Question *question = &prompter->plan->nodes.items[run.node].question;
  const Option *options = question->options.items;
  size_t step = test.length - 1;
  for (OptionRange part = {run.node, run.first, run.first}; part.first < run.end;
       part.first = part.end) {
    while (part.end < run.end &&
           options[part.end].outputs[step] == options[part.first].outputs[step])
      part.end++;
    PlanReply reply = reply_for(prompter, test, part, test.length == question->test.length);
    ARRAY_PUSH(prompter->arena, &prompter->prompts.items[number].replies, reply);
  }
}

static void find_stakes(void *context, size_t node) {
  Prompter *prompter = context;
  const Indices *numbers = &prompter->of_node[node];
  Arena scratch = {0};
  const Engine *engine =
      numbers->count ? plan_engine(&scratch, prompter->plan, (uint32_t)node) : NULL;
  for (size_t at = 0; at < numbers->count; at++) {
    PlanPrompt *prompt = &prompter->prompts.items[numbers->items[at]];
    Stake stake = stake_of(&scratch, prompter->plan->source, engine, prompt->test, prompt->outputs);
    pthread_mutex_lock(&prompter->mutex);
    Text wording = {arena_string(prompter->arena, stake.wording.bytes, stake.wording.length),
                    stake.wording.length};
    pthread_mutex_unlock(&prompter->mutex);
    prompt->stake =
        (Stake){.wording = wording, .line = stake.line, .state = stake.state, .doubt = stake.doubt};
  }
  arena_release(&scratch);
}

PlanPrompts plan_prompts(Arena *arena, const Plan *plan, Workers workers) {
  Prompter prompter = {
      .arena = arena, .plan = plan, .of_node = ARENA_NEW(arena, Indices, plan->nodes.count)};
  const PlanNode *root = plan->nodes.items;
  if (root->end == PLAN_END_NONE)
    add_prompt(&prompter, (OptionRange){0, 0, root->question.options.count}, &(Answer){0});
  for (size_t number = 0; number < prompter.prompts.count; number++)
    add_replies(&prompter, number);
  pthread_mutex_init(&prompter.mutex, NULL);
  parallel_each(workers, plan->nodes.count, find_stakes, &prompter);
  pthread_mutex_destroy(&prompter.mutex);
  return prompter.prompts;
}
