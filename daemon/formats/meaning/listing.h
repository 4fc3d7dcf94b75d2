// The lines of a `.nfsm` text that is yet to be spelled, each name with its place in the foreign
// text. The listing checks the names and the limits. The importer's arena owns it.
#pragma once

#include "formats/importer.h"

typedef enum { NAME_STATE, NAME_INPUT, NAME_OUTPUT, NAME_KIND_COUNT } NameKind;

// Numbers that are no name's. `?` is NONE.
#define EVERY_STATE (NONE - 1)
#define SAME_STATE (NONE - 2)

// One use of a name.
typedef struct {
  uint32_t number;
  Span span;
} NameUse;

typedef ARRAY(NameUse) NameUses;

typedef struct {
  Span span;
  NameUse source, input, output, target;
  Text guard, assignments; // Without their brackets. Either may be empty.
  bool derived; // If it repeats another line or never holds, that is not the author's doing.
} ListedLine;

typedef struct {
  NameUse name;
  NameUses members;
} ListedGroup;

typedef struct {
  Span span;
  Text declaration; // What follows `var`.
} ListedVariable;

// `Listing listing = {.importer = importer}` is empty and ready.
typedef struct {
  Importer *importer;
  struct {
    Names names;       // Groups are among the states.
    ARRAY(Span) homes; // Where each is first named.
  } kinds[NAME_KIND_COUNT];
  bool silent_declared, observes_state, assumes_outputs;
  ARRAY(ListedVariable) variables;
  ARRAY(ListedGroup) groups;
  NameUses initials;
  ARRAY(ListedLine) lines;
} Listing;

// Reports a name that is unknown, empty, too long, not UTF-8 or holds a NUL, after which the number
// means nothing. Names keep the order in which they first come.
NameUse listing_name(Listing *listing, NameKind kind, FoundName name);
// The same, but `?` is allowed, and no name is `-`.
NameUse listing_output(Listing *listing, FoundName output);
void listing_add(Listing *listing, ListedLine line);
// Reports what can be seen only in the whole listing.
void listing_check(Listing *listing);

static inline Text listing_text(const Listing *listing, NameKind kind, uint32_t number) {
  return listing->kinds[kind].names.texts.items[number];
}

// "states", "inputs" or "outputs".
const char *listing_keyword(NameKind kind);
// The number of `-` if the `outputs` line leaves it out, and else NONE.
uint32_t listing_undeclared_silence(const Listing *listing);
