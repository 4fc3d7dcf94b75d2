// The warnings that only a text with rules can have.

#include "syntax/print.h"
#include "syntax/warnings.h"

static void warn_of_dead_guards(Arena *arena, Arena *scratch, Source *source) {
  const Tree *tree = &source->tree;
  bool *enabled = ARENA_NEW(scratch, bool, tree->lines.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    enabled[source->spec.mentions.items[at].line] = true;
  for (size_t at = 0; at < tree->lines.count; at++) {
    if (tree->lines.items[at].kind != LINE_TRANSITION || enabled[at])
      continue;
    const Clause *guard = tree_guard(tree, &tree->lines.items[at]);
    diagnostics_add(arena, &source->diagnostics, CODE_NEVER_HOLDS, guard->span, "%s",
                    guard->root == NONE
                        ? "This `[else]` never holds: the other lines for this source and input "
                          "cover all values."
                        : "This guard holds for none of the declared values, so the line has no "
                          "effect.");
  }
}

// A variable that only feeds itself is not read, and an answer does not put an option to use.
static void note_read_words(const Specification *spec, const Line *line, bool *read) {
  const Tree *tree = spec->tree;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->root == NONE || line_kind_answers(line->kind))
      continue;
    uint32_t assigned = clause->kind == CLAUSE_ASSIGNMENT ? spec->meanings[clause->owner] : NONE;
    for (uint32_t term = tree->terms.items[clause->root].first; term <= clause->root; term++) {
      uint32_t word = spec->meanings[tree->terms.items[term].token];
      if (tree->terms.items[term].kind == TERM_WORD && word != assigned)
        read[word] = true;
    }
  }
}

static void warn_of_unused_words(Arena *arena, Arena *scratch, Source *source) {
  const Specification *spec = &source->spec;
  bool *read = ARENA_NEW(scratch, bool, spec->words.count);
  for (size_t at = 0; at < source->tree.lines.count; at++)
    note_read_words(spec, &source->tree.lines.items[at], read);
  for (uint32_t at = 0; at < spec->words.count; at++) {
    const Word *word = &spec->words.items[at];
    if (word->kind <= WORD_VARIABLE && !read[at])
      diagnostics_add(
          arena, &source->diagnostics, CODE_UNUSED, source->tree.tokens.items[word->token].span,
          "Nothing depends on the %s `%s`. Use it in a guard or an output, or delete it.",
          word_kind_noun(word->kind), shown_number(scratch, &spec->word_names, at));
  }
}

void warn_of_rules(Arena *arena, Source *source) {
  Arena scratch = {0};
  warn_of_dead_guards(arena, &scratch, source);
  warn_of_unused_words(arena, &scratch, source);
  arena_release(&scratch);
}

// Values for which a step takes one transition.
typedef struct {
  const Source *source;
  Buffer text;
} Example;

static void add_value(Example *example, uint32_t word, int64_t value) {
  const Specification *spec = &example->source->spec;
  Buffer spelled = {.arena = example->text.arena};
  print_word(&spelled, spec->word_names.texts.items[word]);
  buffer_add_string(&spelled, " == ");
  spec_print_value(&spelled, spec, spec->words.items[word].domain.type, value);
  buffer_add_string(&example->text, example->text.bytes.count ? " and " : " when `");
  show_text(&example->text, buffer_text(&spelled));
}

static bool guards_use(const Specification *spec, uint32_t state, uint32_t input, uint32_t word) {
  const Tree *tree = spec->tree;
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const uint32_t *first = spec->first_scope_line + spec_cell(spec, scope, input);
    for (uint32_t at = first[0]; at < first[1]; at++) {
      uint32_t root = tree_guard(tree, &tree->lines.items[spec->scope_lines[at]])->root;
      for (uint32_t term = tree->terms.items[root].first; term <= root; term++)
        if (tree->terms.items[term].kind == TERM_WORD &&
            spec->meanings[tree->terms.items[term].token] == word)
          return true;
    }
  }
  return false;
}

// Walks back from the transition's leaf. Only doubts lead to an implied transition.
static void add_readings(Example *example, uint32_t transition) {
  const Specification *spec = &example->source->spec;
  const Machine *machine = &example->source->named.model.machine;
  const ChoiceTable *choices = &machine->choices;
  uint32_t pair = machine->transitions[transition].pair;
  uint32_t sought = EXIT_LEAF + transition - machine->first[pair];
  for (uint32_t at = machine->selectors[pair].end; at-- > machine->selectors[pair].first;) {
    Fork fork = choices->forks[at];
    for (uint32_t rank = 0;
         fork.choice >= choices->first_doubt && rank < choice_degree(choices, fork.choice);
         rank++) {
      if (choices->exits[fork.first_exit + rank] != sought)
        continue;
      uint32_t word = spec->doubts.items[fork.choice - choices->first_doubt];
      add_value(example, word, domain_value(&spec->words.items[word].domain, rank));
      sought = at;
    }
  }
}

void warn_of_uncovered(Arena *arena, Source *source, uint32_t line, uint32_t transition) {
  if (!diagnostics_admit(&source->diagnostics, CODE_INCOMPLETE))
    return;
  const Specification *spec = &source->spec;
  const Machine *machine = &source->named.model.machine;
  uint32_t pair = machine->transitions[transition].pair;
  uint32_t location = pair / machine->input_count % source->map.location_count;
  uint32_t setting = pair / machine->input_count / source->map.location_count;
  uint32_t state = source->map.state_of[location];
  uint32_t input = source->map.input_of[pair % machine->input_count];
  Example example = {source, {.arena = arena}};
  for (size_t at = 0; at < spec->variables.count; at++)
    if (guards_use(spec, state, input, spec->variables.items[at]))
      add_value(&example, spec->variables.items[at],
                source->map.values[location * spec->variables.count + at]);
  add_readings(&example, transition);
  for (size_t at = 0; machine->consults && at < spec->options.count; at++)
    if (machine->consults[pair] >> at & 1U)
      add_value(&example, spec->options.items[at],
                domain_value(&spec->words.items[spec->options.items[at]].domain,
                             option_rank(&source->named.names.options.items[at], setting)));
  buffer_add_string(&example.text, example.text.bytes.count ? "`" : "");
  diagnostics_add(arena, &source->diagnostics, CODE_INCOMPLETE,
                  tree_guard(&source->tree, &source->tree.lines.items[line])->span,
                  "No line covers `%s` in state `%s`%s, so it stays put. Add a line with "
                  "`[else]`" ADVICE_TO_IGNORE ".",
                  shown_input(arena, &source->named.names, pair % machine->input_count),
                  shown_number(arena, &spec->names.states, state),
                  buffer_text(&example.text).bytes);
}
