// The names of states, groups, inputs and outputs, and which of them each token means.

#include "syntax/parts.h"
#include "syntax/print.h"
#include "syntax/resolve/resolver.h"
#include "syntax/text.h"

// States, inputs or outputs.
typedef struct {
  const char *noun, *advice;
  Names *names;
  bool *declared;
} Kind;

typedef struct {
  Resolver *resolver;
  Names groups;
  Indices group_tokens; // Until the states are all known, these mean a number among the groups.
} Reader;

static Kind kind_of(const Resolver *resolver, uint32_t token) {
  Specification *spec = resolver->spec;
  switch (resolver_token(resolver, token)->role) {
  case ROLE_INPUT:
    return (Kind){"input", " Add it to the `inputs` line.", &spec->names.inputs,
                  &spec->inputs_declared};
  case ROLE_OUTPUT:
    return (Kind){"output", " Add it to the `outputs` line.", &spec->names.outputs,
                  &spec->outputs_declared};
  default:
    return (Kind){"state", " Add it to the `states` line.", &spec->names.states,
                  &spec->states_declared};
  }
}

typedef void Visit(Reader *reader, uint32_t token, Text name);

// `line_kinds` has one bit for each LineKind to visit.
static void visit_names(Reader *reader, unsigned line_kinds, Visit *visit) {
  Resolver *resolver = reader->resolver;
  const Tree *tree = resolver->spec->tree;
  for (resolver->line = 0; resolver->line < tree->lines.count; resolver->line++) {
    const Line *line = &tree->lines.items[resolver->line];
    if (!(line_kinds >> line->kind & 1U))
      continue;
    for (uint32_t token = line->first; token < line->end; token++) {
      const Token *found = &tree->tokens.items[token];
      if (found->kind == TOKEN_NAME && part_of_role(found->role) != PART_COUNT)
        visit(reader, token, resolver_name(resolver, token));
    }
  }
}

static void declare_group(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  uint32_t known = names_count(&reader->groups);
  if (resolver_token(resolver, token)->role == ROLE_GROUP &&
      names_add(resolver->arena, &reader->groups, name) < known)
    resolver_report(resolver, CODE_OVERLAP, resolver_token(resolver, token)->span,
                    "The group `%s` is already declared. List all its members in one line.",
                    shown_name(resolver->arena, name));
}

static bool take_as_group(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  if (!names_count(&reader->groups) ||
      part_of_role(resolver_token(resolver, token)->role) > PART_TARGET)
    return false;
  resolver->meanings[token] = names_find(&reader->groups, name);
  if (resolver->meanings[token] != NONE)
    ARRAY_PUSH(resolver->arena, &reader->group_tokens, token);
  return resolver->meanings[token] != NONE;
}

static void declare(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  Kind kind = kind_of(resolver, token);
  Span span = resolver_token(resolver, token)->span;
  uint32_t known = names_count(kind.names);
  *kind.declared = true;
  if (take_as_group(reader, token, name)) {
    resolver_report(resolver, CODE_OVERLAP, span,
                    "`%s` is a group, so it cannot be a state too. Delete it here.",
                    shown_name(resolver->arena, name));
    return;
  }
  resolver->meanings[token] = names_add(resolver->arena, kind.names, name);
  if (resolver->meanings[token] < known && diagnostics_admit(resolver->diagnostics, CODE_DUPLICATE))
    diagnostics_add(resolver->arena, resolver->diagnostics, CODE_DUPLICATE, span,
                    "The %s `%s` is already declared.", kind.noun,
                    shown_name(resolver->arena, name));
}

static void introduce_or_look_up(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  if (take_as_group(reader, token, name))
    return;
  Kind kind = kind_of(resolver, token);
  resolver->meanings[token] =
      *kind.declared ? names_find(kind.names, name) : names_add(resolver->arena, kind.names, name);
  if (resolver->meanings[token] == NONE)
    resolver_report_unknown(resolver, token, kind.noun, kind.names, kind.advice);
}

// Answers could not tell such a name from a step that cannot happen.
static void refuse_never(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  const Token *found = resolver_token(resolver, token);
  if (text_is(name, NEVER_NAME) && found->role != ROLE_INPUT)
    resolver_report(resolver, CODE_SYNTAX, found->span,
                    "In this file `(never)` is a step that cannot happen. Write that as a target "
                    "without quotes, or choose another name.");
}

static void close_outputs(Arena *arena, Vocabulary *names) {
  names->own_output_count = names_count(&names->outputs);
  names->silent = names_add(arena, &names->outputs, text_of(SILENT_NAME));
}

static void close_places(Reader *reader) {
  Resolver *resolver = reader->resolver;
  Specification *spec = resolver->spec;
  spec->state_count = names_count(&spec->names.states);
  for (uint32_t group = 0; group < names_count(&reader->groups); group++)
    names_add(resolver->arena, &spec->names.states, reader->groups.texts.items[group]);
  for (size_t at = 0; at < reader->group_tokens.count; at++)
    resolver->meanings[reader->group_tokens.items[at]] += spec->state_count;
  for (uint32_t token = 0; spec->has_rules && token < spec->tree->tokens.count; token++)
    if (resolver_token(resolver, token)->kind == TOKEN_STAR &&
        resolver_token(resolver, token)->role == ROLE_SOURCE)
      resolver->meanings[token] = spec_any_scope(spec);
}

static void list_any_outputs(Resolver *resolver) {
  enum { WITH_VALUES = 1, WITHOUT = 2 };
  Specification *spec = resolver->spec;
  const Tree *tree = spec->tree;
  uint8_t *uses = ARENA_NEW(resolver->arena, uint8_t, names_count(&spec->names.outputs));
  for (size_t index = 0; spec->has_rules && index < tree->lines.count; index++) {
    const Line *line = &tree->lines.items[index];
    for (uint32_t at = line->first; line->kind == LINE_TRANSITION && at < line->end; at++) {
      bool has_values = at + 1 < line->end && tree->tokens.items[at + 1].kind == TOKEN_OPEN_ROUND;
      if (tree->tokens.items[at].role == ROLE_OUTPUT && spec->meanings[at] != NONE)
        uses[spec->meanings[at]] |= has_values ? WITH_VALUES : WITHOUT;
    }
  }
  for (uint32_t output = 0; output < spec->names.own_output_count; output++)
    if (uses[output] != WITH_VALUES && (output != spec->names.silent || spec->silent_declared))
      ARRAY_PUSH(resolver->arena, &spec->any_outputs, output);
}

void resolve_names(Resolver *resolver) {
  enum { USES = 1U << LINE_TRANSITION | 1U << LINE_INITIAL | 1U << LINE_GROUP };
  Specification *spec = resolver->spec;
  Reader reader = {.resolver = resolver};
  visit_names(&reader, 1U << LINE_GROUP, declare_group);
  visit_names(&reader, 1U << LINE_STATES | 1U << LINE_INPUTS | 1U << LINE_OUTPUTS, declare);
  spec->silent_declared = names_find(&spec->names.outputs, text_of(SILENT_NAME)) != NONE;
  // `-` joins the outputs as soon as the model's own are all known.
  if (spec->outputs_declared)
    close_outputs(resolver->arena, &spec->names);
  visit_names(&reader, USES, introduce_or_look_up);
  if (!spec->outputs_declared)
    close_outputs(resolver->arena, &spec->names);
  if (spec->has_never)
    visit_names(&reader, USES, refuse_never);
  close_places(&reader);
  list_any_outputs(resolver);
}

static void resolve_input(Resolver *resolver, uint32_t token, Text name) {
  Specification *spec = resolver->spec;
  uint32_t input = names_find(&spec->names.inputs, name);
  for (size_t end = name.length; input == NONE && spec->has_rules && end-- > 0;)
    if (name.bytes[end] == '(')
      input = names_find(&spec->names.inputs, text_slice(name, 0, end));
  resolver->meanings[token] = input;
  if (input != NONE && (!spec->has_rules || names_find(&spec->instances, name) != NONE))
    return;
  if (input == NONE) {
    resolver_report_unknown(resolver, token, "input", &spec->names.inputs,
                            spec->inputs_declared ? kind_of(resolver, token).advice
                                                  : " Add a transition that takes it.");
    return;
  }
  const Signature *signature = &spec->signatures[input];
  if (signature->instance_count == 0) { // Its declaration has the error.
    resolver->faulty[resolver->line] = true;
    return;
  }
  Buffer example = {.arena = resolver->arena};
  show_step_name(&example, spec->instances.texts.items[signature->first_instance], true);
  resolver_report(resolver, CODE_UNKNOWN_NAME, resolver_token(resolver, token)->span,
                  "This does not fit the values that `%s` is declared with. One input that does is "
                  "`%s`.",
                  shown_number(resolver->arena, &spec->names.inputs, input),
                  buffer_text(&example).bytes);
}

// Answers and tests introduce no input.
static void resolve_step(Reader *reader, uint32_t token, Text name) {
  Resolver *resolver = reader->resolver;
  Specification *spec = resolver->spec;
  if (resolver_token(resolver, token)->role == ROLE_INPUT) {
    resolve_input(resolver, token, name);
    return;
  }
  if (spec->has_rules) {
    OutputParts parts = spec_split_output(spec, name);
    resolver->meanings[token] = parts.output;
    if (parts.state != NONE || parts.output != NONE ||
        (spec->has_never && text_is(name, NEVER_NAME)))
      return;
  }
  introduce_or_look_up(reader, token, name);
}

void resolve_steps(Resolver *resolver) {
  visit_names(&(Reader){.resolver = resolver},
              1U << LINE_EXPECT | 1U << LINE_REJECT | 1U << LINE_TEST | 1U << LINE_SKIP,
              resolve_step);
}
