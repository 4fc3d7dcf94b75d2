#include "analysis/asking/plan.h"

#include <inttypes.h>
#include <pthread.h>

#include "analysis/asking/answer.h"
#include "base/random.h"
#include "syntax/print.h"

// The work on one level. A task writes only to its own node, and to the rest under the mutex.
typedef struct {
  Arena *arena;
  Plan *plan;
  Indices open; // The nodes that need a question.
  pthread_mutex_t mutex;
} Level;

Plan plan_start(Arena *arena, const Source *source, PlanSettings settings) {
  Plan plan = {.source = source,
               .named = &source->named,
               .settings = settings,
               .maker = NFSM_VERSION,
               .solver = engine_solver_version()};
  ARRAY_PUSH(arena, &plan.nodes, (PlanNode){.parent = NONE});
  return plan;
}

bool plan_is_growing(const Plan *plan) {
  return plan->level_start < plan->nodes.count && !plan->too_large && !plan->too_short;
}

Answer plan_answer(const Plan *plan, uint32_t node) {
  const PlanNode *parent = &plan->nodes.items[plan->nodes.items[node].parent];
  const Question *question = &parent->question;
  const uint32_t *outputs = question->options.items[node - parent->first_child].outputs;
  size_t length = 1; // As when it is recorded, it ends at a step that cannot happen.
  while (length < question->test.length && outputs[length - 1] != plan->named->model.machine.never)
    length++;
  return answer_of(ANSWER_EXPECT, test_prefix(question->test, length), outputs);
}

// The model with all the answers that lead to a node.
static NamedModel plan_model(Arena *arena, const Plan *plan, uint32_t node) {
  Indices path = {0};
  for (; node != 0; node = plan->nodes.items[node].parent)
    ARRAY_PUSH(arena, &path, node);
  NamedModel named = *plan->named;
  Answers answers = {0};
  for (size_t at = 0; at < named.model.answers.count; at++)
    ARRAY_PUSH(arena, &answers, named.model.answers.items[at]);
  while (path.count > 0)
    ARRAY_PUSH(arena, &answers, plan_answer(plan, path.items[--path.count]));
  named.model.answers = answers;
  return named;
}

// What is left of a line without its comments and layout.
static void add_statement(Buffer *text, const Tree *tree, const Line *line) {
  bool has_clauses = line->first_clause < line->end_clause;
  for (uint32_t at = line->first; at < line->end; at++) {
    Token token = tree->tokens.items[at];
    if (token.kind == TOKEN_COMMENT || (token.kind == TOKEN_COMMA && !has_clauses))
      continue;
    if (token.kind == TOKEN_NAME)
      print_name(text, tree_name(text->arena, tree, at));
    else if (token.kind == TOKEN_ARROW)
      buffer_add_string(text, "->");
    else if (token.kind == TOKEN_STAY || token.kind == TOKEN_NEVER)
      buffer_add_string(text, token.kind == TOKEN_STAY ? "(stay)" : NEVER_NAME);
    else
      buffer_add(text, span_text(tree->text, token.span));
    buffer_add_byte(text, ' ');
  }
  buffer_add_byte(text, '\n');
}

// The text is that of the part which `split` writes. A printed machine would not show the ties.
static void add_rules(Buffer *text, const Plan *plan, uint32_t node) {
  Tree tree = plan->source->tree;
  if (node != 0) {
    Answer answer = plan_answer(plan, node);
    Edits edits = answer_edits(text->arena, plan->source, &answer, 1);
    tree = tree_parse(text->arena, edits_apply(text->arena, tree.text, &edits), &(Diagnostics){0});
  }
  for (size_t at = 0; at < tree.lines.count; at++)
    if (tree.lines.items[at].kind != LINE_COMMENT)
      add_statement(text, &tree, &tree.lines.items[at]);
}

const char *plan_fingerprint(Arena *arena, const Plan *plan, uint32_t node) {
  Arena scratch = {0};
  Buffer text = {.arena = &scratch};
  NamedModel named = plan_model(&scratch, plan, node);
  if (plan->source->spec.has_rules)
    add_rules(&text, plan, node);
  else
    print_model(&text, &named);
  uint64_t hash = text.bytes.count;
  for (size_t at = 0; at < text.bytes.count; at++)
    hash = random_mix(hash + (unsigned char)text.bytes.items[at]);
  arena_release(&scratch);
  return arena_format(arena, "%016" PRIx64, hash);
}

const Engine *plan_engine(Arena *arena, const Plan *plan, uint32_t node) {
  NamedModel named = plan_model(arena, plan, node);
  return engine_open(arena, ARENA_COPY(arena, &named.model, 1),
                     (Effort){.budget = plan->settings.budget});
}

static const PlanNode *stored_twin(const PlanNode *node) {
  return node->stored ? &node->stored->nodes.items[node->stored_node] : NULL;
}

// Most nodes are leaves, and deciding is much quicker than choosing a question.
static void decide_node(void *context, size_t index) {
  Plan *plan = context;
  uint32_t number = (uint32_t)(plan->level_start + index);
  PlanNode *node = &plan->nodes.items[number];
  if (node->stored) {
    node->status = stored_twin(node)->status;
    return;
  }
  Arena scratch = {0};
  const Engine *engine = plan_engine(&scratch, plan, number);
  node->status = engine_decide(&scratch, engine).status;
  if (node->status == STATUS_UNDECIDED)
    node->status = engine_next_question(&scratch, engine, &plan->settings.policy).decision.status;
  arena_release(&scratch);
}

static size_t names_bytes(const Names *names, const uint32_t *numbers, size_t count) {
  size_t bytes = 0;
  for (size_t at = 0; at < count; at++)
    bytes += names->texts.items[numbers[at]].length + 1;
  return bytes;
}

// False if the plan has become too large.
static bool count_bytes(Plan *plan, const Question *question) {
  const Vocabulary *names = &plan->named->names;
  size_t length = question->test.length;
  plan->bytes += names_bytes(&names->inputs, question->test.inputs, length);
  for (size_t at = 0; at < question->options.count; at++)
    plan->bytes += names_bytes(&names->outputs, question->options.items[at].outputs, length);
  plan->too_large = plan->bytes > PLAN_MOST_BYTES;
  return !plan->too_large;
}

static void keep_question(Level *level, PlanNode *node, const Question *question) {
  Arena *arena = level->arena;
  size_t length = question->test.length;
  pthread_mutex_lock(&level->mutex);
  if (question->options.count == 0) {
    node->end = PLAN_END_UNDECIDED;
  } else if (count_bytes(level->plan, question)) {
    node->question.test =
        (Test){ARENA_COPY(arena, question->test.inputs, length), length, question->test.setting};
    for (size_t at = 0; at < question->options.count; at++) {
      Option option = {.outputs = ARENA_COPY(arena, question->options.items[at].outputs, length)};
      ARRAY_PUSH(arena, &node->question.options, option);
    }
  }
  pthread_mutex_unlock(&level->mutex);
}

static void ask_node(void *context, size_t index) {
  Level *level = context;
  const Plan *plan = level->plan;
  uint32_t number = level->open.items[index];
  PlanNode *node = &plan->nodes.items[number];
  if (node->stored) {
    keep_question(level, node, &stored_twin(node)->question);
    return;
  }
  Arena scratch = {0};
  const Engine *engine = plan_engine(&scratch, plan, number);
  NextQuestion next = engine_next_question(&scratch, engine, &plan->settings.policy);
  keep_question(level, node, &next.question);
  arena_release(&scratch);
}

// Ends the nodes of the level that get no question, and lists the others.
static Indices find_open(Arena *arena, Plan *plan) {
  Indices open = {0};
  for (size_t at = plan->level_start; at < plan->nodes.count; at++) {
    PlanNode *node = &plan->nodes.items[at];
    if (node->status == STATUS_OPEN)
      ARRAY_PUSH(arena, &open, (uint32_t)at);
    else
      node->end = node->status == STATUS_RESOLVED ? PLAN_END_RESOLVED : PLAN_END_UNDECIDED;
  }
  bool deep = plan->depth == plan->settings.depth;
  if (!deep && plan->size + open.count <= plan->settings.max_size)
    return open;
  for (size_t at = 0; at < open.count; at++)
    plan->nodes.items[open.items[at]].end = deep ? PLAN_END_DEPTH : PLAN_END_SIZE;
  return (Indices){0};
}

static const Plan *find_too_short(const Plan *plan, const Indices *open) {
  for (size_t at = 0; at < open->count; at++) {
    const PlanNode *node = &plan->nodes.items[open->items[at]];
    const PlanNode *twin = stored_twin(node);
    if (twin && (twin->end == PLAN_END_DEPTH || twin->end == PLAN_END_SIZE))
      return node->stored;
  }
  return NULL;
}

static void add_children(Arena *arena, Plan *plan, uint32_t parent) {
  plan->nodes.items[parent].first_child = (uint32_t)plan->nodes.count;
  PlanNode node = plan->nodes.items[parent];
  for (uint32_t at = 0; at < node.question.options.count; at++) {
    PlanNode child = {.parent = parent, .stored = node.stored};
    if (node.stored)
      child.stored_node = stored_twin(&node)->first_child + at;
    ARRAY_PUSH(arena, &plan->nodes, child);
  }
}

void plan_grow(Arena *arena, Plan *plan, Workers workers) {
  parallel_each(workers, plan->nodes.count - plan->level_start, decide_node, plan);
  Level level = {.arena = arena, .plan = plan, .open = find_open(arena, plan)};
  plan->level_start = plan->nodes.count;
  plan->too_short = find_too_short(plan, &level.open);
  if (plan->too_short || level.open.count == 0)
    return;
  pthread_mutex_init(&level.mutex, NULL);
  parallel_each(workers, level.open.count, ask_node, &level);
  pthread_mutex_destroy(&level.mutex);
  plan->depth++;
  plan->size += level.open.count;
  for (size_t at = 0; at < level.open.count; at++)
    add_children(arena, plan, level.open.items[at]);
}
