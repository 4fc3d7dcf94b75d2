// `nfsm mutate`: a model widened with faults.
#include "analysis/drafting/mutate.h"

#include "analysis/lookup.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"

// One name as it is, or else a list as in a declaration. Empty if it is neither.
static Names read_list(Arena *arena, const Names *known, const char *text) {
  Names listed = {0};
  if (names_find(known, text_of(text)) != NONE) {
    names_add(arena, &listed, text_of(text));
    return listed;
  }
  Diagnostics diagnostics = {0};
  Tree tree = tree_parse(arena, text_of(arena_format(arena, "states %s", text)), &diagnostics);
  for (uint32_t token = 1; token < tree.tokens.count; token++) {
    TokenKind kind = tree.tokens.items[token].kind;
    if (kind == TOKEN_NAME)
      names_add(arena, &listed, tree_name(arena, &tree, token));
    else if (kind != TOKEN_COMMA)
      return (Names){0};
  }
  return listed;
}

// Marks the names that the flag lists, or all if it is not given. Returns NULL, or what is wrong.
static const char *choose(Invocation *invocation, FlagId id, const char *noun, const Names *known,
                          bool *chosen) {
  Arena *arena = invocation->arena;
  const char *text = invocation->flags[id].text;
  Names listed = text ? read_list(arena, known, text) : *known;
  if (!names_count(&listed))
    return arena_format(arena, "%s takes names such as `a,b,\"c/d\"`, not `%s`.",
                        flag_get(id)->name, printable(arena, text_of(text)));
  for (uint32_t at = 0; at < names_count(&listed); at++) {
    Text name = listed.texts.items[at];
    uint32_t number = names_find(known, name);
    if (number == NONE)
      return lookup_unknown_message(arena, noun, known, name);
    chosen[number] = true;
  }
  return NULL;
}

static ExitCode run(Invocation *invocation) {
  Arena *arena = invocation->arena;
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  const Vocabulary *names = &file.source->spec.names;
  bool *states = ARENA_NEW(arena, bool, names_count(&names->states));
  bool *inputs = ARENA_NEW(arena, bool, names_count(&names->inputs));
  const char *problem = choose(invocation, FLAG_AT_STATES, "state", &names->states, states);
  if (!problem)
    problem = choose(invocation, FLAG_AT_INPUTS, "input", &names->inputs, inputs);
  if (problem)
    return refuse_usage(invocation, problem);

  Random random = {invocation->flags[FLAG_SEED].number};
  Mutation mutation = {.faults = (Faults)invocation->flags[FLAG_FAULTS].number,
                       .degree = (uint32_t)invocation->flags[FLAG_DEGREE].number,
                       .cases = mutate_draw_cases(arena, &file.source->spec, states, inputs,
                                                  (uint32_t)invocation->flags[FLAG_SHARE].number,
                                                  &random)};
  Mutant mutant;
  problem = mutate_source(arena, file.source, mutation, &random, &mutant);
  if (problem) {
    complain(invocation, "%s. Lower --degree, or choose fewer pairs.", problem);
    return EXIT_TROUBLE;
  }
  if (!output_write_new_model(invocation, mutant.text))
    return EXIT_TROUBLE;
  complain(invocation, "added %zu transition%s to %zu pair%s", mutant.added, plural(mutant.added),
           mutant.widened_pairs, plural(mutant.widened_pairs));
  return EXIT_OK;
}

const Command command_mutate = {
    .name = "mutate",
    .synopsis = "FILE [FLAGS]",
    .summary = "Widen a distrusted model with the faults that it may have",
    .details = "Adds random wrong outputs and targets until each chosen pair has --degree\n"
               "transitions, or all that it can have. The original stays a candidate, and its\n"
               "comments and answers stay. The same flags give the same model.\n",
    .example = "draft.nfsm --faults output --states idle,busy -o wide.nfsm",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_FAULTS) | FLAG_BIT(FLAG_AT_STATES) | FLAG_BIT(FLAG_AT_INPUTS) |
             FLAG_BIT(FLAG_DEGREE) | FLAG_BIT(FLAG_SHARE) | FLAG_BIT(FLAG_SEED) |
             FLAG_BIT(FLAG_OUTPUT),
    .run = run,
};
