// The warnings that only a text with rules can have.

#include "syntax/gaps.h"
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

static const bool *find_guard_words(Arena *scratch, const Specification *spec, uint32_t state,
                                    uint32_t input) {
  const Tree *tree = spec->tree;
  bool *used = ARENA_NEW(scratch, bool, spec->words.count);
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const uint32_t *first = spec->first_scope_line + spec_cell(spec, scope, input);
    for (uint32_t at = first[0]; at < first[1]; at++) {
      uint32_t root = tree_guard(tree, &tree->lines.items[spec->scope_lines[at]])->root;
      for (uint32_t term = tree->terms.items[root].first; term <= root; term++)
        if (tree->terms.items[term].kind == TERM_WORD)
          used[spec->meanings[tree->terms.items[term].token]] = true;
    }
  }
  return used;
}

// The rank of the word's value in the gap, or NONE if it has no say there.
static uint32_t rank_in_gap(const Source *source, const Word *word, Gap gap) {
  const Machine *machine = &source->named.model.machine;
  uint32_t state = gap.pair / machine->input_count;
  size_t location = state % source->map.location_count;
  if (word->kind == WORD_VARIABLE)
    return domain_rank(&word->domain,
                       source->map.values[location * source->spec.variables.count + word->rank]);
  if (word->kind == WORD_DOUBT)
    return gap.readings[word->rank];
  if (word->kind == WORD_OPTION && machine->consults &&
      (machine->consults[gap.pair] >> word->rank & 1U))
    return option_rank(&source->named.names.options.items[word->rank],
                       state / source->map.location_count);
  return NONE;
}

static void warn_of_gap(Arena *arena, Source *source, const Case *implied, Gap gap) {
  const Specification *spec = &source->spec;
  Arena scratch = {0};
  const bool *used = find_guard_words(&scratch, spec, implied->scope, implied->input);
  Example example = {source, {.arena = &scratch}};
  for (uint32_t at = 0; at < spec->words.count; at++) {
    uint32_t rank = used[at] ? rank_in_gap(source, &spec->words.items[at], gap) : NONE;
    if (rank != NONE)
      add_value(&example, at, domain_value(&spec->words.items[at].domain, rank));
  }
  buffer_add_string(&example.text, example.text.bytes.count ? "`" : "");
  uint32_t line = spec_first_line_for(spec, implied->scope, implied->input);
  diagnostics_add(arena, &source->diagnostics, CODE_INCOMPLETE,
                  tree_guard(&source->tree, &source->tree.lines.items[line])->span,
                  "No line covers `%s` in state `%s`%s, so it stays put. Add a line with "
                  "`[else]`" ADVICE_TO_IGNORE ".",
                  shown_input(&scratch, &source->named.names,
                              gap.pair % source->named.model.machine.input_count),
                  shown_number(&scratch, &spec->names.states, implied->scope),
                  buffer_text(&example.text).bytes);
  arena_release(&scratch);
}

static void warn_of_gaps(Arena *arena, Arena *scratch, Source *source) {
  const Gap *gaps = gaps_find(scratch, source);
  for (size_t at = 0; at < source->spec.cases.count; at++)
    if (gaps[at].readings && diagnostics_admit(&source->diagnostics, CODE_INCOMPLETE))
      warn_of_gap(arena, source, &source->spec.cases.items[at], gaps[at]);
}

void warn_of_rules(Arena *arena, Source *source) {
  Arena scratch = {0};
  warn_of_dead_guards(arena, &scratch, source);
  warn_of_unused_words(arena, &scratch, source);
  if (source->spec.otherwise == OTHERWISE_WARN)
    warn_of_gaps(arena, &scratch, source);
  arena_release(&scratch);
}
