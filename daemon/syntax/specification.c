#include "syntax/specification.h"

#include <inttypes.h>

#include "syntax/parts.h"
#include "syntax/print.h"
#include "syntax/text.h"

uint32_t domain_rank(const Domain *domain, int64_t value) {
  if (value < domain->low || value > domain->high)
    return NONE;
  if (!domain->listed)
    return (uint32_t)(value - domain->low);
  for (uint32_t rank = 0; rank < domain->count; rank++)
    if (domain->listed[rank] == value)
      return rank;
  return NONE;
}

uint32_t spec_find_case(const Specification *spec, uint32_t cell, const Indices *lines) {
  uint32_t low = spec->first_case[cell];
  uint32_t high = spec->first_case[cell + 1] - 1;
  high -= spec->cases.items[high].lines.count == 0;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (indices_compare(&spec->cases.items[middle].lines, lines) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

uint32_t spec_implied_case(const Specification *spec, uint32_t state, uint32_t input) {
  const uint32_t *first = spec->first_case + spec_cell(spec, state, input);
  return first[0] < first[1] && spec->cases.items[first[1] - 1].lines.count == 0 ? first[1] - 1
                                                                                 : NONE;
}

uint32_t spec_first_line_for(const Specification *spec, uint32_t state, uint32_t input) {
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const uint32_t *first = spec->first_scope_line + spec_cell(spec, scope, input);
    if (first[0] < first[1])
      return spec->scope_lines[first[0]];
  }
  return NONE;
}

size_t spec_mentions_end(const Specification *spec, size_t start) {
  size_t end = start;
  while (end < spec->mentions.count &&
         spec->mentions.items[end].line == spec->mentions.items[start].line)
    end++;
  return end;
}

static int homeliness(Role role) {
  return role == ROLE_GROUP ? 2 : role == ROLE_SOURCE;
}

const uint32_t *spec_place_homes(Arena *arena, const Specification *spec) {
  const Token *tokens = spec->tree->tokens.items;
  uint32_t *homes = indices_unset(arena, spec_any_scope(spec));
  for (uint32_t token = 0; token < spec->tree->tokens.count; token++) {
    if (tokens[token].kind != TOKEN_NAME || part_of_role(tokens[token].role) > PART_TARGET ||
        spec->meanings[token] == NONE)
      continue;
    uint32_t *home = &homes[spec->meanings[token]];
    if (*home == NONE || homeliness(tokens[token].role) > homeliness(tokens[*home].role))
      *home = token;
  }
  return homes;
}

Domain spec_clause_values(const Specification *spec, const Clause *clause) {
  if (clause->root == NONE)
    return (Domain){TYPE_TRUTH, 2, 0, 1, NULL};
  const Term *term = &spec->tree->terms.items[clause->root];
  if (term->kind == TERM_WORD)
    return spec->words.items[spec->meanings[term->token]].domain;
  int64_t low = term->kind == TERM_RANGE ? term[-2].value : term->value;
  int64_t high = term->kind == TERM_RANGE ? term[-1].value : term->value;
  return (Domain){term->kind == TERM_TRUTH ? TYPE_TRUTH : TYPE_NUMBER, (uint32_t)(high - low + 1),
                  low, high, NULL};
}

const Parameter *spec_parameter(const Specification *spec, uint32_t input, uint32_t word) {
  const Signature *signature = &spec->signatures[input];
  for (size_t at = 0; at < signature->parameters.count; at++)
    if (signature->parameters.items[at].word == word)
      return &signature->parameters.items[at];
  return NULL;
}

// The model's own output that the name spells from `start` on, with or without values.
static bool split_written(const Specification *spec, Text name, uint32_t start,
                          OutputParts *parts) {
  uint32_t end = (uint32_t)name.length;
  uint32_t output = names_find(&spec->names.outputs, text_from(name, start));
  while (output == NONE && name.bytes[name.length - 1] == ')' && end-- > start)
    if (name.bytes[end] == '(')
      output = names_find(&spec->names.outputs, text_slice(name, start, end));
  if (output == NONE || vocabulary_is_foreign(&spec->names, output))
    return false;
  parts->output = output;
  parts->output_span = (Span){start, end};
  return true;
}

OutputParts spec_split_output(const Specification *spec, Text name) {
  OutputParts parts = {.state = NONE, .output = NONE};
  if (!spec->observes_state) {
    split_written(spec, name, 0, &parts);
    return parts;
  }
  for (uint32_t end = (uint32_t)name.length; end > 0; end--) {
    if (end < name.length && name.bytes[end] != '+')
      continue;
    uint32_t state = names_find(&spec->names.states, text_slice(name, 0, end));
    if (state < spec->state_count &&
        (end == name.length || split_written(spec, name, end + 1, &parts))) {
      parts.state = state;
      parts.state_span = (Span){0, end};
      break;
    }
  }
  return parts;
}

bool spec_admits_output(const Specification *spec, Text name) {
  if (!spec->outputs_declared || names_find(&spec->names.outputs, name) != NONE)
    return true;
  OutputParts parts = spec_split_output(spec, name);
  return spec->has_rules && (parts.state != NONE || parts.output != NONE ||
                             (spec->has_never && text_is(name, NEVER_NAME)));
}

const char *word_kind_noun(WordKind kind) {
  static const char *const NOUNS[] = {"doubt", "option", "variable", "parameter", "symbol"};
  return NOUNS[kind];
}

void spec_add_value(Buffer *buffer, const Specification *spec, Type type, int64_t value) {
  if (type == TYPE_SYMBOL)
    buffer_add(buffer, spec->word_names.texts.items[value]);
  else if (type == TYPE_TRUTH)
    buffer_add_string(buffer, value ? "yes" : "no");
  else
    buffer_format(buffer, "%" PRId64, value);
}

void spec_print_value(Buffer *buffer, const Specification *spec, Type type, int64_t value) {
  if (type == TYPE_SYMBOL)
    print_word(buffer, spec->word_names.texts.items[value]);
  else
    spec_add_value(buffer, spec, type, value);
}

void spec_show_target(Buffer *buffer, const Specification *spec, uint32_t target) {
  if (target >= TARGET_NEVER)
    buffer_add_string(buffer, target == TARGET_STAY ? "(stay)" : NEVER_NAME);
  else
    show_name(buffer, spec->names.states.texts.items[target]);
}

void spec_show_scope(Buffer *buffer, const Specification *spec, uint32_t scope) {
  if (scope == spec_any_scope(spec))
    buffer_add_byte(buffer, '*');
  else
    spec_show_target(buffer, spec, scope);
}

void spec_add_clauses(Buffer *buffer, const Specification *spec, const Mention *mention,
                      ClauseKind kind, void (*add_text)(Buffer *, Text)) {
  static const struct {
    const char *opening, *separator, *closing;
  } MARKS[] = {[CLAUSE_GUARD] = {" ", "", ""},
               [CLAUSE_ARGUMENT] = {"(", ", ", ")"},
               [CLAUSE_ASSIGNMENT] = {" { ", "; ", " }"}};
  if (!mention)
    return;
  const Tree *tree = spec->tree;
  const Line *line = &tree->lines.items[mention->line];
  bool any = false;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->kind != kind || (kind == CLAUSE_ARGUMENT && clause->owner != mention->output))
      continue;
    buffer_add_string(buffer, any ? MARKS[kind].separator : MARKS[kind].opening);
    add_text(buffer, span_text(tree->text, clause->span));
    any = true;
  }
  buffer_add_string(buffer, any ? MARKS[kind].closing : "");
}

void spec_show_effect(Buffer *buffer, const Specification *spec, const Mention *mention) {
  uint32_t output = spec->alternatives.items[mention->alternative].output;
  show_name(buffer, spec->names.outputs.texts.items[output]);
  spec_add_clauses(buffer, spec, mention, CLAUSE_ARGUMENT, show_text);
  spec_add_clauses(buffer, spec, mention, CLAUSE_ASSIGNMENT, show_text);
}

void spec_show_mention(Buffer *buffer, const Specification *spec, const Mention *mention) {
  const Alternative *alternative = &spec->alternatives.items[mention->alternative];
  const Case *found = &spec->cases.items[alternative->choice];
  if (found->scope == NONE) {
    buffer_add_string(buffer, "initial ");
    spec_show_target(buffer, spec, alternative->target);
    return;
  }
  spec_show_scope(buffer, spec, found->scope);
  buffer_add_string(buffer, " -> ");
  spec_show_target(buffer, spec, alternative->target);
  buffer_add_string(buffer, " : ");
  show_name(buffer, spec->names.inputs.texts.items[found->input]);
  spec_add_clauses(buffer, spec, mention, CLAUSE_GUARD, show_text);
  if (mention->output != NONE) {
    buffer_add_string(buffer, " / ");
    spec_show_effect(buffer, spec, mention);
  } else if (alternative->target != TARGET_NEVER) {
    spec_add_clauses(buffer, spec, mention, CLAUSE_ASSIGNMENT, show_text);
  }
}
