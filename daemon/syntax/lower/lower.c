// Visits every location that some choice of transitions reaches. A doubt may be read anew at each
// step, so no candidate need reach them all.

#include "syntax/lower/lowerer.h"
#include "syntax/print.h"

typedef ARRAY(LoweredStep) LoweredSteps;

static void list_picks(Lowerer *lowerer, ChoiceTable *choices) {
  const Specification *spec = lowerer->spec;
  choices->first_doubt = (uint32_t)spec->cases.count;
  choices->count = choices->first_doubt + (uint32_t)spec->doubts.count;
  uint32_t *first = ARENA_NEW(lowerer->arena, uint32_t, (size_t)choices->count + 1);
  for (uint32_t choice = 0; choice < choices->first_doubt; choice++)
    first[choice + 1] = spec->cases.items[choice].end;
  for (uint32_t choice = choices->first_doubt; choice < choices->count; choice++)
    first[choice + 1] =
        first[choice] +
        spec->words.items[spec->doubts.items[choice - choices->first_doubt]].domain.count;
  choices->pick_count = first[choices->count];
  uint32_t *choice_of = ARENA_NEW(lowerer->arena, uint32_t, choices->pick_count);
  for (uint32_t choice = 0; choice < choices->count; choice++)
    for (uint32_t pick = first[choice]; pick < first[choice + 1]; pick++)
      choice_of[pick] = choice;
  choices->first_pick = first;
  choices->choice_of = choice_of;
}

// Returns how many settings there are.
static uint32_t name_options(Lowerer *lowerer, Vocabulary *names) {
  const Specification *spec = lowerer->spec;
  uint32_t stride = 1;
  for (size_t at = 0; at < spec->options.count; at++) {
    const Domain *domain = &spec->words.items[spec->options.items[at]].domain;
    OptionNames option = {spec->word_names.texts.items[spec->options.items[at]], domain->type,
                          .stride = stride};
    for (uint32_t rank = 0; rank < domain->count; rank++) {
      lowerer->text.bytes.count = 0;
      spec_add_value(&lowerer->text, spec, domain->type, domain_value(domain, rank));
      names_add(lowerer->arena, &option.values, buffer_text(&lowerer->text));
    }
    ARRAY_PUSH(lowerer->arena, &names->options, option);
    stride *= domain->count;
  }
  return stride;
}

static void name_inputs(Lowerer *lowerer) {
  const Specification *spec = lowerer->spec;
  uint32_t *input_of = ARENA_NEW(lowerer->arena, uint32_t, names_count(&spec->instances));
  for (uint32_t input = 0; input < names_count(&spec->names.inputs); input++)
    for (uint32_t rank = 0; rank < spec->signatures[input].instance_count; rank++)
      input_of[spec->signatures[input].first_instance + rank] = input;
  lowerer->lowered->named.names.inputs = spec->instances;
  lowerer->lowered->map.input_of = input_of;
}

// The outputs that are given as they are written come first, in the order of writing.
static void name_plain_outputs(Lowerer *lowerer, NamedModel *named) {
  const Specification *spec = lowerer->spec;
  uint32_t *numbers = indices_unset(&lowerer->scratch, names_count(&spec->names.outputs));
  numbers[spec->names.silent] = PENDING_SILENT;
  size_t next = 0;
  for (uint32_t output = 0; output < spec->names.own_output_count; output++) {
    bool is_plain = next < spec->any_outputs.count && spec->any_outputs.items[next] == output;
    next += is_plain;
    if (!spec->observes_state && (is_plain || output == spec->names.silent))
      numbers[output] =
          names_add(lowerer->arena, &named->names.outputs, spec->names.outputs.texts.items[output]);
  }
  lowerer->plain_outputs = numbers;
  named->model.machine.never =
      spec->has_never ? names_add(lowerer->arena, &named->names.outputs, text_of(NEVER_NAME))
                      : NONE;
}

// The variable or parameter that has taken the most values, with how many, unless the options weigh
// more.
static uint32_t heaviest_word(Lowerer *lowerer, size_t *most) {
  const Specification *spec = lowerer->spec;
  uint32_t word = spec->options.count ? spec->options.items[spec->options.count - 1] : NONE;
  *most = spec->options.count ? lowerer->lowered->named.model.machine.setting_count : 0;
  for (size_t variable = 0; variable < spec->variables.count; variable++) {
    Arena scratch = {0};
    KeyMap seen = {.arena = &scratch};
    for (size_t at = variable; at < lowerer->values.count; at += spec->variables.count)
      key_map_add(&seen, (uint64_t)lowerer->values.items[at], 0);
    word = seen.count > *most ? spec->variables.items[variable] : word;
    *most = seen.count > *most ? seen.count : *most;
    arena_release(&scratch);
  }
  for (uint32_t at = 0; at < spec->words.count; at++) {
    if (spec->words.items[at].kind == WORD_PARAMETER &&
        spec->words.items[at].domain.count > *most) {
      word = at;
      *most = spec->words.items[at].domain.count;
    }
  }
  return word;
}

static bool refuse_size(Lowerer *lowerer) {
  const Specification *spec = lowerer->spec;
  size_t count = 0;
  uint32_t word = heaviest_word(lowerer, &count);
  Span span = spec->tree->lines.items[lowerer->line].span;
  const char *advice = "Use fewer alternatives, members of groups or values of parameters.";
  if (word != NONE && count > 1) {
    span = spec->tree->tokens.items[spec->words.items[word].token].span;
    advice = spec->words.items[word].kind == WORD_OPTION
                 ? arena_format(lowerer->arena, "The options have %zu settings. Use fewer.", count)
                 : arena_format(lowerer->arena,
                                "`%s` has the most values, with %zu so far. Narrow its range, or "
                                "use fewer alternatives.",
                                shown_number(lowerer->arena, &spec->word_names, word), count);
  }
  diagnostics_add(lowerer->arena, lowerer->diagnostics, CODE_LIMIT, span,
                  "With all its values written out, the model passes the limit of %d states or %d "
                  "transitions. %s",
                  LOCATIONS_MOST, MACHINE_MOST_TRANSITIONS, advice);
  return false;
}

static bool check_progress(Lowerer *lowerer) {
  const Line *line = &lowerer->spec->tree->lines.items[lowerer->line];
  if (!evaluator_holds(&lowerer->evaluator))
    evaluation_refuse(lowerer->arena, lowerer->diagnostics, line);
  else if (lowerer->has_long_output)
    diagnostics_add(lowerer->arena, lowerer->diagnostics, CODE_LIMIT, line->span,
                    "With its state and values, an output here passes the limit of %d bytes.",
                    NAME_MOST_BYTES);
  return evaluator_holds(&lowerer->evaluator) && !lowerer->has_long_output;
}

// Adds the step of each setting, and counts its moves. Most steps consult no option.
static bool add_steps(Lowerer *lowerer, LoweredSteps *steps, uint32_t instance, uint64_t *total) {
  const NamedModel *named = &lowerer->lowered->named;
  const Machine *machine = &named->model.machine;
  LoweredStep step = {0};
  Setting worked = {0};
  for (lowerer->setting = 0; lowerer->setting < machine->setting_count; lowerer->setting++) {
    if (lowerer->setting == 0 || !setting_covers(&named->names, worked, lowerer->setting)) {
      step = lower_step(lowerer, instance);
      worked = (Setting){lowerer->setting, step.consults};
    }
    ARRAY_PUSH(&lowerer->scratch, steps, step);
    *total += step.end - step.first;
    if (!check_progress(lowerer))
      return false;
    uint64_t locations = lowerer->state_of.count;
    if (*total > MACHINE_MOST_TRANSITIONS ||
        locations * machine->input_count * machine->setting_count > MACHINE_MOST_TRANSITIONS ||
        (lowerer->spec->variables.count && locations > LOCATIONS_MOST))
      return refuse_size(lowerer);
  }
  return true;
}

// The start comes first, then each location with each input. Each has a step for every setting.
static bool explore(Lowerer *lowerer, LoweredSteps *steps) {
  const Specification *spec = lowerer->spec;
  Machine *machine = &lowerer->lowered->named.model.machine;
  for (uint32_t state = 0; spec->variables.count == 0 && state < spec->state_count; state++)
    lower_location(lowerer, state, NULL);
  ARRAY_RESERVE(&lowerer->scratch, steps, spec->cases.count);
  ARRAY_RESERVE(&lowerer->scratch, &lowerer->moves, spec->alternatives.count);
  uint64_t total = 0;
  lowerer->location = NONE;
  bool going = add_steps(lowerer, steps, NONE, &total);
  for (lowerer->location = 0; going && lowerer->location < lowerer->state_of.count;
       lowerer->location++)
    for (uint32_t instance = 0; going && instance < machine->input_count; instance++)
      going = add_steps(lowerer, steps, instance, &total);
  machine->transition_count = (uint32_t)total;
  return going;
}

static void name_location(Lowerer *lowerer, uint32_t location) {
  const Specification *spec = lowerer->spec;
  Buffer *name = &lowerer->text;
  uint32_t state = lowerer->state_of.items[location];
  name->bytes.count = 0;
  buffer_add(name, state == NONE ? text_of(NEVER_NAME) : spec->names.states.texts.items[state]);
  for (size_t at = 0; state != NONE && at < spec->variables.count; at++) {
    uint32_t word = spec->variables.items[at];
    buffer_format(name, "%c%s=", at ? ',' : '(', names_get(&spec->word_names, word));
    spec_add_value(name, spec, spec->words.items[word].domain.type,
                   lowerer->values.items[location * spec->variables.count + at]);
    buffer_add_string(name, at + 1 == spec->variables.count ? ")" : "");
  }
  while (names_add(lowerer->arena, &lowerer->lowered->named.names.states, buffer_text(name)) <
         location)
    buffer_add_byte(name, '\'');
  lowerer->evaluator.work += name->bytes.count;
}

static bool close_names(Lowerer *lowerer, Vocabulary *names) {
  if (!lowerer->spec->has_rules)
    names->states = lowerer->spec->names.states;
  for (uint32_t location = names_count(&names->states); location < lowerer->state_of.count;
       location++) {
    name_location(lowerer, location);
    if (!evaluator_holds(&lowerer->evaluator))
      return check_progress(lowerer);
  }
  names->own_output_count = names_count(&names->outputs);
  names->silent = names_add(lowerer->arena, &names->outputs, text_of(SILENT_NAME));
  return true;
}

typedef struct {
  uint32_t *first, *consults, *alternative_of;
  Selector *selectors;
  Transition *transitions;
} Tables;

static void place_step(Lowerer *lowerer, Tables *tables, uint32_t pair, uint32_t setting,
                       const LoweredStep *step) {
  Lowered *lowered = lowerer->lowered;
  uint32_t number = tables->first[pair];
  for (uint32_t at = step->first; at < step->end; at++, number++) {
    LoweredMove move = lowerer->moves.items[at];
    tables->transitions[number] = (Transition){
        pair, move.output == PENDING_SILENT ? lowered->named.names.silent : move.output,
        setting * lowered->map.location_count + move.location};
    tables->alternative_of[number] = move.alternative;
    if (move.overflow != NONE) {
      lowerer->overflows.items[move.overflow].transition = number;
      ARRAY_PUSH(lowerer->arena, &lowered->map.overflows, lowerer->overflows.items[move.overflow]);
    }
  }
  tables->first[pair + 1] = number;
  tables->selectors[pair] = step->selector;
  if (tables->consults)
    tables->consults[pair] = step->consults;
}

static void assemble(Lowerer *lowerer, const LoweredSteps *steps) {
  Arena *arena = lowerer->arena;
  SourceMap *map = &lowerer->lowered->map;
  Machine *machine = &lowerer->lowered->named.model.machine;
  uint32_t settings = machine->setting_count;
  map->location_count = (uint32_t)lowerer->state_of.count;
  map->state_of = lowerer->state_of.items;
  map->values = lowerer->values.items;
  machine->state_count = map->location_count * settings;
  machine->pair_count = machine_start_pair(machine) + settings;
  Tables tables = {ARENA_NEW(arena, uint32_t, (size_t)machine->pair_count + 1),
                   settings > 1 ? ARENA_NEW(arena, uint32_t, machine->pair_count) : NULL,
                   ARENA_NEW(arena, uint32_t, machine->transition_count),
                   ARENA_NEW(arena, Selector, machine->pair_count),
                   ARENA_NEW(arena, Transition, machine->transition_count)};
  uint32_t pair = 0;
  for (uint32_t setting = 0; setting < settings; setting++)
    for (size_t at = settings + setting; at < steps->count; at += settings)
      place_step(lowerer, &tables, pair++, setting, &steps->items[at]);
  for (uint32_t setting = 0; setting < settings; setting++)
    place_step(lowerer, &tables, pair++, setting, &steps->items[setting]);
  machine->first = tables.first;
  machine->consults = tables.consults;
  machine->selectors = tables.selectors;
  machine->transitions = tables.transitions;
  map->alternative_of = tables.alternative_of;
}

static bool lower(Lowerer *lowerer, uint32_t skipped_line) {
  NamedModel *named = &lowerer->lowered->named;
  Machine *machine = &named->model.machine;
  named->names.has_rules = lowerer->spec->has_rules;
  named->names.has_never = lowerer->spec->has_never;
  machine->input_count = names_count(&lowerer->spec->instances);
  machine->setting_count = name_options(lowerer, &named->names);
  list_picks(lowerer, &machine->choices);
  name_inputs(lowerer);
  name_plain_outputs(lowerer, named);
  lower_case_conditions(lowerer);
  LoweredSteps steps = {0};
  if (!check_progress(lowerer) || !explore(lowerer, &steps) || !close_names(lowerer, &named->names))
    return false;
  assemble(lowerer, &steps);
  lower_answers(lowerer, skipped_line);
  return check_progress(lowerer);
}

bool specification_lower(Arena *arena, const Specification *spec, uint32_t skipped_line,
                         Diagnostics *diagnostics, Lowered *lowered) {
  *lowered = (Lowered){0};
  Lowerer lowerer = {
      .arena = arena, .spec = spec, .diagnostics = diagnostics, .lowered = lowered, .sink = NONE};
  lowerer.evaluator = evaluator_open(&lowerer.scratch, spec);
  lowerer.selectors =
      (SelectorBuilder){.arena = arena, .choices = &lowered->named.model.machine.choices};
  ARRAY_RESERVE(arena, &lowerer.selectors.forks, spec->cases.count);
  lowerer.assigned = ARENA_NEW(&lowerer.scratch, int64_t, spec->variables.count);
  lowerer.text.arena = &lowerer.scratch;
  bool sound = lower(&lowerer, skipped_line);
  selectors_close(&lowerer.selectors);
  arena_release(&lowerer.scratch);
  return sound;
}
