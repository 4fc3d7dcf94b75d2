#include "formats/translation.h"

#include <string.h>

#include "syntax/print.h"
#include "syntax/suggest.h"
#include "syntax/tree.h"

enum { DECLARATION_WIDTH = 80 };

static const char *const KEYWORDS[NAME_KIND_COUNT] = {"states", "inputs", "outputs"};

typedef struct {
  Importer *importer;
  Translation *translation;
  Buffer text;
  size_t line_start;
  Span statement;
} Speller;

static void note_origin(Speller *speller, Span name) {
  ARRAY_PUSH(speller->text.arena, &speller->translation->origins,
             (Origin){name, speller->statement});
}

static void start_token(Speller *speller, Span name) {
  if (speller->text.bytes.count > speller->line_start)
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
  else
    print_name(&speller->text, speller->importer->kinds[kind].names.texts.items[use.number]);
}

static void end_line(Speller *speller) {
  buffer_add_byte(&speller->text, '\n');
  speller->line_start = speller->text.bytes.count;
}

static void spell_declarations(Speller *speller, NameKind kind) {
  const Importer *importer = speller->importer;
  const Names *names = &importer->kinds[kind].names;
  uint32_t skipped = kind == NAME_OUTPUT && !importer->silent_declared
                         ? names_find(names, text_of(SILENT_NAME))
                         : NONE;
  for (uint32_t number = 0; number < names_count(names); number++) {
    if (number == skipped)
      continue;
    if (speller->text.bytes.count - speller->line_start >= DECLARATION_WIDTH)
      end_line(speller);
    speller->statement = importer->kinds[kind].homes.items[number];
    if (speller->text.bytes.count == speller->line_start)
      spell_word(speller, KEYWORDS[kind]);
    spell_name(speller, kind, (NameUse){number, speller->statement});
  }
  if (speller->text.bytes.count > speller->line_start)
    end_line(speller);
}

static void spell_initials(Speller *speller) {
  Importer *importer = speller->importer;
  KeyMap seen = {.arena = importer->arena};
  for (uint32_t at = 0; at < importer->initials.count; at++) {
    NameUse initial = importer->initials.items[at];
    if (key_map_add(&seen, initial.number, at) != at)
      continue;
    speller->statement = initial.span;
    spell_word(speller, at ? "|" : "initial");
    spell_name(speller, NAME_STATE, initial);
  }
  end_line(speller);
}

// Leaves out repeats. A blank line sets each run of one source's transitions apart, unless the
// text is in some other order.
static void spell_transitions(Speller *speller) {
  Importer *importer = speller->importer;
  const ImportedTransition *transitions = importer->transitions.items;
  size_t runs = 1;
  for (size_t at = 1; at < importer->transitions.count; at++)
    runs += transitions[at].source.number != transitions[at - 1].source.number;
  bool by_source =
      runs <= names_count(&importer->kinds[NAME_STATE].names) && runs < importer->transitions.count;
  Names seen = {0};
  for (size_t at = 0; at < importer->transitions.count; at++) {
    const ImportedTransition *transition = &transitions[at];
    uint32_t key[] = {transition->source.number, transition->input.number,
                      transition->output.number, transition->target.number};
    uint32_t known = names_count(&seen);
    if (names_add(importer->arena, &seen, (Text){(const char *)key, sizeof key}) < known) {
      diagnostics_add(importer->arena, &importer->diagnostics, CODE_DUPLICATE, transition->span,
                      "This repeats an earlier transition. A repeat counts once.");
      continue;
    }
    if (at == 0 || (by_source && transition->source.number != transitions[at - 1].source.number))
      end_line(speller);
    speller->statement = transition->span;
    spell_name(speller, NAME_STATE, transition->source);
    spell_word(speller, "->");
    spell_name(speller, NAME_STATE, transition->target);
    spell_word(speller, ":");
    spell_name(speller, NAME_INPUT, transition->input);
    spell_word(speller, "/");
    spell_name(speller, NAME_OUTPUT, transition->output);
    end_line(speller);
  }
}

static void warn_of_case_twins(Importer *importer, NameKind kind) {
  const Names *names = &importer->kinds[kind].names;
  const uint32_t *twins = suggest_case_twins(importer->arena, names);
  for (uint32_t number = 0; number < names_count(names); number++)
    if (twins[number] < number && diagnostics_admit(&importer->diagnostics, CODE_AMBIGUOUS))
      importer_warn(importer, importer->kinds[kind].homes.items[number],
                    "%s and %s differ only by case, so they are two %s. If they are one, spell "
                    "them alike.",
                    importer_quote(importer, names->texts.items[number]),
                    importer_quote(importer, names->texts.items[twins[number]]), KEYWORDS[kind]);
}

static void check_unknown_outputs(Importer *importer) {
  const Names *outputs = &importer->kinds[NAME_OUTPUT].names;
  bool skips_silent =
      !importer->silent_declared && names_find(outputs, text_of(SILENT_NAME)) != NONE;
  for (size_t at = 0; names_count(outputs) == skips_silent && at < importer->transitions.count;
       at++) {
    NameUse output = importer->transitions.items[at].output;
    if (output.number == NONE) {
      importer_error(importer, output.span,
                     "An unknown output stands for any that the file names, but it names none. "
                     "Give some transition its output.");
      return;
    }
  }
}

static void assume_initial(Importer *importer) {
  NameUse first = importer->transitions.items[0].source;
  ARRAY_PUSH(importer->arena, &importer->initials, first);
  importer_note(
      importer, first.span,
      "No initial state is marked, so it is %s, the source of the first transition.",
      importer_quote(importer, importer->kinds[NAME_STATE].names.texts.items[first.number]));
}

static void spell(Importer *importer, Translation *translation) {
  Speller speller = {importer, translation, {.arena = importer->arena}, 0, {0, 0}};
  if (importer->initials.count == 0)
    assume_initial(importer);
  for (NameKind kind = 0; kind < NAME_KIND_COUNT; kind++) {
    warn_of_case_twins(importer, kind);
    spell_declarations(&speller, kind);
  }
  spell_initials(&speller);
  spell_transitions(&speller);
  translation->text = buffer_text(&speller.text);
}

Translation translate(Arena *arena, const Format *format, Text foreign, Observe observe) {
  Importer importer = {.arena = arena, .observe = observe};
  Translation translation = {.text = text_of("")};
  if (foreign.length > TEXT_MOST_BYTES)
    diagnostics_add(arena, &importer.diagnostics, CODE_LIMIT, (Span){0, 0},
                    "The text passes the limit of %d MiB.", TEXT_MOST_BYTES >> 20);
  else if (!format->read)
    importer_error(&importer, (Span){0, 0}, "nfsm writes %s, but cannot read it. It reads %s.",
                   format->name, format_names(arena, FORMATS_READ));
  else
    format->read(&importer, foreign);
  if (importer.transitions.count == 0 && !diagnostics_have_error(&importer.diagnostics))
    importer_error(&importer, (Span){0, 0}, "Read as %s, the text has no transition.",
                   format->name);
  if (!diagnostics_have_error(&importer.diagnostics))
    check_unknown_outputs(&importer);
  if (!diagnostics_have_error(&importer.diagnostics))
    spell(&importer, &translation);
  diagnostics_finish(arena, &importer.diagnostics);
  translation.diagnostics = importer.diagnostics;
  return translation;
}
