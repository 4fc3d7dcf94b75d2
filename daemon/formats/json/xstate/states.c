// The tree of states, and the transitions that each of them holds.
#include <string.h>

#include "formats/assignments.h"
#include "formats/json/xstate/reader.h"
#include "formats/json/xstate/xstate.h"
#include "syntax/text.h"

// Lists of keys, each with a space on both sides.
static const char BEHAVIOUR[] = " on always after invoke onDone entry exit onEntry onExit ";
static const char STRUCTURE[] = " id key type initial states history target parallel context ";
static const char TRANSITION[] = " target actions guard cond in reenter internal event delay ";
static const char REMARKS[] = " description meta tags version types schema schemas $schema tsTypes "
                              "predictableActionArguments preserveActionOrder order ";
static const char VERSION_4[] =
    " cond in internal onEntry onExit tsTypes predictableActionArguments preserveActionOrder ";

static bool is_among(Text key, const char *keys) {
  for (const char *end = NULL; (end = strchr(keys + 1, ' ')); keys = end)
    if (text_equal(key, (Text){keys + 1, (size_t)(end - keys - 1)}))
      return true;
  return false;
}

static void check_keys(XstateReader *reader, const JsonValues *members, bool of_state) {
  for (size_t at = 0; at < members->count; at++) {
    FoundName key = members->items[at].key;
    reader->is_version_4 |= is_among(key.text, VERSION_4);
    bool is_read = of_state ? is_among(key.text, BEHAVIOUR) || is_among(key.text, STRUCTURE)
                            : is_among(key.text, TRANSITION);
    if (!is_read && !is_among(key.text, REMARKS))
      importer_warn(reader->importer, key.span, "The member %s is left out.",
                    importer_quote(reader->importer, key.text));
  }
}

// A target, an object, a list of those, or null, which keeps the event from the parents.
static void add_transitions(XstateReader *reader, PendingTransition pending, JsonValue value) {
  JsonValues items = json_items(value);
  if (value.kind == JSON_NULL && pending.trigger == TRIGGER_EVENT)
    ARRAY_PUSH(reader->importer->arena, &items, value);
  for (size_t at = 0; at < items.count; at++) {
    JsonValue item = items.items[at];
    pending.span = item.span;
    pending.members = item.kind == JSON_OBJECT ? json_members(item) : (JsonValues){0};
    pending.target = item.kind == JSON_OBJECT ? json_member(&pending.members, "target") : item;
    check_keys(reader, &pending.members, false);
    ARRAY_PUSH(reader->importer->arena, &reader->pending, pending);
  }
}

static void add_event(XstateReader *reader, uint32_t node, FoundName event, JsonValue value) {
  PendingTransition pending = {.source = node, .trigger = TRIGGER_EVENTLESS, .event = event};
  Text name = event.text;
  reader->is_version_4 |= !name.length;
  if (name.length) {
    pending.trigger = TRIGGER_EVENT;
    pending.is_wildcard =
        text_is(name, "*") || (name.length > 2 && text_is(text_from(name, name.length - 2), ".*"));
    names_add(reader->importer->arena, &reader->events, name);
  }
  if (pending.is_wildcard)
    importer_note(reader->importer, event.span,
                  "As an input, %s stands for the events that the file does not name.",
                  importer_quote(reader->importer, name));
  add_transitions(reader, pending, value);
}

static void read_on(XstateReader *reader, uint32_t node, JsonValue on) {
  JsonValues items = on.kind == JSON_ARRAY ? json_items(on) : json_members(on);
  for (size_t at = 0; at < items.count; at++) {
    FoundName event = items.items[at].key;
    if (on.kind == JSON_ARRAY) {
      JsonValues members = json_members(items.items[at]);
      event = json_name(json_member(&members, "event"));
    }
    add_event(reader, node, event, items.items[at]);
  }
}

// For the events that XState makes itself.
static void add_outcome(XstateReader *reader, uint32_t node, const char *before, Text name,
                        const char *after, JsonValue value) {
  if (!json_is_given(value))
    return;
  Buffer event = {.arena = reader->importer->arena};
  buffer_add_string(&event, before);
  buffer_add(&event, name);
  buffer_add_string(&event, after);
  FoundName found = {.text = buffer_text(&event),
                     .span = value.key.text.bytes ? value.key.span : value.span};
  add_transitions(reader, (PendingTransition){.source = node, .event = found}, value);
}

static void read_after(XstateReader *reader, uint32_t node, JsonValue after) {
  JsonValues items = after.kind == JSON_ARRAY ? json_items(after) : json_members(after);
  for (size_t at = 0; at < items.count; at++) {
    Text delay = items.items[at].key.text;
    if (after.kind == JSON_ARRAY) {
      JsonValues members = json_members(items.items[at]);
      delay = json_name(json_member(&members, "delay")).text;
    }
    size_t digits = 0;
    while (digits < delay.length && delay.bytes[digits] >= '0' && delay.bytes[digits] <= '9')
      digits++;
    const char *unit = digits == delay.length ? "ms" : "";
    if (*unit && digits > 3 && text_is(text_from(delay, digits - 3), "000")) {
      delay.length -= 3;
      unit = "s";
    }
    add_outcome(reader, node, "after ", delay, unit, items.items[at]);
  }
}

static void read_invoke(XstateReader *reader, uint32_t node, JsonValue invoke) {
  Importer *importer = reader->importer;
  JsonValues members = invoke.kind == JSON_OBJECT ? json_members(invoke) : (JsonValues){0};
  JsonValue named = json_either(&members, "id", "src");
  Text name = named.kind == JSON_STRING ? json_name(named).text : text_of("");
  if (!name.length || text_starts_with(name, "inline:"))
    name = importer->chart.nodes.items[node].name.text;
  importer_note(importer, invoke.span, "The actor %s is left out. What it reports is an input.",
                importer_quote(importer, name));
  add_outcome(reader, node, "done.invoke.", name, "", json_member(&members, "onDone"));
  add_outcome(reader, node, "error.platform.", name, "", json_member(&members, "onError"));
  add_outcome(reader, node, "snapshot.", name, "", json_member(&members, "onSnapshot"));
}

static void read_behaviour(XstateReader *reader, uint32_t node, const JsonValues *state) {
  ChartNode *added = &reader->importer->chart.nodes.items[node];
  added->entry = xstate_actions(reader, json_either(state, "entry", "onEntry"));
  added->exit = xstate_actions(reader, json_either(state, "exit", "onExit"));
  PendingTransition eventless = {.source = node, .trigger = TRIGGER_EVENTLESS};
  add_transitions(reader, eventless, json_member(state, "always"));
  if (added->kind == NODE_HISTORY || added->kind == NODE_DEEP_HISTORY)
    add_transitions(reader, eventless, json_member(state, "target"));
  add_transitions(reader, (PendingTransition){.source = node, .trigger = TRIGGER_DONE},
                  json_member(state, "onDone"));
  read_on(reader, node, json_member(state, "on"));
  read_after(reader, node, json_member(state, "after"));
  JsonValues invokes = json_items(json_member(state, "invoke"));
  for (size_t at = 0; at < invokes.count; at++)
    read_invoke(reader, node, invokes.items[at]);
  // A machine that has ended takes none of its own events.
  if (added->kind == NODE_FINAL && reader->root != NONE && added->parent == reader->root)
    ARRAY_PUSH(reader->importer->arena, &reader->pending,
               (PendingTransition){.source = node,
                                   .event = {.text = text_of("*"), .span = added->name.span},
                                   .is_wildcard = true,
                                   .span = added->name.span});
}

static NodeKind kind_of(XstateReader *reader, const JsonValues *state) {
  FoundName type = json_name(json_member(state, "type"));
  JsonValue history = json_member(state, "history");
  if (history.kind == JSON_STRING && text_is(json_name(history).text, "deep"))
    return NODE_DEEP_HISTORY;
  if (text_is(type.text, "history") || history.kind == JSON_STRING || history.kind == JSON_TRUE)
    return NODE_HISTORY;
  if (text_is(type.text, "parallel") || json_member(state, "parallel").kind == JSON_TRUE)
    return NODE_PARALLEL;
  if (text_is(type.text, "final"))
    return NODE_FINAL;
  if (type.text.length && !is_among(type.text, " atomic compound "))
    importer_warn(reader->importer, type.span, "XState has no type %s, so this is a plain state.",
                  importer_quote(reader->importer, type.text));
  return NODE_STATE;
}

// NOLINTNEXTLINE(misc-no-recursion): the scanner has bounded the depth.
static void read_state(XstateReader *reader, uint32_t node, const JsonValues *state) {
  Importer *importer = reader->importer;
  check_keys(reader, state, true);
  if (node != NONE)
    read_behaviour(reader, node, state);
  JsonValues children = json_members(json_member(state, "states"));
  if (children.count && (node == NONE || importer->chart.nodes.items[node].kind != NODE_PARALLEL))
    add_transitions(reader, (PendingTransition){.source = node, .trigger = TRIGGER_INITIAL},
                    json_member(state, "initial"));
  for (size_t at = 0; at < children.count && !importer_stopped(importer); at++) {
    JsonValues members = json_members(children.items[at]);
    ChartNode child = {.kind = kind_of(reader, &members),
                       .parent = node,
                       .name = children.items[at].key,
                       .id = json_name(json_member(&members, "id")).text};
    uint32_t added = importer_add_node(importer, child);
    xstate_register(reader, added, child.id);
    read_state(reader, added, &members);
  }
}

static bool has_behaviour(const JsonValues *machine) {
  for (size_t at = 0; at < machine->count; at++) {
    JsonValue member = machine->items[at];
    if (is_among(member.key.text, BEHAVIOUR) &&
        (member.kind == JSON_OBJECT ? json_members(member) : json_items(member)).count)
      return true;
  }
  return false;
}

void xstate_read(Importer *importer, JsonValue machine) {
  importer->chart.dialect =
      (Dialect){.first_wins = true, .missing_ignored = true, .exact_names = true};
  XstateReader reader = {.importer = importer, .root = NONE};
  JsonValues members = json_members(machine);
  FoundName id = json_name(json_either(&members, "id", "key"));
  ChartNode root = {.kind = kind_of(&reader, &members), .parent = NONE, .name = id};
  if (!id.text.length) {
    root.name = (FoundName){.text = text_of("machine"),
                            .span = {machine.span.start, machine.span.start + 1}};
    id.text = text_of("(machine)");
  }
  if (root.kind == NODE_PARALLEL || has_behaviour(&members)) {
    reader.root = importer_add_node(importer, root);
    ChartArrow start = {.span = root.name.span, .source = NONE, .trigger = TRIGGER_INITIAL};
    ARRAY_PUSH(importer->arena, &start.targets, reader.root);
    importer_add_arrow(importer, start);
  }
  xstate_register(&reader, reader.root, id.text);
  read_state(&reader, reader.root, &members);
  xstate_add_arrows(&reader);
  xstate_declare_context(&reader, json_member(&members, "context"));
  assignments_drop_unmodelled(importer);
}
