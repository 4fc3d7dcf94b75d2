// Actions, guards and the context. JSON holds only the names of functions, and never their code.
#include <string.h>

#include "formats/json/xstate/reader.h"
#include "syntax/text.h"

// A name, or an object with a "type".
typedef struct {
  FoundName name;
  JsonValues members;
} NamedCall;

static NamedCall call_of(JsonValue value) {
  if (value.kind != JSON_OBJECT)
    return (NamedCall){.name = json_name(value)};
  NamedCall call = {.members = json_members(value)};
  JsonValue type = json_member(&call.members, "type");
  if (!json_is_given(type) || text_is(json_name(type).text, "xstate.guard"))
    type = json_member(&call.members, "name");
  call.name = json_name(type);
  call.name.span = json_is_given(type) ? type.span : value.span;
  return call;
}

static bool is_anonymous(Text name) {
  return !name.length || text_starts_with(name, "inline:");
}

// Built-in actions have their arguments in "params", or beside their type.
static JsonValue argument(const NamedCall *call, const char *key) {
  JsonValue params = json_member(&call->members, "params");
  JsonValues members = params.kind == JSON_OBJECT ? json_members(params) : call->members;
  return json_member(&members, key);
}

static bool is_plain(JsonValue value) {
  return value.kind == JSON_NUMBER || value.kind == JSON_TRUE || value.kind == JSON_FALSE;
}

static void add_assignments(XstateReader *reader, const NamedCall *call, ChartActions *actions) {
  Arena *arena = reader->importer->arena;
  JsonValue assignment = argument(call, "assignment");
  JsonValues members = assignment.kind == JSON_OBJECT ? json_members(assignment) : (JsonValues){0};
  if (!members.count) {
    reader->has_functions = true;
    ARRAY_PUSH(arena, actions, (ChartAction){.kind = ACTION_OPAQUE, .what = call->name});
  }
  for (size_t at = 0; at < members.count; at++) {
    JsonValue member = members.items[at];
    Buffer code = {.arena = arena};
    buffer_add(&code, member.key.text);
    buffer_add_string(&code, " = ");
    buffer_add(&code, json_spelling(member));
    FoundName what = {.text = buffer_text(&code), .span = member.span};
    names_add(arena, &reader->assigned, member.key.text);
    ARRAY_PUSH(
        arena, actions,
        (ChartAction){is_plain(member) ? ACTION_CODE : ACTION_OPAQUE, what, member.key.text});
  }
}

static ChartAction action_of(XstateReader *reader, const NamedCall *call) {
  Importer *importer = reader->importer;
  Text name = call->name.text;
  if (is_anonymous(name)) {
    reader->has_functions = true;
    return (ChartAction){.kind = ACTION_OPAQUE,
                         .what = {.text = text_of("inline"), .span = call->name.span}};
  }
  if (!text_starts_with(name, "xstate.")) {
    JsonValue params = json_member(&call->members, "params");
    if (params.kind == JSON_OBJECT ? json_members(params).count : json_is_given(params))
      importer_note(importer, params.span, "The parameters of %s are left out.",
                    importer_quote(importer, name));
    return (ChartAction){.kind = ACTION_OUTPUT, .what = call->name};
  }
  FoundName event = call_of(argument(call, "event")).name;
  bool to_itself = text_is(name, "xstate.raise") ||
                   (text_is(name, "xstate.send") && !json_is_given(argument(call, "to")));
  if (!event.text.length || (to_itself && json_is_given(argument(call, "delay"))))
    return (ChartAction){.kind = ACTION_OPAQUE, .what = call->name};
  return (ChartAction){.kind = to_itself ? ACTION_RAISE : ACTION_OUTPUT, .what = event};
}

ChartActions xstate_actions(XstateReader *reader, JsonValue written) {
  JsonValues items = json_items(written);
  ChartActions actions = {0};
  for (size_t at = 0; at < items.count; at++) {
    NamedCall call = call_of(items.items[at]);
    if (text_is(call.name.text, "xstate.assign")) {
      add_assignments(reader, &call, &actions);
    } else if (text_is(call.name.text, "xstate.choose")) {
      importer_error(reader->importer, call.name.span,
                     "Actions that are chosen by guards cannot be modelled. Give each its own "
                     "guarded transition.");
    } else {
      ChartAction action = action_of(reader, &call);
      ARRAY_PUSH(reader->importer->arena, &actions, action);
    }
  }
  for (size_t at = 0; at < actions.count; at++)
    if (actions.items[at].kind == ACTION_OPAQUE)
      importer_note(reader->importer, actions.items[at].what.span, "The action %s is left out.",
                    importer_quote(reader->importer, actions.items[at].what.text));
  return actions;
}

static void add_in_state(XstateReader *reader, Buffer *guard, uint32_t source, JsonValue state) {
  Importer *importer = reader->importer;
  Buffer path = {.arena = importer->arena};
  while (state.kind == JSON_OBJECT) {
    JsonValues members = json_members(state);
    if (members.count != 1)
      break;
    state = members.items[0];
    buffer_add(&path, state.key.text);
    buffer_add_byte(&path, '.');
  }
  buffer_add(&path, json_name(state).text);
  uint32_t scope = reader->root, node = NONE;
  // In version 4, a path starts at the grandparent.
  uint32_t parent = source == NONE ? NONE : importer->chart.nodes.items[source].parent;
  if (reader->is_version_4 && parent != NONE && parent != reader->root)
    scope = importer->chart.nodes.items[parent].parent;
  FoundName target = {.text = buffer_text(&path), .span = state.span};
  if (!xstate_find(reader, source, scope, target, &node))
    return;
  if (node == NONE) {
    buffer_add_string(guard, "true");
    return;
  }
  Text *id = &importer->chart.nodes.items[node].id;
  if (!id->length)
    *id = text_of(arena_format(importer->arena, "state%u", node));
  buffer_format(guard, "In('%.*s')", (int)id->length, id->bytes);
}

// Parameters tell apart the uses of one guard.
static void add_parameters(Buffer *guard, const NamedCall *call) {
  JsonValue params = json_either(&call->members, "params", "guards");
  if (!json_is_given(params) || (params.kind == JSON_OBJECT && !json_members(params).count))
    return;
  Text text = json_spelling(params);
  bool spaced = true;
  for (size_t at = 0; at < text.length; at++) {
    char byte = text.bytes[at];
    bool is_space = strchr(" \t\r\n\"{}[]", byte) != NULL, is_mark = byte == ':' || byte == ',';
    if (!is_space && spaced && !is_mark)
      buffer_add_byte(guard, ' ');
    if (!is_space)
      buffer_add_byte(guard, byte);
    spaced = is_space || is_mark;
  }
}

static void add_condition(Buffer *guard, Text condition) {
  static const char CONTEXT[] = "context.";
  for (size_t at = 0; at < condition.length; at++)
    if (text_starts_with(text_from(condition, at), CONTEXT) &&
        (at == 0 || strchr(" (!&|<>=", condition.bytes[at - 1])))
      at += strlen(CONTEXT) - 1;
    else
      buffer_add_byte(guard, condition.bytes[at]);
}

FoundName xstate_guard(XstateReader *reader, const PendingTransition *pending, uint32_t *ordinal) {
  Importer *importer = reader->importer;
  JsonValue value = json_either(&pending->members, "guard", "cond");
  JsonValue state = json_member(&pending->members, "in");
  NamedCall call = call_of(value);
  Buffer guard = {.arena = importer->arena};
  if (text_is(call.name.text, "xstate.stateIn") && json_is_given(argument(&call, "stateValue"))) {
    add_in_state(reader, &guard, pending->source, argument(&call, "stateValue"));
  } else if (json_is_given(value) && is_anonymous(call.name.text)) {
    if (pending->source != NONE)
      buffer_add(&guard, importer->chart.nodes.items[pending->source].name.text);
    buffer_format(&guard, " guard %u", ++*ordinal);
    importer_note(importer, value.span, "This guard has no name, so it is called %s.",
                  importer_quote(importer, buffer_text(&guard)));
  } else {
    add_condition(&guard, call.name.text);
    add_parameters(&guard, &call);
  }
  if (json_is_given(state)) {
    buffer_add_string(&guard, guard.bytes.count ? " && " : "");
    add_in_state(reader, &guard, pending->source, state);
  }
  return (FoundName){.text = buffer_text(&guard),
                     .span = json_is_given(value) ? value.span : state.span};
}

void xstate_declare_context(XstateReader *reader, JsonValue context) {
  Importer *importer = reader->importer;
  JsonValues members = context.kind == JSON_OBJECT ? json_members(context) : (JsonValues){0};
  size_t kept = 0;
  for (size_t at = 0; at < members.count; at++) {
    JsonValue member = members.items[at];
    if (!is_plain(member) || names_find(&reader->assigned, member.key.text) == NONE)
      continue;
    kept++;
    ARRAY_PUSH(importer->arena, &importer->chart.variables,
               (ChartVariable){member.key, {.text = json_spelling(member), .span = member.span}});
  }
  if (kept < members.count)
    importer_note(importer, context.key.span,
                  "The file does not say how some of the context changes, so that is left out. A "
                  "guard on it is a condition that the tester brings about.");
  if (kept && reader->has_functions)
    importer_warn(importer, context.key.span,
                  "Actions whose code is not in the file are taken to leave the context alone.");
}
