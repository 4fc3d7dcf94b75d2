// One step, as the language defines it. A doubt is asked only when a guard or a value turns on it,
// and the readings then go their own ways through the rest of the step.

#include "syntax/lower/lowerer.h"

uint32_t lower_location(Lowerer *lowerer, uint32_t state, const int64_t *values) {
  size_t count = lowerer->spec->variables.count;
  uint32_t fresh = (uint32_t)lowerer->state_of.count;
  uint32_t location = state;
  if (state == NONE) {
    location = lowerer->sink = lowerer->sink == NONE ? fresh : lowerer->sink;
  } else if (count) {
    lowerer->text.bytes.count = 0;
    buffer_add(&lowerer->text, (Text){(const char *)&state, sizeof state});
    buffer_add(&lowerer->text, (Text){(const char *)values, count * sizeof *values});
    location = names_add(&lowerer->scratch, &lowerer->location_keys, buffer_text(&lowerer->text));
    location += location >= lowerer->sink;
    lowerer->evaluator.work += 2 * count;
  }
  if (location == fresh) {
    lowerer->evaluator.work += 8 * count; // It bounds the memory too.
    ARRAY_PUSH(lowerer->arena, &lowerer->state_of, state);
    for (size_t at = 0; at < count; at++)
      ARRAY_PUSH(lowerer->arena, &lowerer->values, state == NONE ? 0 : values[at]);
  }
  return location;
}

static int64_t nearest(const Domain *domain, int64_t value) {
  int64_t within = value > domain->high ? domain->high : value;
  if (value < domain->low)
    within = domain->low;
  int64_t best = domain->listed ? domain->low : within;
  for (uint32_t rank = 0; domain->listed && rank < domain->count; rank++) {
    int64_t other = domain->listed[rank];
    int64_t gain = (best > within ? best - within : within - best) -
                   (other > within ? other - within : within - other);
    best = gain > 0 || (gain == 0 && other < best) ? other : best;
  }
  return best;
}

// The way through one alternative. `open` is a word that it must know first, or NONE.
typedef struct {
  Lowerer *lowerer;
  uint32_t alternative;
  uint32_t open;
  Overflow overflow; // The first one. Its clause is NONE if there is none.
} Effect;

static int64_t value_of(Effect *effect, uint32_t root) {
  Bounds value = evaluate(&effect->lowerer->evaluator, root);
  effect->open = effect->open == NONE ? value.open : effect->open;
  return value.low;
}

static void assign(Effect *effect, uint32_t clause) {
  Lowerer *lowerer = effect->lowerer;
  const Specification *spec = lowerer->spec;
  uint32_t word = spec->meanings[spec->tree->clauses.items[clause].owner];
  const Word *variable = &spec->words.items[word];
  int64_t wanted = value_of(effect, spec->tree->clauses.items[clause].root);
  int64_t stored = nearest(&variable->domain, wanted);
  lowerer->evaluator.work += variable->domain.listed ? variable->domain.count / 4 : 0;
  if (stored != wanted && effect->overflow.clause == NONE)
    effect->overflow = (Overflow){NONE, clause, wanted, stored};
  lowerer->assigned[variable->rank] = stored;
  evaluator_fix(&lowerer->evaluator, word, stored);
}

// Gives the variables their values before the step.
static void load_variables(Lowerer *lowerer) {
  const Specification *spec = lowerer->spec;
  size_t count = spec->variables.count;
  for (size_t at = 0; at < count; at++) {
    uint32_t word = spec->variables.items[at];
    lowerer->assigned[at] = lowerer->location == NONE
                                ? domain_value(&spec->words.items[word].domain, 0)
                                : lowerer->values.items[lowerer->location * count + at];
    evaluator_fix(&lowerer->evaluator, word, lowerer->assigned[at]);
  }
  lowerer->evaluator.work += count / 4;
}

static void add_arguments(Effect *effect, const Mention *mention) {
  Lowerer *lowerer = effect->lowerer;
  const Tree *tree = lowerer->spec->tree;
  const Line *line = &tree->lines.items[mention->line];
  char separator = '(';
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->kind != CLAUSE_ARGUMENT || clause->owner != mention->output)
      continue;
    buffer_add_byte(&lowerer->text, separator);
    spec_add_value(&lowerer->text, lowerer->spec,
                   expression_type(lowerer->spec, clause->root, lowerer->input),
                   value_of(effect, clause->root));
    separator = ',';
  }
  if (separator == ',')
    buffer_add_byte(&lowerer->text, ')');
}

static bool has_arguments(const Tree *tree, const Mention *mention) {
  return mention && mention->output != NONE &&
         mention->output + 1 < tree->lines.items[mention->line].end &&
         tree->tokens.items[mention->output + 1].kind == TOKEN_OPEN_ROUND;
}

// It leaves the output's name in the lowerer's text, and returns NONE, unless that is a plain one.
static uint32_t spell_output(Effect *effect, const Mention *mention, uint32_t state) {
  Lowerer *lowerer = effect->lowerer;
  const Specification *spec = lowerer->spec;
  uint32_t written = spec->alternatives.items[effect->alternative].output;
  bool has_values = has_arguments(spec->tree, mention);
  if (!spec->observes_state && !has_values)
    return lowerer->plain_outputs[written];
  lowerer->text.bytes.count = 0;
  if (spec->observes_state)
    buffer_add(&lowerer->text, spec->names.states.texts.items[state]);
  if (written != spec->names.silent || has_values) {
    buffer_add_string(&lowerer->text, spec->observes_state ? "+" : "");
    buffer_add(&lowerer->text, spec->names.outputs.texts.items[written]);
  }
  if (has_values)
    add_arguments(effect, mention);
  return NONE;
}

static void run_assignments(Effect *effect, const Mention *mention) {
  const Specification *spec = effect->lowerer->spec;
  if (effect->lowerer->location == NONE) {
    for (size_t at = 0; at < spec->variables.count; at++)
      if (spec->words.items[spec->variables.items[at]].initial != NONE)
        assign(effect, spec->words.items[spec->variables.items[at]].initial);
  } else if (mention) {
    const Line *line = &spec->tree->lines.items[mention->line];
    effect->lowerer->evaluator.work += (line->end_clause - line->first_clause) / 4;
    for (uint32_t at = line->first_clause; at < line->end_clause; at++)
      if (spec->tree->clauses.items[at].kind == CLAUSE_ASSIGNMENT)
        assign(effect, at);
  }
}

// Only different readings can come to the same move.
static uint32_t leaf_for(Lowerer *lowerer, LoweredMove move, const Overflow *overflow) {
  uint32_t fresh = (uint32_t)lowerer->moves.count - lowerer->first_move;
  if (lowerer->evaluator.depth > 0) {
    const int64_t key[] = {move.alternative, move.output, move.location, overflow->clause,
                           overflow->wanted};
    uint32_t known = names_count(&lowerer->move_keys);
    uint32_t number =
        names_add(&lowerer->step_arena, &lowerer->move_keys, (Text){(const char *)key, sizeof key});
    if (number < known)
      return EXIT_LEAF + lowerer->keyed_ranks.items[number];
    ARRAY_PUSH(&lowerer->step_arena, &lowerer->keyed_ranks, fresh);
  }
  move.overflow = overflow->clause == NONE ? NONE : (uint32_t)lowerer->overflows.count;
  if (move.overflow != NONE)
    ARRAY_PUSH(&lowerer->scratch, &lowerer->overflows, *overflow);
  ARRAY_PUSH(&lowerer->scratch, &lowerer->moves, move);
  return EXIT_LEAF + fresh;
}

// NOLINTBEGIN(misc-no-recursion): the evaluator bounds the depth.

// Goes on once the word is known: with each reading of a doubt, or the setting's value of an
// option.
static uint32_t consult(Lowerer *lowerer, uint32_t word, Select *select, void *context) {
  const Word *found = &lowerer->spec->words.items[word];
  if (found->kind == WORD_DOUBT)
    return evaluator_fork(&lowerer->evaluator, &lowerer->selectors, word, select, context);
  const OptionNames *option = &lowerer->lowered->named.names.options.items[found->rank];
  evaluator_fix(&lowerer->evaluator, word,
                domain_value(&found->domain, option_rank(option, lowerer->setting)));
  lowerer->consults |= 1U << found->rank;
  return select(context);
}

static uint32_t take_alternative(void *context) {
  const Effect *given = context;
  Lowerer *lowerer = given->lowerer;
  const Specification *spec = lowerer->spec;
  const Alternative *alternative = &spec->alternatives.items[given->alternative];
  Effect effect = {lowerer, given->alternative, NONE, {.clause = NONE}};
  LoweredMove move = {.alternative = effect.alternative};
  Vocabulary *names = &lowerer->lowered->named.names;
  if (alternative->target == TARGET_NEVER) {
    move.output = lowerer->lowered->named.model.machine.never;
    move.location = lower_location(lowerer, NONE, NULL);
    return leaf_for(lowerer, move, &effect.overflow);
  }
  const Mention *mention =
      alternative->first_mention == NONE ? NULL : &spec->mentions.items[alternative->first_mention];
  uint32_t state = alternative->target == TARGET_STAY ? lowerer->state_of.items[lowerer->location]
                                                      : spec->entries[alternative->target];
  move.output = lowerer->location == NONE ? 0 : spell_output(&effect, mention, state);
  run_assignments(&effect, mention);
  if (effect.open == NONE && move.output == NONE) {
    lowerer->has_long_output |= lowerer->text.bytes.count > NAME_MOST_BYTES;
    lowerer->evaluator.work += 10 + lowerer->text.bytes.count / 2;
    move.output = names_add(lowerer->arena, &names->outputs, buffer_text(&lowerer->text));
  }
  if (effect.open == NONE)
    move.location = lower_location(lowerer, state, lowerer->assigned);
  load_variables(lowerer);
  return effect.open == NONE ? leaf_for(lowerer, move, &effect.overflow)
                             : consult(lowerer, effect.open, take_alternative, context);
}

// The case of the first scope with an enabled line. If that depends on a word, it sets `open`.
static uint32_t find_case(Lowerer *lowerer, uint32_t *open) {
  const Specification *spec = lowerer->spec;
  if (lowerer->location == NONE)
    return spec_initial_case(spec);
  uint32_t state = lowerer->state_of.items[lowerer->location];
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    uint32_t cell = spec_cell(spec, scope, lowerer->input);
    if (spec->first_scope_line[cell] == spec->first_scope_line[cell + 1])
      continue;
    lowerer->line = spec->scope_lines[spec->first_scope_line[cell]];
    *open = evaluate_cell(&lowerer->evaluator, &lowerer->scratch, cell, &lowerer->enabled);
    if (*open != NONE)
      return NONE;
    if (lowerer->enabled.count)
      return spec_find_case(spec, cell, &lowerer->enabled);
  }
  return spec_implied_case(spec, state, lowerer->input);
}

static uint32_t take_case(Lowerer *lowerer, uint32_t choice) {
  const Case *found = &lowerer->spec->cases.items[choice];
  size_t start = lowerer->exits.count;
  for (uint32_t at = found->first; at < found->end && evaluator_holds(&lowerer->evaluator); at++) {
    uint32_t exit = take_alternative(&(Effect){.lowerer = lowerer, .alternative = at});
    ARRAY_PUSH(&lowerer->scratch, &lowerer->exits, exit);
    lowerer->evaluator.work += lowerer->evaluator.depth ? 20 : 0;
  }
  lowerer->exits.count = start;
  // Unless a doubt had a say, each alternative is one move, and the selector needs no drafts.
  if (!evaluator_holds(&lowerer->evaluator) ||
      (lowerer->evaluator.depth == 0 && names_count(&lowerer->move_keys) == 0))
    return EXIT_LEAF;
  return selectors_fork(&lowerer->selectors, choice, lowerer->exits.items + start);
}

static uint32_t take_step(void *context) {
  Lowerer *lowerer = context;
  uint32_t open = NONE;
  uint32_t choice = find_case(lowerer, &open);
  return open == NONE ? take_case(lowerer, choice) : consult(lowerer, open, take_step, lowerer);
}

// NOLINTEND(misc-no-recursion)

static void load_parameters(Lowerer *lowerer, uint32_t instance) {
  lowerer->input = lowerer->lowered->map.input_of[instance];
  const Signature *signature = &lowerer->spec->signatures[lowerer->input];
  uint32_t rank = instance - signature->first_instance;
  for (size_t at = signature->parameters.count; at--;) {
    const Parameter *parameter = &signature->parameters.items[at];
    evaluator_fix(&lowerer->evaluator, parameter->word,
                  domain_value(&parameter->domain, rank % parameter->domain.count));
    rank /= parameter->domain.count;
  }
}

static Selector select_moves(Lowerer *lowerer) {
  const Specification *spec = lowerer->spec;
  if (lowerer->location != NONE && lowerer->location == lowerer->sink) {
    LoweredMove stuck = {NONE, lowerer->lowered->named.model.machine.never, lowerer->sink, NONE};
    ARRAY_PUSH(&lowerer->scratch, &lowerer->moves, stuck);
    return selectors_finish(&lowerer->selectors, EXIT_LEAF, spec_initial_case(spec));
  }
  load_variables(lowerer);
  uint32_t root = take_step(lowerer);
  if (!evaluator_holds(&lowerer->evaluator))
    return (Selector){0};
  uint32_t choice =
      spec->alternatives.items[lowerer->moves.items[lowerer->first_move].alternative].choice;
  return root >= EXIT_LEAF ? selectors_by_rank(&lowerer->selectors, choice)
                           : selectors_finish(&lowerer->selectors, root, choice);
}

LoweredStep lower_step(Lowerer *lowerer, uint32_t instance) {
  if (instance != NONE)
    load_parameters(lowerer, instance);
  lowerer->first_move = (uint32_t)lowerer->moves.count;
  lowerer->consults = 0;
  Selector selector = select_moves(lowerer);
  for (size_t at = 0; at < lowerer->spec->options.count; at++)
    if (lowerer->consults >> at & 1U)
      evaluator_free(&lowerer->evaluator, lowerer->spec->options.items[at]);
  arena_release(&lowerer->step_arena);
  lowerer->move_keys = (Names){0};
  lowerer->keyed_ranks = (Indices){0};
  return (LoweredStep){lowerer->first_move, (uint32_t)lowerer->moves.count, selector,
                       lowerer->consults};
}
