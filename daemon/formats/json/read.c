// Tells the kinds of JSON apart, and reads the `Machine`.
#include "formats/json/graphwalker.h"
#include "formats/json/json.h"
#include "formats/json/xstate/xstate.h"
#include "formats/label/label.h"
#include "syntax/named.h"
#include "syntax/text.h"

typedef enum { LIST_STATES, LIST_INPUTS, LIST_OUTPUTS, LIST_COUNT } List;

// The lists of names come first.
enum {
  KEY_INITIAL = LIST_COUNT,
  KEY_INITIALS,
  KEY_TRANSITIONS,
  KEY_MACHINE,
  KEY_MODELS,
  KEY_COUNT
};
static const char *const KEYS[KEY_COUNT] = {"states",   "inputs",      "outputs", "initial",
                                            "initials", "transitions", "machine", "models"};

enum { FIELD_SOURCE, FIELD_INPUT, FIELD_OUTPUT, FIELD_TARGET, FIELD_COUNT };
static const char *const FIELDS[FIELD_COUNT] = {"source", "input", "output", "target"};

// Members may come in any order, so each gets a bookmark. A missing one has no importer.
typedef struct {
  Span span;
  JsonScanner values[KEY_COUNT];
  FoundName stranger; // The first member of another name.
} Members;

typedef struct {
  Importer *importer;
  Members members;
  Names names[LIST_COUNT]; // A state has the number of its node.
  bool warned_of_field;
} Reader;

static bool has(const Members *members, size_t key) {
  return json_importer(&members->values[key]) != NULL;
}

static Members find_members(JsonScanner *scanner, const char *const *keys, size_t key_count) {
  json_peek(scanner);
  Members members = {.span.start = scanner->offset};
  FoundName key = {0};
  for (size_t index = 0; json_next_member(scanner, index, &key); index++) {
    size_t at = 0;
    while (at < key_count && !text_is(key.text, keys[at]))
      at++;
    if (at < key_count && has(&members, at))
      importer_error(json_importer(scanner), key.span, "This object has \"%s\" twice. Keep one.",
                     keys[at]);
    else if (at < key_count)
      members.values[at] = *scanner;
    else if (!members.stranger.text.bytes)
      members.stranger = key;
    json_skip_value(scanner);
  }
  members.span.end = scanner->offset;
  return members;
}

static void warn_of_stranger(Importer *importer, const Members *members) {
  if (members->stranger.text.bytes)
    importer_warn(importer, members->stranger.span,
                  "A machine has no member %s here, so it is left out, like any other such.",
                  importer_quote(importer, members->stranger.text));
}

static uint32_t declare(Reader *reader, List kind, FoundName name) {
  Importer *importer = reader->importer;
  uint32_t known = names_count(&reader->names[kind]);
  uint32_t number = names_add(importer->arena, &reader->names[kind], name.text);
  if (number < known)
    return number;
  if (kind == LIST_STATES)
    return importer_add_node(importer, (ChartNode){.parent = NONE, .name = name});
  FoundNames *declared = kind == LIST_INPUTS ? &importer->chart.inputs : &importer->chart.outputs;
  if (has(&reader->members, kind))
    ARRAY_PUSH(importer->arena, declared, name);
  label_warn_of_doubt(importer, name, kind == LIST_INPUTS ? "input" : "output");
  return number;
}

static void add_initial(Reader *reader, FoundName state) {
  ChartArrow arrow = {.span = state.span, .source = NONE, .trigger = TRIGGER_INITIAL};
  ARRAY_PUSH(reader->importer->arena, &arrow.targets, declare(reader, LIST_STATES, state));
  importer_add_arrow(reader->importer, arrow);
}

static void read_list(Reader *reader, List kind) {
  JsonScanner *scanner = &reader->members.values[kind];
  for (size_t at = 0; !importer_stopped(reader->importer) && json_next_item(scanner, at); at++) {
    FoundName name = json_scan_name(scanner);
    if (scanner->failed)
      return;
    declare(reader, kind, name);
  }
}

static FoundName read_name(Reader *reader, JsonScanner *scanner, List kind) {
  FoundName name = json_scan_name(scanner);
  bool is_silent = kind == LIST_OUTPUTS && text_is(name.text, SILENT_NAME);
  if (!scanner->failed && kind == LIST_OUTPUTS && !name.text.length)
    importer_error(reader->importer, name.span, "This output has no name. Give it one.");
  else if (!scanner->failed && has(&reader->members, kind) && !is_silent &&
           names_find(&reader->names[kind], name.text) == NONE)
    importer_error(reader->importer, name.span,
                   "%s is not in \"%s\". Add it, or check its spelling and case.",
                   importer_quote(reader->importer, name.text), KEYS[kind]);
  return name;
}

static void read_initials(Reader *reader) {
  Members *members = &reader->members;
  FoundName initial = {0};
  if (has(members, KEY_INITIAL))
    initial = read_name(reader, &members->values[KEY_INITIAL], LIST_STATES);
  if (members->values[KEY_INITIAL].failed)
    return;
  JsonScanner *scanner = &members->values[KEY_INITIALS];
  size_t count = 0;
  bool listed = false;
  for (; has(members, KEY_INITIALS) && json_next_item(scanner, count); count++) {
    FoundName state = read_name(reader, scanner, LIST_STATES);
    if (scanner->failed)
      return;
    listed = listed || (has(members, KEY_INITIAL) && text_equal(state.text, initial.text));
    add_initial(reader, state);
  }
  if (has(members, KEY_INITIAL) && count == 0)
    add_initial(reader, initial);
  else if (has(members, KEY_INITIAL) && !listed)
    importer_error(reader->importer, initial.span, "\"initial\" must be one of \"initials\".");
}

// Each list holds just its one item, as there may be very many arrows.
static void add_transition(Reader *reader, Span span, const FoundName *names) {
  Arena *arena = reader->importer->arena;
  uint32_t source = declare(reader, LIST_STATES, names[FIELD_SOURCE]);
  uint32_t target = declare(reader, LIST_STATES, names[FIELD_TARGET]);
  ChartAction output = {.kind = ACTION_OUTPUT, .what = names[FIELD_OUTPUT]};
  declare(reader, LIST_INPUTS, names[FIELD_INPUT]);
  if (!text_is(output.what.text, SILENT_NAME))
    declare(reader, LIST_OUTPUTS, output.what);
  importer_add_arrow(reader->importer,
                     (ChartArrow){.span = span,
                                  .source = source,
                                  .targets = {ARENA_COPY(arena, &target, 1), 1, 1},
                                  .events = {ARENA_COPY(arena, &names[FIELD_INPUT], 1), 1, 1},
                                  .source_span = names[FIELD_SOURCE].span,
                                  .target_span = names[FIELD_TARGET].span,
                                  .actions = {ARENA_COPY(arena, &output, 1), 1, 1}});
}

static void read_transition(Reader *reader, JsonScanner *scanner) {
  static const List KINDS[FIELD_COUNT] = {LIST_STATES, LIST_INPUTS, LIST_OUTPUTS, LIST_STATES};
  Members fields = find_members(scanner, FIELDS, FIELD_COUNT);
  if (scanner->failed)
    return;
  if (!reader->warned_of_field)
    warn_of_stranger(reader->importer, &fields);
  reader->warned_of_field |= fields.stranger.text.bytes != NULL;
  FoundName names[FIELD_COUNT];
  for (size_t at = 0; at < FIELD_COUNT; at++) {
    if (!has(&fields, at)) {
      importer_error(reader->importer, fields.span, "This transition has no \"%s\". Add it.",
                     FIELDS[at]);
      return;
    }
    names[at] = read_name(reader, &fields.values[at], KINDS[at]);
    if (fields.values[at].failed)
      return;
  }
  add_transition(reader, fields.span, names);
}

// The machine may be the member "machine", as in the results of `mine --json` and `nfsm/oracle`.
static bool find_machine(Importer *importer, Text text, Members *members) {
  JsonScanner scanner = json_scanner_for(importer, text);
  *members = find_members(&scanner, KEYS, KEY_COUNT);
  json_expect_end(&scanner, "the end of the file, which may hold only one machine");
  if (!scanner.failed && has(members, KEY_MACHINE) && !has(members, KEY_TRANSITIONS)) {
    scanner = members->values[KEY_MACHINE];
    *members = find_members(&scanner, KEYS, KEY_MACHINE);
  } else if (!scanner.failed && has(members, KEY_MACHINE)) {
    importer_error(importer, members->span,
                   "This object has both \"machine\" and \"transitions\". Keep one.");
  }
  return !scanner.failed;
}

static void read_machine(Importer *importer, const Members *members) {
  Reader reader = {.importer = importer, .members = *members};
  importer->chart.dialect = (Dialect){.exact_names = true, .observe = OBSERVE_OUTPUTS};
  warn_of_stranger(importer, members);
  for (List kind = 0; kind < LIST_COUNT; kind++)
    if (has(&reader.members, kind))
      read_list(&reader, kind);
  if (diagnostics_have_error(&importer->diagnostics))
    return;
  read_initials(&reader);
  JsonScanner *scanner = &reader.members.values[KEY_TRANSITIONS];
  for (size_t at = 0; !importer_stopped(importer) && json_next_item(scanner, at); at++)
    read_transition(&reader, scanner);
}

void json_read(Importer *importer, Text text) {
  Members members;
  if (!find_machine(importer, text, &members))
    return;
  JsonScanner whole = json_scanner_for(importer, text);
  whole.offset = members.span.start;
  bool has_tree = has(&members, LIST_STATES) && json_peek(&members.values[LIST_STATES]) == '{';
  if (has(&members, KEY_TRANSITIONS))
    read_machine(importer, &members);
  else if (has_tree)
    xstate_read(importer, json_value(&whole));
  else if (has(&members, KEY_MODELS))
    graphwalker_read(importer, json_value(&members.values[KEY_MODELS]));
  else
    importer_error(importer, (Span){members.span.start, members.span.start + 1},
                   "This object has no \"transitions\", nor XState's \"states\" or GraphWalker's "
                   "\"models\", so it is no machine.");
}

bool json_recognises(Text text) {
  return json_starts_object(text);
}
