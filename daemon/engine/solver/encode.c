#include "engine/solver/encode.h"

#include "engine/diagrams/unroll.h"
#include "engine/space/operation.h"

// Beyond this degree, a ladder of helper variables is smaller than a clause for every two.
enum { MOST_PAIRWISE = 8 };

Encoder encoder_start(Arena *arena, const Picks *picks) {
  return (Encoder){.arena = arena,
                   .picks = picks,
                   .variable_of = ARENA_NEW(arena, int32_t, picks->machine->choices.pick_count),
                   .conditions = {.arena = arena}};
}

int32_t encoder_new_variable(Encoder *encoder) {
  return (int32_t)++encoder->formula.variable_count;
}

void encoder_add(Encoder *encoder, int32_t literal) {
  ARRAY_PUSH(encoder->arena, &encoder->formula.literals, literal);
  encoder->formula.clause_count += literal == 0;
}

void encoder_add_clause(Encoder *encoder, int32_t first, int32_t second, int32_t third) {
  const int32_t literals[] = {first, second, third};
  for (size_t at = 0; at < LENGTH_OF(literals); at++)
    if (literals[at])
      encoder_add(encoder, literals[at]);
  encoder_add(encoder, 0);
}

// Of the variables from `first` to `last`.
static void add_exactly_one(Encoder *encoder, int32_t first, int32_t last) {
  for (int32_t variable = first; variable <= last; variable++)
    encoder_add(encoder, variable);
  encoder_add(encoder, 0);
  if (last - first < MOST_PAIRWISE) {
    for (int32_t one = first; one < last; one++)
      for (int32_t other = one + 1; other <= last; other++)
        encoder_add_clause(encoder, -one, -other, 0);
    return;
  }
  int32_t any_before = first;
  for (int32_t variable = first + 1; variable <= last; variable++) {
    int32_t any = encoder_new_variable(encoder);
    encoder_add_clause(encoder, -any_before, -variable, 0);
    encoder_add_clause(encoder, -any_before, any, 0);
    encoder_add_clause(encoder, -variable, any, 0);
    encoder_add_clause(encoder, -any, any_before, variable);
    any_before = any;
  }
}

void encode_choice(Encoder *encoder, uint32_t choice) {
  const uint32_t *first = encoder->picks->machine->choices.first_pick;
  int32_t before = (int32_t)encoder->formula.variable_count;
  for (uint32_t pick = first[choice]; pick < first[choice + 1]; pick++) {
    if (encoder->variable_of[pick])
      return;
    if (encoder->picks->live[pick])
      encoder->variable_of[pick] = encoder_new_variable(encoder);
  }
  add_exactly_one(encoder, before + 1, (int32_t)encoder->formula.variable_count);
}

void encode_open_choices(Encoder *encoder) {
  for (uint32_t choice = 0; choice < encoder->picks->machine->choices.count; choice++)
    if (encoder->picks->degree[choice] > 1)
      encode_choice(encoder, choice);
}

// A node's variable, `root + node`, says that the diagram accepts from there.
static void encode_node(Encoder *encoder, const Diagram *diagram, uint32_t node, int32_t root) {
  int32_t accepts = root + (int32_t)node;
  const DiagramBranch *first = diagram->branches + diagram->nodes[node].first;
  const DiagramBranch *end = diagram->branches + diagram->nodes[node].end;
  encoder_add(encoder, -accepts);
  for (const DiagramBranch *branch = first; branch < end; branch++)
    encoder_add(encoder, encoder->variable_of[branch->pick]);
  encoder_add(encoder, 0);
  for (const DiagramBranch *branch = first; branch < end; branch++) {
    int32_t taken = encoder->variable_of[branch->pick];
    int32_t next = branch->next == ACCEPT ? 0 : root + (int32_t)branch->next;
    if (next)
      encoder_add_clause(encoder, -accepts, -taken, next);
    if (encoder->determined)
      encoder_add_clause(encoder, accepts, -taken, -next);
  }
}

// Returns the variable of its root, which is made true if the diagram is `required`.
static int32_t encode_diagram(Encoder *encoder, const Diagram *diagram, bool required) {
  for (uint32_t node = 0; node < diagram->node_count; node++)
    encode_choice(encoder, diagram->nodes[node].choice);
  int32_t root = (int32_t)encoder->formula.variable_count + 1;
  encoder->formula.variable_count += diagram->node_count;
  if (required)
    encoder_add_clause(encoder, root, 0, 0);
  for (uint32_t node = 0; node < diagram->node_count; node++)
    encode_node(encoder, diagram, node, root);
  return root;
}

bool encode_diagrams(Encoder *encoder, const Diagrams *diagrams, Budget *budget) {
  for (size_t at = 0; at < diagrams->count; at++) {
    size_t before = encoder->formula.literals.count;
    encode_diagram(encoder, &diagrams->items[at], true);
    if (!budget_spend(budget, 3 * (encoder->formula.literals.count - before)))
      return false;
  }
  return true;
}

bool encode_answers(Encoder *encoder, const Answers *answers, Budget *budget) {
  Arena scratch = {0};
  Picks picks = *encoder->picks;
  DiagramBuilder builder = {.arena = &scratch, .picks = &picks, .budget = budget};
  bool whole = true;
  for (size_t at = 0; at < answers->count && whole; at++) {
    for (const Answer *part = &answers->items[at]; part && whole; part = part->also) {
      Diagram diagram = {0};
      whole = unroll_answer(&builder, part, &diagram);
      if (whole)
        encode_diagram(encoder, &diagram, true);
    }
  }
  arena_release(&scratch);
  return whole;
}

// The only pick that makes a condition hold, or NONE if it is not that simple.
static uint32_t sole_pick(const ChoiceTable *choices, Condition condition) {
  if (condition.selector.end != condition.selector.first + 1)
    return NONE;
  Fork fork = choices->forks[condition.selector.first];
  uint32_t sole = NONE;
  for (uint32_t pick = choices->first_pick[fork.choice];
       pick < choices->first_pick[fork.choice + 1]; pick++) {
    if (fork_exit(choices, fork, pick) != EXIT_LEAF + condition.leaf)
      continue;
    if (sole != NONE)
      return NONE;
    sole = pick;
  }
  return sole;
}

// A variable that is true only if the condition holds, as live picks must allow. 0 if the budget
// ran out.
static int32_t encode_condition(Encoder *encoder, DiagramBuilder *builder, Condition condition) {
  uint64_t key = key_of(condition.selector.first, condition.leaf);
  uint32_t known = key_map_find(&encoder->conditions, key);
  if (known != NONE)
    return (int32_t)known;
  const ChoiceTable *choices = &encoder->picks->machine->choices;
  uint32_t pick = sole_pick(choices, condition);
  int32_t variable = 0;
  Diagram diagram = {0};
  if (pick != NONE) {
    encode_choice(encoder, choices->choice_of[pick]);
    variable = encoder->variable_of[pick];
  } else if (unroll_uses(builder, &(Use){NONE, &condition}, 1, true, &diagram)) {
    variable = encode_diagram(encoder, &diagram, false);
  }
  return variable ? (int32_t)key_map_add(&encoder->conditions, key, (uint32_t)variable) : 0;
}

bool encode_any_taken(Encoder *encoder, const Indices *transitions, Budget *budget) {
  Arena scratch = {0};
  Picks picks = *encoder->picks;
  DiagramBuilder builder = {.arena = &scratch, .picks = &picks, .budget = budget};
  int32_t *clause = ARENA_NEW(&scratch, int32_t, transitions->count + 1);
  bool whole = true;
  for (size_t at = 0; at < transitions->count && whole; at++) {
    clause[at] = encode_condition(encoder, &builder,
                                  transition_condition(picks.machine, transitions->items[at]));
    whole = clause[at] != 0;
  }
  for (size_t at = 0; at <= transitions->count && whole; at++)
    encoder_add(encoder, clause[at]);
  arena_release(&scratch);
  return whole;
}

bool engine_formula(Arena *arena, const Engine *engine, Formula *formula) {
  const Machine *machine = &engine->model.machine;
  Budget budget = budget_start(engine->effort);
  budget_turn_to(&budget, ACTIVITY_PROPAGATING);
  Picks picks = picks_all(arena, machine);
  Encoder encoder = encoder_start(arena, &picks);
  encoder.determined = true;
  for (uint32_t pick = 0; pick < machine->choices.pick_count; pick++)
    encoder.variable_of[pick] = encoder_new_variable(&encoder);
  for (uint32_t choice = 0; choice < machine->choices.count; choice++)
    add_exactly_one(&encoder, (int32_t)machine->choices.first_pick[choice] + 1,
                    (int32_t)machine->choices.first_pick[choice + 1]);
  if (!encode_answers(&encoder, &engine->model.answers, &budget))
    return false;
  *formula = encoder.formula;
  return true;
}
