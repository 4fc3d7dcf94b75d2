#include "tied_cases.h"

enum { OUTPUTS = 2, NEVER = OUTPUTS, MOST_DEGREE = 3, MOST_CONDITIONS = 3 };

// A machine that is built pair by pair. It must not move.
typedef struct {
  Arena *arena;
  Random *random;
  Machine machine;
  SelectorBuilder builder;
  Indices first;
  ARRAY(Transition) transitions;
  ARRAY(Selector) selectors;
} Draft;

static void draft_open(Draft *draft, Arena *arena, Random *random, const Indices *degrees) {
  *draft = (Draft){arena, random, .machine = {.setting_count = 1, .never = NONE}};
  Indices first_pick = {0};
  Indices choice_of = {0};
  for (uint32_t choice = 0; choice < degrees->count; choice++) {
    ARRAY_PUSH(arena, &first_pick, (uint32_t)choice_of.count);
    for (uint32_t rank = 0; rank < degrees->items[choice]; rank++)
      ARRAY_PUSH(arena, &choice_of, choice);
  }
  ARRAY_PUSH(arena, &first_pick, (uint32_t)choice_of.count);
  draft->machine.choices = (ChoiceTable){.count = (uint32_t)degrees->count,
                                         .pick_count = (uint32_t)choice_of.count,
                                         .first_pick = first_pick.items,
                                         .choice_of = choice_of.items};
  draft->builder = (SelectorBuilder){.arena = arena, .choices = &draft->machine.choices};
}

static void draft_pair(Draft *draft, Selector selector) {
  ARRAY_PUSH(draft->arena, &draft->first, (uint32_t)draft->transitions.count);
  ARRAY_PUSH(draft->arena, &draft->selectors, selector);
}

static void draft_transition(Draft *draft, uint32_t output, uint32_t target) {
  ARRAY_PUSH(draft->arena, &draft->transitions,
             (Transition){(uint32_t)draft->selectors.count - 1, output, target});
}

static Machine draft_close(Draft *draft) {
  selectors_close(&draft->builder);
  ARRAY_PUSH(draft->arena, &draft->first, (uint32_t)draft->transitions.count);
  Machine machine = draft->machine;
  machine.pair_count = (uint32_t)draft->selectors.count;
  machine.transition_count = (uint32_t)draft->transitions.count;
  machine.first = draft->first.items;
  machine.transitions = draft->transitions.items;
  machine.selectors = draft->selectors.items;
  return machine;
}

// Asks only choices from `least` on. Leaves are numbered as they first come up.
// NOLINTNEXTLINE(misc-no-recursion): the depth is at most three.
static uint32_t random_exit(Draft *draft, uint32_t least, uint32_t depth, uint32_t *leaf_count) {
  const ChoiceTable *choices = &draft->machine.choices;
  if (depth == 0 || least == choices->count || random_below(draft->random, 5) == 0) {
    uint32_t leaf = random_below(draft->random, *leaf_count + 2);
    return EXIT_LEAF + (leaf < *leaf_count ? leaf : (*leaf_count)++);
  }
  uint32_t choice = least + random_below(draft->random, choices->count - least);
  uint32_t *exits = ARENA_NEW(draft->arena, uint32_t, choice_degree(choices, choice));
  for (uint32_t rank = 0; rank < choice_degree(choices, choice); rank++)
    exits[rank] = random_exit(draft, choice + 1, depth - 1, leaf_count);
  return selectors_fork(&draft->builder, choice, exits);
}

static Selector random_selector(Draft *draft, uint32_t least, uint32_t depth,
                                uint32_t *leaf_count) {
  *leaf_count = 0;
  return selectors_finish(&draft->builder, random_exit(draft, least, depth, leaf_count), 0);
}

// With steps that cannot happen, the last location of each setting is their sink.
static void add_random_pair(Draft *draft, uint32_t setting, bool is_start, bool is_sink) {
  Random *random = draft->random;
  uint32_t locations = draft->machine.state_count / draft->machine.setting_count;
  uint32_t sinks = draft->machine.never != NONE;
  uint32_t degree = 0;
  draft_pair(draft, random_selector(draft, 0, is_sink ? 0 : 1 + random_below(random, 3), &degree));
  for (; degree > 0; degree--) {
    uint32_t output = is_start ? 0 : random_below(random, OUTPUTS);
    if (is_sink || (sinks && !is_start && random_below(random, 6) == 0))
      draft_transition(draft, NEVER, (setting + 1) * locations - 1);
    else
      draft_transition(draft, output,
                       setting * locations + random_below(random, locations - sinks));
  }
}

static Answers random_assumptions(Draft *draft) {
  Answers assumptions = {0};
  for (uint32_t left = random_below(draft->random, MOST_CONDITIONS + 1); left > 0; left--) {
    uint32_t leaf_count = 0;
    Selector selector = random_selector(draft, draft->machine.choices.first_doubt, 3, &leaf_count);
    Condition condition = {selector, random_below(draft->random, leaf_count)};
    ARRAY_PUSH(draft->arena, &assumptions, (Answer){.kind = ANSWER_ASSUME, .assumed = condition});
  }
  return assumptions;
}

static Case case_with_truth(Arena *arena, Machine machine, Random *random) {
  uint32_t *chosen = ARENA_COPY(arena, machine.choices.first_pick, machine.choices.count);
  for (uint32_t choice = 0; choice < machine.choices.count; choice++)
    chosen[choice] += random_below(random, choice_degree(&machine.choices, choice));
  return (Case){{.machine = machine}, {ARENA_COPY(arena, &machine, 1), chosen}};
}

// Adds the assumptions, mostly true ones, an answer without steps now and then, and joins some
// answers into one.
static Case with_every_kind_of_answer(Arena *arena, Case item, Answers answers, Random *random) {
  for (Answer *answer = answers.items; answer < answers.items + answers.count; answer++)
    if (random_below(random, 8))
      answer->assumed.leaf =
          selector_leaf(&item.model.machine.choices, answer->assumed.selector, item.truth.chosen);
  item = case_with_doubtful_answers(arena, item, OUTPUTS, random);
  for (size_t at = 0; at < item.model.answers.count; at++)
    ARRAY_PUSH(arena, &answers, item.model.answers.items[at]);
  if (random_below(random, 10) == 0)
    ARRAY_PUSH(arena, &answers,
               answer_of(random_below(random, 4) ? ANSWER_EXPECT : ANSWER_REJECT, (Test){0}, NULL));
  item.model.answers = (Answers){0};
  for (size_t at = 0; at < answers.count; at++) {
    Answer answer = answers.items[at];
    if (at > 0 && random_below(random, 4) == 0) {
      item.model.answers.count--;
      answer.also = ARENA_COPY(arena, &item.model.answers.items[item.model.answers.count], 1);
    }
    ARRAY_PUSH(arena, &item.model.answers, answer);
  }
  return item;
}

Case case_tied(Arena *arena, Random *random) {
  Indices degrees = {0};
  for (uint32_t size = 1, most = 16U << random_below(random, 5); size <= most;) {
    ARRAY_PUSH(arena, &degrees, 1 + random_below(random, MOST_DEGREE));
    size *= degrees.items[degrees.count - 1];
  }
  Draft draft;
  draft_open(&draft, arena, random, &degrees);
  Machine *machine = &draft.machine;
  machine->choices.first_doubt = random_below(random, machine->choices.count);
  machine->never = random_below(random, 2) ? NONE : NEVER;
  machine->setting_count = 1 + random_below(random, 3);
  machine->input_count = 1 + random_below(random, 3);
  uint32_t locations = 1 + random_below(random, 5) + (machine->never != NONE);
  machine->state_count = machine->setting_count * locations;
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++) {
    uint32_t state = pair / machine->input_count;
    add_random_pair(&draft, state / locations, false,
                    machine->never != NONE && state % locations == locations - 1);
  }
  for (uint32_t setting = 0; setting < machine->setting_count; setting++)
    add_random_pair(&draft, setting, true, false);
  uint32_t *consults = ARENA_NEW(arena, uint32_t, draft.selectors.count);
  for (size_t pair = 0; pair < draft.selectors.count; pair++)
    consults[pair] = 1U << random_below(random, 16);
  machine->consults = machine->setting_count > 1 ? consults : NULL;
  Answers assumptions = random_assumptions(&draft);
  return with_every_kind_of_answer(arena, case_with_truth(arena, draft_close(&draft), random),
                                   assumptions, random);
}

static void draft_tied(Draft *draft, Arena *arena, Random *random, const Machine *flat,
                       const uint32_t *leaders, uint32_t first_doubt) {
  Indices degrees = {0};
  for (uint32_t pair = 0; pair < flat->pair_count; pair++)
    ARRAY_PUSH(arena, &degrees, leaders[pair] == pair ? machine_degree(flat, pair) : 1);
  draft_open(draft, arena, random, &degrees);
  draft->machine.state_count = flat->state_count;
  draft->machine.input_count = flat->input_count;
  draft->machine.choices.first_doubt = first_doubt;
  for (uint32_t pair = 0; pair < flat->pair_count; pair++) {
    draft_pair(draft, selectors_by_rank(&draft->builder, leaders[pair]));
    for (uint32_t at = flat->first[pair]; at < flat->first[pair + 1]; at++)
      draft_transition(draft, flat->transitions[at].output, flat->transitions[at].target);
  }
}

Machine machine_tied(Arena *arena, const Machine *flat, const uint32_t *leaders,
                     uint32_t first_doubt) {
  Draft draft;
  draft_tied(&draft, arena, NULL, flat, leaders, first_doubt);
  return draft_close(&draft);
}

Case case_tied_twins(Arena *arena, Random *random) {
  Machine flat = case_twins(arena, random).model.machine;
  uint32_t *leaders = ARENA_NEW(arena, uint32_t, flat.pair_count);
  for (uint32_t pair = 0; pair < flat.pair_count; pair++) {
    uint32_t other = random_below(random, pair + 1);
    bool joins = other < pair && machine_degree(&flat, other) == machine_degree(&flat, pair) &&
                 random_below(random, 3) == 0;
    leaders[pair] = joins ? leaders[other] : pair;
  }
  Draft draft;
  uint32_t doubts = random_below(random, 3) ? 0 : random_below(random, flat.pair_count);
  draft_tied(&draft, arena, random, &flat, leaders, flat.pair_count - doubts);
  Answers assumptions = random_assumptions(&draft);
  return with_every_kind_of_answer(arena, case_with_truth(arena, draft_close(&draft), random),
                                   assumptions, random);
}

enum { COUNTS = 6, LIMITS = 4, LEAST_LIMIT = 2 };

typedef struct {
  uint32_t output, target;
  enum { COUNTER_KEPT, COUNTER_RAISED, COUNTER_CLEARED } effect;
} Line;

static Line random_line(Random *random, uint32_t target) {
  uint32_t effect = random_below(random, 4);
  return (Line){random_below(random, 5), target, effect > COUNTER_CLEARED ? COUNTER_KEPT : effect};
}

static void add_line(Draft *draft, Line line, uint32_t count) {
  count += line.effect == COUNTER_RAISED && count + 1 < COUNTS;
  draft_transition(draft, line.output,
                   line.target * COUNTS + (line.effect == COUNTER_CLEARED ? 0 : count));
}

// The last choice is the limit.
static void add_guarded_pair(Draft *draft, uint32_t choice, const Line *lines, uint32_t count) {
  bool is_limit = choice + 1 == draft->machine.choices.count;
  if (is_limit && (count < LEAST_LIMIT || count + 1 == COUNTS)) {
    draft_pair(draft, selectors_finish(&draft->builder, EXIT_LEAF, choice));
    add_line(draft, lines[count < LEAST_LIMIT], count);
    return;
  }
  uint32_t exits[LIMITS];
  for (uint32_t rank = 0; rank < LIMITS; rank++)
    exits[rank] = EXIT_LEAF + (is_limit ? count < LEAST_LIMIT + rank : rank);
  draft_pair(draft, selectors_finish(&draft->builder,
                                     selectors_fork(&draft->builder, choice, exits), choice));
  add_line(draft, lines[0], count);
  add_line(draft, lines[1], count);
}

Case case_counter(Arena *arena, uint32_t locations, uint32_t inputs, uint32_t doubts,
                  Random *random) {
  Indices degrees = {0};
  for (uint32_t choice = 0; choice <= doubts; choice++)
    ARRAY_PUSH(arena, &degrees, choice < doubts ? 2 : LIMITS);
  Draft draft;
  draft_open(&draft, arena, random, &degrees);
  draft.machine.state_count = locations * COUNTS;
  draft.machine.input_count = inputs;
  uint32_t *asked = ARENA_NEW(arena, uint32_t, inputs);
  Line *lines = ARENA_NEW(arena, Line, 2 * (size_t)inputs);
  for (uint32_t location = 0; location < locations; location++) {
    for (uint32_t input = 0; input < inputs; input++)
      asked[input] = random_below(random, 4) ? random_below(random, doubts) : doubts;
    for (uint32_t at = 0; at < 2 * inputs; at++)
      lines[at] = random_line(random, at < 2 ? (location + 1) % locations
                                             : random_below(random, locations));
    for (uint32_t at = 0; at < COUNTS * inputs; at++)
      add_guarded_pair(&draft, asked[at % inputs], lines + 2 * (size_t)(at % inputs), at / inputs);
  }
  draft_pair(&draft, selectors_finish(&draft.builder, EXIT_LEAF, 0));
  draft_transition(&draft, 0, 0);
  return case_with_truth(arena, draft_close(&draft), random);
}
