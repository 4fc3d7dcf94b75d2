#include "formats/meaning/listing.h"

#include "syntax/named.h"
#include "syntax/suggest.h"
#include "syntax/text.h"
#include "syntax/tree.h"

static const char *const NOUNS[NAME_KIND_COUNT] = {"state", "input", "output"};

const char *listing_keyword(NameKind kind) {
  static const char *const KEYWORDS[NAME_KIND_COUNT] = {"states", "inputs", "outputs"};
  return KEYWORDS[kind];
}

static const char *flaw_of(FoundName name) {
  if (name.unknown)
    return "cannot be unknown: only a target or an output can. Name it";
  if (name.text.length == 0)
    return "has no name. Give it one";
  if (!text_is_clean(name.text))
    return "has a NUL or a byte that is not UTF-8 in its name. Delete that";
  return NULL;
}

NameUse listing_name(Listing *listing, NameKind kind, FoundName name) {
  Importer *importer = listing->importer;
  NameUse found = {NONE, name.span};
  if (importer->full)
    return found;
  if (name.text.length > NAME_MOST_BYTES && !name.unknown) {
    diagnostics_add(importer->arena, &importer->diagnostics, CODE_LIMIT, name.span,
                    "The name of this %s has %zu bytes. Shorten it to %d or fewer.", NOUNS[kind],
                    name.text.length, NAME_MOST_BYTES);
    return found;
  }
  const char *flaw = flaw_of(name);
  if (flaw) {
    importer_error(importer, name.span, "This %s %s.", NOUNS[kind], flaw);
    return found;
  }
  found.number = names_add(importer->arena, &listing->kinds[kind].names, name.text);
  if (found.number == listing->kinds[kind].homes.count) {
    ARRAY_PUSH(importer->arena, &listing->kinds[kind].homes, name.span);
    importer_count_bytes(importer, name.span, name.text.length);
  }
  return found;
}

NameUse listing_output(Listing *listing, FoundName output) {
  if (output.unknown)
    return (NameUse){NONE, output.span};
  if (output.text.length == 0)
    output.text = text_of(SILENT_NAME);
  return listing_name(listing, NAME_OUTPUT, output);
}

static size_t length_of(const Listing *listing, NameKind kind, NameUse use) {
  return use.number >= SAME_STATE ? 1 : listing_text(listing, kind, use.number).length;
}

void listing_add(Listing *listing, ListedLine line) {
  importer_count_bytes(listing->importer, line.span,
                       length_of(listing, NAME_STATE, line.source) +
                           length_of(listing, NAME_STATE, line.target) +
                           length_of(listing, NAME_INPUT, line.input) +
                           length_of(listing, NAME_OUTPUT, line.output) + line.guard.length +
                           line.assignments.length + PUNCTUATION_BYTES);
  if (!listing->importer->full)
    ARRAY_PUSH(listing->importer->arena, &listing->lines, line);
}

uint32_t listing_undeclared_silence(const Listing *listing) {
  return listing->silent_declared
             ? NONE
             : names_find(&listing->kinds[NAME_OUTPUT].names, text_of(SILENT_NAME));
}

static void check_unknown_outputs(Listing *listing) {
  if (names_count(&listing->kinds[NAME_OUTPUT].names) >
      (listing_undeclared_silence(listing) != NONE))
    return;
  for (size_t at = 0; at < listing->lines.count; at++) {
    NameUse output = listing->lines.items[at].output;
    if (output.number == NONE) {
      importer_error(listing->importer, output.span,
                     "An unknown output stands for any that the file names, but it names none. "
                     "Give some transition its output.");
      return;
    }
  }
}

static void warn_of_case_twins(Listing *listing, NameKind kind) {
  Importer *importer = listing->importer;
  const Names *names = &listing->kinds[kind].names;
  const uint32_t *twins = suggest_case_twins(importer->arena, names);
  for (uint32_t number = 0; number < names_count(names); number++)
    if (twins[number] < number && diagnostics_admit(&importer->diagnostics, CODE_AMBIGUOUS))
      importer_warn(importer, listing->kinds[kind].homes.items[number],
                    "%s and %s differ only by case, so they are two %s. If they are one, spell "
                    "them alike.",
                    importer_quote(importer, names->texts.items[number]),
                    importer_quote(importer, names->texts.items[twins[number]]),
                    listing_keyword(kind));
}

void listing_check(Listing *listing) {
  check_unknown_outputs(listing);
  if (!importer_failed(listing->importer))
    for (NameKind kind = 0; kind < NAME_KIND_COUNT; kind++)
      warn_of_case_twins(listing, kind);
}
