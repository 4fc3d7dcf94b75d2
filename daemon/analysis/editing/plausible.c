#include "analysis/editing/plausible.h"

#include "engine/engine.h"
#include "syntax/evaluate.h"

enum { FORECAST_BUDGET = 1, MOST_SETTINGS_TRIED = 16 };

typedef struct {
  Arena *arena;
  const Source *source;
  const Line *line;
  NamedModel named;
  Indices inputs, outputs;
  ARRAY(Test) tests; // The steps, in each setting that makes a difference.
} Forecaster;

// False if it is unknown. An output that no candidate gives still gets a number.
static bool read_name(Forecaster *forecaster, uint32_t token) {
  Arena *arena = forecaster->arena;
  const Source *source = forecaster->source;
  Vocabulary *names = &forecaster->named.names;
  Text name = tree_name(arena, &source->tree, token);
  bool is_input = source->tree.tokens.items[token].role == ROLE_INPUT;
  uint32_t number = names_find(is_input ? &names->inputs : &names->outputs, name);
  if (number == NONE && (is_input || source->spec.meanings[token] == NONE))
    return false;
  if (number == NONE)
    number = names_count(&names->outputs);
  Indices *list = is_input ? &forecaster->inputs : &forecaster->outputs;
  ARRAY_PUSH(arena, list, number);
  return true;
}

// The steps before this token. False if one of them cannot be read.
static bool read_steps(Forecaster *forecaster, uint32_t end) {
  for (uint32_t at = forecaster->line->first + 1; at < end; at++) {
    const Token *token = &forecaster->source->tree.tokens.items[at];
    bool in_step = token->role == ROLE_INPUT || token->role == ROLE_OUTPUT;
    if (token->kind == TOKEN_INVALID || (token->kind == TOKEN_NAME && token->role == ROLE_NONE))
      return false;
    if (in_step && token->kind == TOKEN_ANY)
      ARRAY_PUSH(forecaster->arena, &forecaster->outputs, ANY_OUTPUT);
    else if (in_step && !read_name(forecaster, at))
      return false;
  }
  return forecaster->inputs.count == forecaster->outputs.count + 1;
}

static bool is_sound(const Source *source, const Clause *guard) {
  const Term *terms = source->tree.terms.items;
  for (uint32_t at = terms[guard->root].first; at <= guard->root; at++)
    if (terms[at].kind == TERM_WORD && source->spec.meanings[terms[at].token] == NONE)
      return false;
  for (size_t at = 0; at < source->diagnostics.count; at++) {
    Span span = source->diagnostics.items[at].span;
    if (span.start >= guard->span.start && span.end <= guard->span.end)
      return false;
  }
  return true;
}

static bool admits(Evaluator *evaluator, const Vocabulary *names, const Clause *guard,
                   uint32_t setting) {
  const Specification *spec = evaluator->spec;
  for (size_t at = 0; at < spec->options.count; at++) {
    uint32_t word = spec->options.items[at];
    uint32_t rank = option_rank(&names->options.items[at], setting);
    evaluator_fix(evaluator, word, domain_value(&spec->words.items[word].domain, rank));
  }
  return evaluate(evaluator, guard->root).low;
}

static bool is_listed(const Forecaster *forecaster, uint32_t setting) {
  for (size_t at = 0; at < forecaster->tests.count; at++)
    if (setting_covers(&forecaster->named.names, forecaster->tests.items[at].setting, setting))
      return true;
  return false;
}

// False if some were left out.
static bool list_tests(Forecaster *forecaster, const Clause *guard) {
  const Machine *machine = &forecaster->named.model.machine;
  Evaluator evaluator =
      guard ? evaluator_open(forecaster->arena, &forecaster->source->spec) : (Evaluator){0};
  for (uint32_t setting = 0; setting < machine->setting_count; setting++) {
    if (is_listed(forecaster, setting) ||
        (guard && !admits(&evaluator, &forecaster->named.names, guard, setting)))
      continue;
    if (forecaster->tests.count == MOST_SETTINGS_TRIED || !evaluator_holds(&evaluator))
      return false;
    Test test = {forecaster->inputs.items, forecaster->inputs.count, {.number = setting}};
    ARRAY_PUSH(forecaster->arena, &forecaster->tests, test_with_options_named(machine, test));
  }
  return evaluator_holds(&evaluator);
}

bool plausible_names_at(Arena *arena, const Source *source, const CursorSlot *slot, Watch *watch,
                        PlausibleNames *plausible) {
  Forecaster forecaster = {
      .arena = arena, .source = source, .line = &source->tree.lines.items[slot->line]};
  const Clause *guard = tree_guard(&source->tree, forecaster.line);
  if ((guard && !is_sound(source, guard)) ||
      !source_salvage(arena, source, slot->line, &forecaster.named) ||
      !read_steps(&forecaster, slot->previous))
    return false;
  *plausible = (PlausibleNames){.exact = list_tests(&forecaster, guard)};
  const Names *names = &forecaster.named.names.outputs;
  const Engine *engine =
      engine_open(arena, &forecaster.named.model, (Effort){FORECAST_BUDGET, watch});
  uint32_t *settings = ARENA_NEW(arena, uint32_t, names_count(names));
  Indices found = {0};
  for (size_t test = 0; test < forecaster.tests.count; test++) {
    Forecast forecast =
        engine_forecast(arena, engine, forecaster.tests.items[test], forecaster.outputs.items);
    plausible->exact = plausible->exact && forecast.exact;
    for (size_t at = 0; at < forecast.outputs.count; at++)
      if (settings[forecast.outputs.items[at]]++ == 0)
        ARRAY_PUSH(arena, &found, forecast.outputs.items[at]);
  }
  for (size_t at = 0; at < found.count; at++)
    ARRAY_PUSH(arena, &plausible->outputs,
               (PlausibleName){names->texts.items[found.items[at]],
                               settings[found.items[at]] == forecaster.tests.count});
  return true;
}
