// Answers, assumptions and tests, in the machine's numbers.

#include "syntax/lower/lowerer.h"

static const uint32_t *read_steps(Lowerer *lowerer, const Line *line, Role role, size_t length) {
  const Specification *spec = lowerer->spec;
  Vocabulary *names = &lowerer->lowered->named.names;
  uint32_t *numbers = ARENA_NEW(lowerer->arena, uint32_t, length);
  size_t step = 0;
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &spec->tree->tokens.items[at];
    if (token->role != role)
      continue;
    if (token->kind == TOKEN_ANY)
      numbers[step++] = ANY_OUTPUT;
    else if (role == ROLE_INPUT)
      numbers[step++] = names_find(&names->inputs, tree_name(&lowerer->scratch, spec->tree, at));
    else
      numbers[step++] =
          names_add(lowerer->arena, &names->outputs, tree_name(&lowerer->scratch, spec->tree, at));
  }
  return numbers;
}

static Test read_test(Lowerer *lowerer, const Line *line) {
  size_t length = tree_count_steps(lowerer->spec->tree, line);
  return (Test){.inputs = read_steps(lowerer, line, ROLE_INPUT, length), .length = length};
}

// Lists the settings in which the guard holds, from the last. The options before `open` are free,
// and the others make up `setting`.
// NOLINTNEXTLINE(misc-no-recursion): as deep as there are options.
static void list_admitted(Lowerer *lowerer, const Clause *guard, size_t open, uint32_t setting) {
  Evaluator *evaluator = &lowerer->evaluator;
  Bounds holds = guard ? evaluate(evaluator, guard->root) : (Bounds){1, 1, NONE};
  evaluator->work++;
  if (!holds.high || !evaluator_holds(evaluator))
    return;
  if (open == 0) {
    ARRAY_PUSH(&lowerer->scratch, &lowerer->admitted, setting);
    return;
  }
  uint32_t word = lowerer->spec->options.items[open - 1];
  uint32_t stride = lowerer->lowered->named.names.options.items[open - 1].stride;
  const Domain *domain = &lowerer->spec->words.items[word].domain;
  for (uint32_t rank = domain->count; rank--;) {
    evaluator_fix(evaluator, word, domain_value(domain, rank));
    list_admitted(lowerer, holds.low ? NULL : guard, open - 1, setting + rank * stride);
  }
  evaluator_free(evaluator, word);
}

// Settings that agree on all that the test consults give it the same run. This lists them.
static void list_covered(Lowerer *lowerer, Setting setting, Indices *covered) {
  const Vocabulary *names = &lowerer->lowered->named.names;
  covered->count = 0;
  ARRAY_PUSH(&lowerer->scratch, covered, setting.number);
  for (size_t at = 0; at < names->options.count; at++) {
    const OptionNames *option = &names->options.items[at];
    uint32_t own = option_rank(option, setting.number);
    size_t known = covered->count;
    if (setting.named >> at & 1U)
      continue;
    for (uint32_t rank = 0; rank < names_count(&option->values); rank++)
      for (size_t each = 0; rank != own && each < known; each++) {
        uint32_t other = covered->items[each] - own * option->stride + rank * option->stride;
        ARRAY_PUSH(&lowerer->scratch, covered, other);
      }
  }
}

// A part for each setting that the guard admits and that makes a difference.
static Answer read_answer(Lowerer *lowerer, const Line *line) {
  const NamedModel *named = &lowerer->lowered->named;
  const Clause *guard = tree_guard(lowerer->spec->tree, line);
  Test test = read_test(lowerer, line);
  Answer part = answer_of(line->kind == LINE_EXPECT ? ANSWER_EXPECT : ANSWER_REJECT, test,
                          read_steps(lowerer, line, ROLE_OUTPUT, test.length));
  if (lowerer->spec->options.count == 0 && !guard)
    return part;
  bool spoken_for[SETTINGS_MOST] = {0};
  lowerer->admitted.count = 0;
  list_admitted(lowerer, guard, lowerer->spec->options.count, 0);
  for (size_t each = 0; each < lowerer->admitted.count && evaluator_holds(&lowerer->evaluator);
       each++) {
    uint32_t setting = lowerer->admitted.items[each];
    if (spoken_for[setting])
      continue;
    test.setting.number = setting;
    part.test = test_with_options_named(&named->model.machine, test);
    part.also = ARENA_COPY(lowerer->arena, &part, 1);
    list_covered(lowerer, part.test.setting, &lowerer->covered);
    for (size_t at = 0; at < lowerer->covered.count; at++)
      spoken_for[lowerer->covered.items[at]] = true;
    lowerer->evaluator.work += 100 + 20 * test.length;
  }
  if (part.also || !evaluator_holds(&lowerer->evaluator))
    return part.also ? *part.also : part;
  diagnostics_add(lowerer->arena, lowerer->diagnostics, CODE_NEVER_HOLDS,
                  guard ? guard->span : line->span,
                  "This guard holds in no setting, so the answer says nothing.");
  return answer_of(ANSWER_EXPECT, test_prefix(test, 0), part.outputs);
}

typedef struct {
  Lowerer *lowerer;
  uint32_t root;
} Assumption;

// NOLINTNEXTLINE(misc-no-recursion): the evaluator bounds the depth.
static uint32_t select_truth(void *context) {
  Assumption *assumption = context;
  Lowerer *lowerer = assumption->lowerer;
  Bounds holds = evaluate(&lowerer->evaluator, assumption->root);
  if (holds.open == NONE)
    return EXIT_LEAF + (uint32_t)holds.low;
  return evaluator_fork(&lowerer->evaluator, &lowerer->selectors, holds.open, select_truth,
                        context);
}

// A part for each side of an `and`, since one selector for them all could be exponentially larger.
static Answer read_assumption(Lowerer *lowerer, const Line *line) {
  const Specification *spec = lowerer->spec;
  const Term *terms = spec->tree->terms.items;
  Answer part = {.kind = ANSWER_ASSUME};
  Indices roots = {0};
  ARRAY_PUSH(&lowerer->scratch, &roots, tree_guard(spec->tree, line)->root);
  while (roots.count) {
    uint32_t root = roots.items[--roots.count];
    if (terms[root].kind == TERM_AND) {
      ARRAY_PUSH(&lowerer->scratch, &roots, term_left(terms, root));
      ARRAY_PUSH(&lowerer->scratch, &roots, term_right(root));
      continue;
    }
    uint32_t exit = select_truth(&(Assumption){lowerer, root});
    part.assumed =
        (Condition){selectors_finish(&lowerer->selectors, exit, spec_initial_case(spec)), 1};
    part.also = ARENA_COPY(lowerer->arena, &part, 1);
  }
  return part.also ? *part.also : part;
}

void lower_answers(Lowerer *lowerer, uint32_t skipped_line) {
  const Tree *tree = lowerer->spec->tree;
  Lowered *lowered = lowerer->lowered;
  Model *model = &lowered->named.model;
  for (uint32_t at = 0; at < tree->lines.count && evaluator_holds(&lowerer->evaluator); at++) {
    const Line *line = &tree->lines.items[at];
    if (at == skipped_line || lowerer->spec->faulty[at])
      continue;
    lowerer->line = at;
    if (line->kind == LINE_TEST) {
      ARRAY_PUSH(lowerer->arena, &model->tests, read_test(lowerer, line));
      ARRAY_PUSH(lowerer->arena, &lowered->test_lines, at);
    } else if (line->kind == LINE_SKIP) {
      ARRAY_PUSH(lowerer->arena, &model->skips, read_test(lowerer, line));
      ARRAY_PUSH(lowerer->arena, &lowered->skip_lines, at);
    } else if (line->kind == LINE_ASSUME || line_kind_answers(line->kind)) {
      ARRAY_PUSH(lowerer->arena, &model->answers,
                 line->kind == LINE_ASSUME ? read_assumption(lowerer, line)
                                           : read_answer(lowerer, line));
      ARRAY_PUSH(lowerer->arena, &lowered->answer_lines, at);
    }
  }
}
