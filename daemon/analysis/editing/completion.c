#include "analysis/editing/completion.h"

#include "analysis/editing/keywords.h"
#include "analysis/editing/name_pieces.h"
#include "analysis/editing/operands.h"
#include "analysis/editing/plausible.h"
#include "syntax/characters.h"
#include "syntax/print.h"

enum { MOST_OFFERS = 100 };

typedef struct {
  Arena *arena;
  const Source *source;
  const Tree *tree;
  CursorSlot slot;
  LineKind line_kind;
  SymbolKind kind;
  bool in_step;        // The slot is for an input or output of an answer or a test.
  bool quoted;         // The word opens with a quote.
  Text typed;          // The word up to the cursor, without that quote.
  const char *padding; // Keeps a name apart from the punctuation just typed.
  Completion result;
} Completer;

static void offer_word(Completer *completer, OfferKind kind, const char *word, const char *detail) {
  if (!completer->quoted)
    ARRAY_PUSH(completer->arena, &completer->result.offers,
               (CompletionOffer){kind, word, detail,
                                 arena_format(completer->arena, "%s%s", completer->padding, word),
                                 word});
}

// Whether the name holds the typed bytes in order, as editors match.
static bool matches(Text name, Text typed) {
  size_t found = 0;
  for (size_t at = 0; at < name.length && found < typed.length; at++)
    found += character_lower(name.bytes[at]) == character_lower(typed.bytes[found]);
  return found == typed.length;
}

static const char *spell(const Completer *completer, Text name) {
  if (completer->in_step)
    return spell_step(completer->arena, completer->source, name).bytes;
  Buffer spelling = {.arena = completer->arena};
  (completer->kind == SYMBOL_WORD ? print_word : print_name)(&spelling, name);
  return buffer_text(&spelling).bytes;
}

static void offer_name(Completer *completer, Text name, const char *detail) {
  static const OfferKind KINDS[] = {[SYMBOL_STATE] = OFFER_STATE,
                                    [SYMBOL_INPUT] = OFFER_INPUT,
                                    [SYMBOL_OUTPUT] = OFFER_OUTPUT,
                                    [SYMBOL_WORD] = OFFER_WORD};
  Arena *arena = completer->arena;
  if (completer->result.partial &&
      (completer->result.offers.count >= MOST_OFFERS || !matches(name, completer->typed)))
    return;
  const char *spelled = spell(completer, name);
  bool bare = spelled[0] != '"';
  const char *filter = spelled + (!bare && !completer->quoted);
  if (bare && completer->quoted)
    filter = arena_format(arena, "\"%s\"", spelled);
  Buffer label = {.arena = arena};
  show_text(&label, text_of(spelled));
  ARRAY_PUSH(arena, &completer->result.offers,
             (CompletionOffer){KINDS[completer->kind], buffer_text(&label).bytes, detail,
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
  NamePieces pieces = {0};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    for (uint32_t token = line->first; token < line->end; token++) {
      if (!is_peer(completer, token))
        continue;
      Names *names = role_declares(line, tree->tokens.items[token].role) ? &declared : &used;
      name_pieces_of(arena, completer->source, line, token, &pieces);
      for (size_t index = 0; index < pieces.count; index++)
        if (pieces.items[index].kind == completer->kind)
          names_add(arena, names, pieces.items[index].name);
    }
  }
  completer->result.partial = used.texts.count > MOST_OFFERS;
  for (size_t at = 0; at < used.texts.count; at++)
    if (names_find(&declared, used.texts.items[at]) == NONE)
      offer_name(completer, used.texts.items[at], "not yet declared");
}

// For each name, whether to offer it. The word being typed must not propose itself, and a list of
// a transition needs no name twice, nor does a group.
static bool *find_wanted(const Completer *completer) {
  const Source *source = completer->source;
  const Vocabulary *names = &source->spec.names;
  uint32_t count = names_count(symbol_names(source, completer->kind));
  bool *wanted = ARENA_NEW(completer->arena, bool, count);
  for (uint32_t token = 0; token < completer->tree->tokens.count; token++)
    if (source->spec.meanings[token] != NONE && is_peer(completer, token))
      wanted[source->spec.meanings[token]] = true;
  for (uint32_t at = names->own_output_count; completer->kind == SYMBOL_OUTPUT && at < count; at++)
    wanted[at] = false;
  if (completer->kind == SYMBOL_OUTPUT)
    wanted[names->silent] = true;
  bool grouping = completer->line_kind == LINE_GROUP && completer->slot.kind == SLOT_NAME;
  if (!grouping && !line_kind_spells_transitions(completer->line_kind))
    return wanted;
  const Line *line = &completer->tree->lines.items[completer->slot.line];
  for (uint32_t token = line->first; token < line->end; token++)
    if (source->spec.meanings[token] != NONE && is_peer(completer, token) &&
        (grouping || completer->tree->tokens.items[token].role == completer->slot.role))
      wanted[source->spec.meanings[token]] = false;
  return wanted;
}

static void offer_known(Completer *completer) {
  const Names *names = symbol_names(completer->source, completer->kind);
  const bool *wanted = find_wanted(completer);
  completer->result.partial = names_count(names) > MOST_OFFERS;
  for (uint32_t at = 0; at < names_count(names); at++) {
    bool silent = completer->kind == SYMBOL_OUTPUT && at == completer->source->spec.names.silent;
    if (wanted[at])
      offer_name(completer, names->texts.items[at],
                 silent ? "no output"
                        : symbol_own_noun(completer->source, (Symbol){completer->kind, at}));
  }
}

static void offer_instances(Completer *completer) {
  const Names *instances = &completer->source->spec.instances;
  completer->result.partial = names_count(instances) > MOST_OFFERS;
  for (uint32_t at = 0; at < names_count(instances); at++)
    offer_name(completer, instances->texts.items[at], "input");
}

// False if errors leave the steps or the transitions in doubt.
static bool offer_plausible(Completer *completer, Watch *watch) {
  PlausibleNames plausible;
  if (!plausible_names_at(completer->arena, completer->source, &completer->slot, watch, &plausible))
    return false;
  completer->result.partial = plausible.outputs.count > MOST_OFFERS;
  for (size_t at = 0; at < plausible.outputs.count; at++) {
    const PlausibleName *output = &plausible.outputs.items[at];
    const char *proved = output->everywhere ? "plausible" : "plausible in some settings";
    offer_name(completer, output->name, plausible.exact ? proved : "may be plausible");
  }
  return true;
}

static void offer_signs(Completer *completer) {
  Role role = completer->slot.role;
  if (role == ROLE_SOURCE)
    offer_word(completer, OFFER_ANY, "*", "every state");
  if (role == ROLE_OUTPUT)
    offer_word(completer, OFFER_ANY, "?",
               completer->in_step ? "leave this step unjudged" : "any output");
  if (role != ROLE_TARGET)
    return;
  offer_word(completer, OFFER_ANY, "?", "any state");
  offer_word(completer, OFFER_ANY, "(stay)", "the same state");
  offer_word(completer, OFFER_ANY, NEVER_NAME, "the input cannot happen here");
}

static void offer_names(Completer *completer, Watch *watch) {
  if (line_kind_declares(completer->line_kind)) {
    offer_undeclared(completer);
    return;
  }
  if (completer->in_step && completer->kind == SYMBOL_INPUT)
    offer_instances(completer);
  else if (!completer->in_step || !offer_plausible(completer, watch))
    offer_known(completer);
  offer_signs(completer);
}

static void offer_truths(Completer *completer) {
  offer_word(completer, OFFER_KEYWORD, "yes", "true");
  offer_word(completer, OFFER_KEYWORD, "no", "false");
}

static void offer_operands(Completer *completer) {
  const Specification *spec = &completer->source->spec;
  Operands operands = operands_at(completer->arena, completer->source, &completer->slot);
  completer->kind = SYMBOL_WORD;
  completer->result.partial = operands.words.count > MOST_OFFERS;
  if (operands.truths)
    offer_truths(completer);
  for (size_t at = 0; at < operands.words.count; at++) {
    uint32_t word = operands.words.items[at];
    offer_name(completer, spec->word_names.texts.items[word],
               word_kind_noun(spec->words.items[word].kind));
  }
  if (operands.negation)
    offer_word(completer, OFFER_KEYWORD, "not", "Holds if what follows does not");
  if (completer->line_kind == LINE_TRANSITION &&
      completer->tree->tokens.items[completer->slot.previous].kind == TOKEN_OPEN_SQUARE)
    offer_word(completer, OFFER_KEYWORD, "else", "Holds if no other line's guard does");
}

static bool has_other_line(const Completer *completer, LineKind kind) {
  for (size_t at = 0; at < completer->tree->lines.count; at++)
    if (completer->tree->lines.items[at].kind == kind && at != completer->slot.line)
      return true;
  return false;
}

static void offer_starts(Completer *completer) {
  const CursorSlot *slot = &completer->slot;
  const Line *line = slot->line == NONE ? NULL : &completer->tree->lines.items[slot->line];
  bool alone = !line || line->kind == LINE_COMMENT || line->span.end <= slot->span.end;
  if (alone || !keyword_of(line->kind).words) {
    offer_known(completer);
    if (completer->result.offers.count)
      offer_signs(completer);
  }
  for (LineKind kind = 0; kind < LINE_UNKNOWN && completer->line_kind != LINE_TRANSITION; kind++) {
    Keyword keyword = keyword_of(kind);
    bool once = kind == LINE_INITIAL || kind == LINE_OTHERWISE || kind == LINE_OBSERVE;
    if (keyword.words && !(once && has_other_line(completer, kind)))
      offer_word(completer, OFFER_KEYWORD, keyword.words, keyword.meaning);
  }
  if (alone && !completer->quoted)
    ARRAY_PUSH(completer->arena, &completer->result.offers,
               (CompletionOffer){OFFER_SNIPPET, "transition", "source -> target : input / output",
                                 "${1:source} -> ${2:target} : ${3:input} / ${4:output}",
                                 "transition"});
}

static bool needs_space(const Completer *completer) {
  const CursorSlot *slot = &completer->slot;
  if (slot->previous == NONE || slot->word != NONE)
    return false;
  const Token *previous = &completer->tree->tokens.items[slot->previous];
  if (previous->span.end != slot->span.start || previous->kind == TOKEN_OPEN_ROUND ||
      previous->kind == TOKEN_OPEN_SQUARE)
    return false;
  // `a/0` is written tight, and `a / 0` is not.
  return previous->kind != TOKEN_SLASH ||
         (previous->span.start > 0 && completer->tree->text.bytes[previous->span.start - 1] == ' ');
}

static void offer_all(Completer *completer, Watch *watch) {
  switch (completer->slot.kind) {
  case SLOT_START:
    offer_starts(completer);
    break;
  case SLOT_NAME:
    offer_names(completer, watch);
    break;
  case SLOT_OTHERWISE:
    offer_word(completer, OFFER_KEYWORD, "ignore", keyword_of(LINE_OTHERWISE).meaning);
    offer_word(completer, OFFER_KEYWORD, "never", "Says that what no line covers cannot happen");
    break;
  case SLOT_OBSERVE:
    offer_word(completer, OFFER_KEYWORD, "state", keyword_of(LINE_OBSERVE).meaning);
    break;
  case SLOT_DOMAIN:
    offer_word(completer, OFFER_KEYWORD, "bool", "`no` or `yes`");
    break;
  case SLOT_READING:
    offer_truths(completer);
    break;
  case SLOT_CONNECTIVE:
    offer_word(completer, OFFER_KEYWORD, "and", "Holds if both sides do");
    offer_word(completer, OFFER_KEYWORD, "or", "Holds if either side does");
    break;
  case SLOT_VALUE:
  case SLOT_VARIABLE:
    offer_operands(completer);
    break;
  case SLOT_NONE:
    break;
  }
}

Completion completion_at(Arena *arena, const Source *source, const Cursor *cursor, Watch *watch) {
  const Tree *tree = &source->tree;
  CursorSlot slot = slot_at(source, cursor);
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
  completer.in_step =
      slot.kind == SLOT_NAME && line_kind_has_steps(tree->lines.items[slot.line].kind);
  offer_all(&completer, watch);
  return completer.result;
}
