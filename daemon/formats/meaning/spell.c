#include "formats/meaning/spell.h"

#include "syntax/print.h"
#include "syntax/text.h"
#include "syntax/tree.h"

enum { DECLARATION_WIDTH = 80, TOKENS_OF_PLAIN_LINE = 7 };

typedef struct {
  const Listing *listing;
  Translation *translation;
  Buffer text;
  size_t line_start;
  Span statement;
  bool derived;
} Speller;

static void note_origin(Speller *speller, Span name) {
  ARRAY_PUSH(speller->text.arena, &speller->translation->origins,
             (Origin){name, speller->statement, speller->derived});
}

static size_t line_width(const Speller *speller) {
  return speller->text.bytes.count - speller->line_start;
}

static void start_token(Speller *speller, Span name) {
  if (line_width(speller))
    buffer_add_byte(&speller->text, ' ');
  note_origin(speller, name);
}

static void spell_word(Speller *speller, const char *word) {
  start_token(speller, speller->statement);
  buffer_add_string(&speller->text, word);
}

static void spell_name(Speller *speller, NameKind kind, NameUse use) {
  start_token(speller, use.span);
  if (use.number == NONE)
    buffer_add_byte(&speller->text, '?');
  else if (use.number == EVERY_STATE)
    buffer_add_byte(&speller->text, '*');
  else if (use.number == SAME_STATE)
    buffer_add_string(&speller->text, "(stay)");
  else
    print_name(&speller->text, listing_text(speller->listing, kind, use.number));
}

// Text of any number of tokens, which only the language's own lexer can count.
static void spell_code(Speller *speller, const char *opening, Text code, const char *closing) {
  if (code.length == 0)
    return;
  spell_word(speller, opening);
  size_t start = speller->text.bytes.count - text_of(opening).length;
  buffer_add(&speller->text, code);
  buffer_add_string(&speller->text, closing);
  Arena scratch = {0};
  Diagnostics unused = {0};
  Tree tree = tree_parse(&scratch, text_from(buffer_text(&speller->text), start), &unused);
  for (size_t at = 1; at < tree.tokens.count; at++)
    note_origin(speller, speller->statement);
  arena_release(&scratch);
}

static void end_line(Speller *speller) {
  buffer_add_byte(&speller->text, '\n');
  speller->line_start = speller->text.bytes.count;
}

static void spell_setting(Speller *speller, bool holds, const char *keyword, const char *value) {
  if (!holds)
    return;
  speller->statement = (Span){0, 0};
  spell_word(speller, keyword);
  spell_word(speller, value);
  end_line(speller);
}

static void spell_declarations(Speller *speller, NameKind kind) {
  const Listing *listing = speller->listing;
  uint32_t count = names_count(&listing->kinds[kind].names);
  bool *skipped = ARENA_NEW(speller->text.arena, bool, count);
  for (size_t at = 0; kind == NAME_STATE && at < listing->groups.count; at++)
    skipped[listing->groups.items[at].name.number] = true;
  if (kind == NAME_OUTPUT && listing_undeclared_silence(listing) != NONE)
    skipped[listing_undeclared_silence(listing)] = true;
  for (uint32_t number = 0; number < count; number++) {
    if (skipped[number])
      continue;
    if (line_width(speller) >= DECLARATION_WIDTH)
      end_line(speller);
    speller->statement = listing->kinds[kind].homes.items[number];
    if (!line_width(speller))
      spell_word(speller, listing_keyword(kind));
    spell_name(speller, kind, (NameUse){number, speller->statement});
  }
  if (line_width(speller))
    end_line(speller);
}

static void spell_comma(Speller *speller) {
  note_origin(speller, speller->statement);
  buffer_add_byte(&speller->text, ',');
}

static void spell_list(Speller *speller, NameKind kind, const NameUses *uses) {
  for (size_t at = 0; at < uses->count; at++) {
    if (at)
      spell_comma(speller);
    spell_name(speller, kind, uses->items[at]);
  }
}

static void spell_group(Speller *speller, const ListedGroup *group) {
  speller->statement = group->name.span;
  spell_word(speller, "group");
  spell_name(speller, NAME_STATE, group->name);
  spell_word(speller, "=");
  spell_list(speller, NAME_STATE, &group->members);
  end_line(speller);
}

static void spell_initials(Speller *speller) {
  const NameUses *initials = &speller->listing->initials;
  KeyMap seen = {.arena = speller->text.arena};
  for (uint32_t at = 0; at < initials->count; at++) {
    NameUse initial = initials->items[at];
    if (key_map_add(&seen, initial.number, at) != at)
      continue;
    speller->statement = initial.span;
    spell_word(speller, at ? "|" : "initial");
    spell_name(speller, NAME_STATE, initial);
  }
  end_line(speller);
}

// Lines that are written as one, with a list of sources or of inputs.
typedef struct {
  const ListedLine *line;
  NameUses sources, inputs;
} JoinedLine;

static bool add_to_sentence(Arena *arena, JoinedLine *joined, const ListedLine *next) {
  const ListedLine *line = joined->line;
  if (!line || !(line->derived || next->derived) || next->span.start != line->span.start ||
      next->target.number != line->target.number || next->output.number != line->output.number ||
      !text_equal(next->guard, line->guard) || !text_equal(next->assignments, line->assignments))
    return false;
  if (next->input.number == line->input.number && joined->inputs.count == 1)
    ARRAY_PUSH(arena, &joined->sources, next->source);
  else if (next->source.number == line->source.number && joined->sources.count == 1)
    ARRAY_PUSH(arena, &joined->inputs, next->input);
  else
    return false;
  return true;
}

static void spell_sentence(Speller *speller, const JoinedLine *joined) {
  const ListedLine *line = joined->line;
  speller->derived = line->derived;
  const Listing *listing = speller->listing;
  speller->statement = line->span;
  spell_list(speller, NAME_STATE, &joined->sources);
  spell_word(speller, "->");
  spell_name(speller, NAME_STATE, line->target);
  spell_word(speller, ":");
  spell_list(speller, NAME_INPUT, &joined->inputs);
  spell_code(speller, "[", line->guard, "]");
  if (!listing->observes_state || line->output.number == NONE ||
      !text_is(listing_text(listing, NAME_OUTPUT, line->output.number), SILENT_NAME)) {
    spell_word(speller, "/");
    spell_name(speller, NAME_OUTPUT, line->output);
  }
  spell_code(speller, "{ ", line->assignments, " }");
  end_line(speller);
}

static bool is_repeat(Arena *arena, Names *seen, Names *code, const ListedLine *line) {
  uint32_t key[] = {line->source.number,
                    line->input.number,
                    line->output.number,
                    line->target.number,
                    line->guard.length ? names_add(arena, code, line->guard) : NONE,
                    line->assignments.length ? names_add(arena, code, line->assignments) : NONE};
  uint32_t known = names_count(seen);
  return names_add(arena, seen, (Text){(const char *)key, sizeof key}) < known;
}

// Leaves out repeats. A blank line sets each run of one source's transitions apart, unless the
// text is in some other order.
static void spell_lines(Speller *speller) {
  const Listing *listing = speller->listing;
  Importer *importer = listing->importer;
  const ListedLine *lines = listing->lines.items;
  size_t runs = 1;
  for (size_t at = 1; at < listing->lines.count; at++)
    runs += lines[at].source.number != lines[at - 1].source.number;
  bool by_source =
      runs <= names_count(&listing->kinds[NAME_STATE].names) && runs < listing->lines.count;
  Arena scratch = {0};
  Names seen = {0};
  Names code = {0};
  JoinedLine joined = {0};
  for (size_t at = 0; at < listing->lines.count; at++) {
    if (is_repeat(&scratch, &seen, &code, &lines[at])) {
      if (!lines[at].derived)
        diagnostics_add(importer->arena, &importer->diagnostics, CODE_DUPLICATE, lines[at].span,
                        "This repeats an earlier transition. A repeat counts once.");
      continue;
    }
    if (add_to_sentence(&scratch, &joined, &lines[at]))
      continue;
    if (joined.line)
      spell_sentence(speller, &joined);
    if (at == 0 || (by_source && lines[at].source.number != lines[at - 1].source.number))
      end_line(speller);
    joined.line = &lines[at];
    joined.sources.count = joined.inputs.count = 0;
    ARRAY_PUSH(&scratch, &joined.sources, lines[at].source);
    ARRAY_PUSH(&scratch, &joined.inputs, lines[at].input);
  }
  if (joined.line)
    spell_sentence(speller, &joined);
  arena_release(&scratch);
}

void spell_listing(Arena *arena, const Listing *listing, Translation *translation) {
  Speller speller = {.listing = listing, .translation = translation, .text = {.arena = arena}};
  size_t tokens = listing->lines.count * TOKENS_OF_PLAIN_LINE;
  for (NameKind kind = 0; kind < NAME_KIND_COUNT; kind++)
    tokens += 2 * listing->kinds[kind].homes.count;
  ARRAY_RESERVE(speller.text.arena, &translation->origins, tokens + listing->initials.count * 2);
  for (NameKind kind = 0; kind < NAME_KIND_COUNT; kind++)
    spell_declarations(&speller, kind);
  for (size_t at = 0; at < listing->variables.count; at++) {
    speller.statement = listing->variables.items[at].span;
    spell_code(&speller, "var ", listing->variables.items[at].declaration, "");
    end_line(&speller);
  }
  for (size_t at = 0; at < listing->groups.count; at++)
    spell_group(&speller, &listing->groups.items[at]);
  spell_initials(&speller);
  const Dialect *dialect = &listing->importer->chart.dialect;
  spell_setting(&speller, listing->observes_state, "observe", "state");
  spell_setting(&speller, dialect->missing_never || dialect->missing_ignored, "otherwise",
                dialect->missing_never ? "never" : "ignore");
  spell_lines(&speller);
  translation->assumes_outputs = listing->assumes_outputs;
  translation->text = buffer_text(&speller.text);
}
