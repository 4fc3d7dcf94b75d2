#include "analysis/editing/completion.h"

#include "analysis/editing/keywords.h"
#include "analysis/editing/slot.h"
#include "engine/engine.h"
#include "syntax/characters.h"
#include "syntax/print.h"

enum { MOST_OFFERS = 100, FORECAST_BUDGET = 1 };

typedef struct {
  Arena *arena;
  const Source *source;
  const Tree *tree;
  Slot slot;
  LineKind line_kind;
  SymbolKind kind;
  bool quoted;         // The word opens with a quote.
  Text typed;          // The word up to the cursor, without that quote.
  const char *padding; // Keeps a name apart from the punctuation just typed.
  Completion result;
} Completer;

static void offer_word(Completer *completer, OfferKind kind, const char *word, const char *detail) {
  if (!completer->quoted)
    ARRAY_PUSH(completer->arena, &completer->result.offers,
               (Offer){kind, word, detail,
                       arena_format(completer->arena, "%s%s", completer->padding, word), word});
}

// Whether the name holds the typed bytes in order, as editors match.
static bool matches(Text name, Text typed) {
  size_t found = 0;
  for (size_t at = 0; at < name.length && found < typed.length; at++)
    found += character_lower(name.bytes[at]) == character_lower(typed.bytes[found]);
  return found == typed.length;
}

static void offer_name(Completer *completer, Text name, const char *detail) {
  static const OfferKind KINDS[] = {
      [SYMBOL_STATE] = OFFER_STATE, [SYMBOL_INPUT] = OFFER_INPUT, [SYMBOL_OUTPUT] = OFFER_OUTPUT};
  Arena *arena = completer->arena;
  if (completer->result.partial &&
      (completer->result.offers.count >= MOST_OFFERS || !matches(name, completer->typed)))
    return;
  Buffer spelling = {.arena = arena};
  print_name(&spelling, name);
  const char *spelled = buffer_text(&spelling).bytes;
  bool bare = spelled[0] != '"';
  const char *filter = spelled + (!bare && !completer->quoted);
  if (bare && completer->quoted)
    filter = arena_format(arena, "\"%s\"", spelled);
  ARRAY_PUSH(arena, &completer->result.offers,
             (Offer){KINDS[completer->kind], shown_name(arena, name), detail,
                     arena_format(arena, "%s%s", completer->padding, spelled), filter});
}

// Whether the token is a name of the kind that is wanted, other than the word being typed.
static bool is_peer(const Completer *completer, uint32_t token) {
  const Token *found = &completer->tree->tokens.items[token];
  return token != completer->slot.word && found->kind == TOKEN_NAME &&
         symbol_kind(found->role) == completer->kind;
}

// The names that are used and not yet declared.
static void offer_undeclared(Completer *completer) {
  const Tree *tree = completer->tree;
  Arena *arena = completer->arena;
  Names used = {0};
  Names declared = {0};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    for (uint32_t token = line->first; token < line->end; token++)
      if (is_peer(completer, token))
        names_add(arena, line_kind_declares(line->kind) ? &declared : &used,
                  tree_name(arena, tree, token));
  }
  completer->result.partial = used.texts.count > MOST_OFFERS;
  for (size_t at = 0; at < used.texts.count; at++)
    if (names_find(&declared, used.texts.items[at]) == NONE)
      offer_name(completer, used.texts.items[at], "not yet declared");
}

// For each name, whether to offer it. The word being typed must not propose itself, and a list of
// a transition needs no name twice.
static bool *find_wanted(const Completer *completer) {
  const Source *source = completer->source;
  const Vocabulary *names = &source->named.names;
  uint32_t count = names_count(symbol_names(source, completer->kind));
  bool *wanted = ARENA_NEW(completer->arena, bool, count);
  for (uint32_t token = 0; token < completer->tree->tokens.count; token++)
    if (source->spec.meanings[token] != NONE && is_peer(completer, token))
      wanted[source->spec.meanings[token]] = true;
  for (uint32_t at = names->own_output_count; completer->kind == SYMBOL_OUTPUT && at < count; at++)
    wanted[at] = false;
  if (completer->kind == SYMBOL_OUTPUT)
    wanted[names->silent] = true;
  if (!line_kind_spells_transitions(completer->line_kind))
    return wanted;
  const Line *line = &completer->tree->lines.items[completer->slot.line];
  for (uint32_t token = line->first; token < line->end; token++)
    if (source->spec.meanings[token] != NONE && is_peer(completer, token) &&
        completer->tree->tokens.items[token].role == completer->slot.role)
      wanted[source->spec.meanings[token]] = false;
  return wanted;
}

static void offer_known(Completer *completer) {
  const Names *names = symbol_names(completer->source, completer->kind);
  const bool *wanted = find_wanted(completer);
  completer->result.partial = names_count(names) > MOST_OFFERS;
  for (uint32_t at = 0; at < names_count(names); at++) {
    bool silent = completer->kind == SYMBOL_OUTPUT && at == completer->source->named.names.silent;
    if (wanted[at])
      offer_name(completer, names->texts.items[at],
                 silent ? "no output" : symbol_noun(completer->kind));
  }
}

// The steps up to the slot. False if one of them cannot be read.
static bool read_steps(const Completer *completer, Indices *inputs, Indices *outputs) {
  const Line *line = &completer->tree->lines.items[completer->slot.line];
  for (uint32_t at = line->first + 1; at < completer->slot.previous; at++) {
    const Token *token = &completer->tree->tokens.items[at];
    uint32_t meaning = completer->source->spec.meanings[at];
    if (token->kind == TOKEN_INVALID || (token->kind == TOKEN_NAME && meaning == NONE))
      return false;
    if (token->role == ROLE_INPUT)
      ARRAY_PUSH(completer->arena, inputs, meaning);
    else if (token->role == ROLE_OUTPUT)
      ARRAY_PUSH(completer->arena, outputs, meaning);
  }
  return inputs->count == outputs->count + 1;
}

// False if errors leave the steps or the transitions in doubt.
static bool offer_plausible(Completer *completer, Watch *watch) {
  Arena *arena = completer->arena;
  Indices inputs = {0};
  Indices outputs = {0};
  NamedModel named;
  if (!read_steps(completer, &inputs, &outputs) ||
      !source_salvage(arena, completer->source, completer->slot.line, &named))
    return false;
  const Engine *engine = engine_open(arena, &named.model, (Effort){FORECAST_BUDGET, watch});
  Forecast forecast = engine_forecast(
      arena, engine, (Test){.inputs = inputs.items, .length = inputs.count}, outputs.items);
  completer->result.partial = forecast.outputs.count > MOST_OFFERS;
  for (size_t at = 0; at < forecast.outputs.count; at++)
    offer_name(completer,
               completer->source->named.names.outputs.texts.items[forecast.outputs.items[at]],
               forecast.exact ? "plausible" : "may be plausible");
  return true;
}

static void offer_names(Completer *completer, Watch *watch) {
  Role role = completer->slot.role;
  bool judges = role == ROLE_OUTPUT && line_kind_answers(completer->line_kind);
  if (line_kind_declares(completer->line_kind)) {
    offer_undeclared(completer);
    return;
  }
  if (!judges || !offer_plausible(completer, watch))
    offer_known(completer);
  if (judges)
    offer_word(completer, OFFER_ANY, "?", "leave this step unjudged");
  else if (role == ROLE_TARGET || role == ROLE_OUTPUT)
    offer_word(completer, OFFER_ANY, "?", role == ROLE_TARGET ? "any state" : "any output");
}

static bool has_other_line(const Completer *completer, LineKind kind) {
  for (size_t at = 0; at < completer->tree->lines.count; at++)
    if (completer->tree->lines.items[at].kind == kind && at != completer->slot.line)
      return true;
  return false;
}

static void offer_starts(Completer *completer) {
  const Slot *slot = &completer->slot;
  const Line *line = slot->line == NONE ? NULL : &completer->tree->lines.items[slot->line];
  bool alone = !line || line->kind == LINE_COMMENT || line->span.end <= slot->span.end;
  if (alone || !keyword_of(line->kind).words)
    offer_known(completer);
  for (LineKind kind = 0; kind < LINE_UNKNOWN && completer->line_kind != LINE_TRANSITION; kind++) {
    Keyword keyword = keyword_of(kind);
    bool once = kind == LINE_INITIAL || kind == LINE_OTHERWISE;
    if (keyword.words && !(once && has_other_line(completer, kind)))
      offer_word(completer, OFFER_KEYWORD, keyword.words, keyword.meaning);
  }
  if (alone && !completer->quoted)
    ARRAY_PUSH(completer->arena, &completer->result.offers,
               (Offer){OFFER_SNIPPET, "transition", "source -> target : input / output",
                       "${1:source} -> ${2:target} : ${3:input} / ${4:output}", "transition"});
}

static bool needs_space(const Completer *completer) {
  const Slot *slot = &completer->slot;
  if (slot->previous == NONE || slot->word != NONE)
    return false;
  const Token *previous = &completer->tree->tokens.items[slot->previous];
  if (previous->span.end != slot->span.start)
    return false;
  // `a/0` is written tight, and `a / 0` is not.
  return previous->kind != TOKEN_SLASH ||
         (previous->span.start > 0 && completer->tree->text.bytes[previous->span.start - 1] == ' ');
}

Completion completion_at(Arena *arena, const Source *source, const Cursor *cursor, Watch *watch) {
  const Tree *tree = &source->tree;
  Slot slot = slot_at(source, cursor);
  Completer completer = {
      .arena = arena,
      .source = source,
      .tree = tree,
      .slot = slot,
      .line_kind = slot.line == NONE ? LINE_UNKNOWN : tree->lines.items[slot.line].kind,
      .kind = symbol_kind(slot.role),
      .quoted = cursor->offset > slot.span.start && tree->text.bytes[slot.span.start] == '"',
      .result.span = slot.span};
  completer.typed = text_slice(tree->text, slot.span.start + completer.quoted, cursor->offset);
  completer.padding = needs_space(&completer) ? " " : "";
  if (slot.kind == SLOT_START)
    offer_starts(&completer);
  else if (slot.kind == SLOT_NAME)
    offer_names(&completer, watch);
  else if (slot.kind == SLOT_IGNORE)
    offer_word(&completer, OFFER_KEYWORD, "ignore", keyword_of(LINE_OTHERWISE).meaning);
  return completer.result;
}
