#include "syntax/resolve/lists.h"

enum { CELL_ROLES = 1U << ROLE_SOURCE | 1U << ROLE_INPUT };

static uint32_t any_count(const Specification *spec, Part part) {
  return part == PART_TARGET ? spec->state_count : (uint32_t)spec->any_outputs.count;
}

double lists_measure(Arena *arena, const Specification *spec, const Line *line,
                     Diagnostics *diagnostics) {
  double lengths[PART_COUNT] = {0};
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &spec->tree->tokens.items[at];
    Part part = token->role == ROLE_NONE ? PART_COUNT : part_of_role(token->role);
    if (part == PART_COUNT)
      continue;
    uint32_t count = token->kind == TOKEN_ANY ? any_count(spec, part) : 1;
    if (count == 0 && part == PART_OUTPUT)
      diagnostics_add(arena, diagnostics, CODE_UNKNOWN_NAME, token->span,
                      "`?` stands for any output, but none is named. List them in an `outputs` "
                      "line.");
    lengths[part] += count;
  }
  double product = 1;
  for (Part part = 0; part < PART_COUNT; part++)
    product *= lengths[part] > 0 ? lengths[part] : 1;
  return product;
}

static void spell_clause(Lists *lists, const Clause *clause) {
  const Specification *spec = lists->spec;
  const Term *terms = spec->tree->terms.items;
  for (uint32_t at = terms[clause->root].first; at <= clause->root; at++) {
    ARRAY_PUSH(lists->arena, &lists->spelling, terms[at].kind);
    ARRAY_PUSH(lists->arena, &lists->spelling,
               terms[at].kind == TERM_WORD ? spec->meanings[terms[at].token]
                                           : (uint32_t)terms[at].value);
  }
  ARRAY_PUSH(lists->arena, &lists->spelling, NONE);
  ARRAY_PUSH(lists->arena, &lists->spelling,
             clause->kind == CLAUSE_ASSIGNMENT ? spec->meanings[clause->owner] : NONE);
}

// A number for the clauses of one kind, and for arguments of one owner. NONE if there are none.
static uint32_t number_clauses(Lists *lists, const Line *line, ClauseKind kind, uint32_t owner) {
  lists->spelling.count = 0;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &lists->spec->tree->clauses.items[at];
    if (clause->kind == kind && (kind != CLAUSE_ARGUMENT || clause->owner == owner))
      spell_clause(lists, clause);
  }
  return lists->spelling.count
             ? names_add(lists->arena, &lists->forms, text_of_indices(&lists->spelling))
             : NONE;
}

// A plain output is its own form. The others are numbered after those.
static void give_forms(Lists *lists, const Line *line) {
  uint32_t assignments = number_clauses(lists, line, CLAUSE_ASSIGNMENT, NONE);
  ListItems *outputs = &lists->parts[PART_OUTPUT];
  for (ListItem *output = outputs->items; output < outputs->items + outputs->count; output++) {
    uint32_t parts[] = {output->number, NONE, assignments};
    if (output->token != NONE && output->token + 1 < line->end &&
        lists->spec->tree->tokens.items[output->token + 1].kind == TOKEN_OPEN_ROUND)
      parts[1] = number_clauses(lists, line, CLAUSE_ARGUMENT, output->token);
    if (parts[1] != NONE || parts[2] != NONE)
      output->form = names_count(&lists->spec->names.outputs) +
                     names_add(lists->arena, &lists->forms, (Text){(char *)parts, sizeof parts});
  }
}

static inline void gather_token(Lists *lists, uint32_t token, Part part) {
  const Specification *spec = lists->spec;
  TokenKind kind = spec->tree->tokens.items[token].kind;
  uint32_t number = spec->meanings[token];
  if (kind == TOKEN_STAY || kind == TOKEN_NEVER)
    number = kind == TOKEN_STAY ? TARGET_STAY : TARGET_NEVER;
  if (kind != TOKEN_ANY) {
    ARRAY_PUSH(lists->arena, &lists->parts[part], (ListItem){token, number, number});
    return;
  }
  for (uint32_t at = 0; at < any_count(spec, part); at++) {
    number = part == PART_TARGET ? at : spec->any_outputs.items[at];
    ARRAY_PUSH(lists->arena, &lists->parts[part], (ListItem){token, number, number});
  }
}

// `wanted` has a bit for each role.
static void gather(Lists *lists, const Line *line, unsigned wanted) {
  for (Part part = 0; part < PART_COUNT; part++)
    lists->parts[part].count = 0;
  const Token *tokens = lists->spec->tree->tokens.items;
  for (uint32_t at = line->first, end = line->end; at < end; at++)
    if (wanted >> tokens[at].role & 1U)
      gather_token(lists, at, part_of_role(tokens[at].role));
}

void lists_gather_cells(Lists *lists, const Line *line) {
  gather(lists, line, CELL_ROLES);
}

void lists_gather(Lists *lists, const Line *line) {
  gather(lists, line, CELL_ROLES | 1U << ROLE_TARGET | 1U << ROLE_STATE | 1U << ROLE_OUTPUT);
  uint32_t silent = lists->spec->names.silent;
  if (lists->parts[PART_OUTPUT].count == 0)
    ARRAY_PUSH(lists->arena, &lists->parts[PART_OUTPUT], (ListItem){NONE, silent, silent});
  if (line->first_clause < line->end_clause)
    give_forms(lists, line);
}
