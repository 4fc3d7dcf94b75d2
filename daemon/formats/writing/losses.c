#include "formats/writing/losses.h"

#include "formats/writing/arrows.h"
#include "syntax/print.h"

enum { MOST_LISTED = 5 };

// Adds the sentence, with the names between its halves, unless there are none.
static void add_list(Buffer *loss, const char *before, const Names *names, const Indices *listed,
                     const char *after) {
  if (listed->count == 0)
    return;
  size_t shown = listed->count > MOST_LISTED ? MOST_LISTED : listed->count;
  buffer_format(loss, " %s ", before);
  for (size_t at = 0; at < shown; at++) {
    show_separator(loss, at, listed->count, " and ");
    buffer_format(loss, "`%s`", shown_number(loss->arena, names, listed->items[at]));
  }
  if (shown < listed->count)
    buffer_format(loss, " and %zu more", listed->count - shown);
  buffer_add_string(loss, after);
}

static void add_words(Buffer *loss, const Specification *spec) {
  static const char *const LOST[][2] = {
      [WORD_DOUBT] = {"The readings of", " are lost: a doubt reads back as prose."},
      [WORD_OPTION] = {"The values of", " are lost: an option reads back as prose."},
      [WORD_VARIABLE] = {"The range of", " is lost: reading back guesses it from the guards."},
      [WORD_PARAMETER] = {"The values of", " are lost: a parameter reads back as prose."},
  };
  for (size_t kind = 0; kind < LENGTH_OF(LOST); kind++) {
    Indices words = {0};
    for (uint32_t at = 0; at < spec->words.count; at++) {
      const Word *word = &spec->words.items[at];
      bool is_constant = kind == WORD_DOUBT && word->domain.count == 1;
      bool lacks_range = kind == WORD_VARIABLE && word->domain.type != TYPE_NUMBER;
      if (word->kind == kind && !is_constant && !lacks_range)
        ARRAY_PUSH(loss->arena, &words, at);
    }
    add_list(loss, LOST[kind][0], &spec->word_names, &words, LOST[kind][1]);
  }
}

static void add_outputs_with_values(Buffer *loss, const Specification *spec) {
  Indices outputs = {0};
  bool *seen = ARENA_NEW(loss->arena, bool, names_count(&spec->names.outputs));
  for (size_t at = 0; at < spec->tree->clauses.count; at++) {
    const Clause *clause = &spec->tree->clauses.items[at];
    uint32_t output = clause->kind == CLAUSE_ARGUMENT ? spec->meanings[clause->owner] : NONE;
    if (output != NONE && !seen[output]) {
      seen[output] = true;
      ARRAY_PUSH(loss->arena, &outputs, output);
    }
  }
  add_list(loss, "The values of", &spec->names.outputs, &outputs,
           " are drawn as expressions, which read back as part of the output's name.");
}

static void add_undrawn_inputs(Buffer *loss, const Specification *spec, const RuleArrows *found) {
  bool *drawn = ARENA_NEW(loss->arena, bool, names_count(&spec->names.inputs));
  for (size_t at = 0; at < found->arrows.count; at++)
    drawn[found->arrows.items[at].input] = true;
  Indices inputs = {0};
  for (uint32_t input = 0; input < names_count(&spec->names.inputs); input++)
    if (!drawn[input])
      ARRAY_PUSH(loss->arena, &inputs, input);
  add_list(loss, "No arrow has", &spec->names.inputs, &inputs, ", so the diagram lacks it.");
}

static void mark_words(const Specification *spec, uint32_t root, bool *marked) {
  const Term *terms = spec->tree->terms.items;
  for (uint32_t at = terms[root].first; at <= root; at++)
    if (terms[at].kind == TERM_WORD)
      marked[spec->meanings[terms[at].token]] = true;
}

static void add_unread_variables(Buffer *loss, const Specification *spec, const RuleArrows *found) {
  bool *read = ARENA_NEW(loss->arena, bool, spec->words.count);
  for (size_t at = 0; at < found->arrows.count; at++) {
    const Clause *guard = found->arrows.items[at].guard;
    if (guard && guard->root != NONE)
      mark_words(spec, guard->root, read);
  }
  Indices words = {0};
  for (size_t at = 0; at < spec->variables.count; at++)
    if (!read[spec->variables.items[at]])
      ARRAY_PUSH(loss->arena, &words, spec->variables.items[at]);
  add_list(loss, "No guard reads", &spec->word_names, &words,
           ", so what is assigned there may read back as an output.");
}

static bool draws_output(const Specification *spec, const RuleArrows *found) {
  for (size_t at = 0; at < found->arrows.count; at++) {
    const RuleArrow *arrow = &found->arrows.items[at];
    if (arrow->target != TARGET_NEVER &&
        spec->alternatives.items[arrow->mention->alternative].output != spec->names.silent)
      return true;
  }
  return false;
}

void diagram_add_losses(Buffer *loss, const Source *source) {
  const Specification *spec = &source->spec;
  RuleArrows found = rule_arrows(loss->arena, spec);
  add_words(loss, spec);
  add_unread_variables(loss, spec, &found);
  add_outputs_with_values(loss, spec);
  add_undrawn_inputs(loss, spec, &found);
  if (found.unties)
    buffer_add_string(loss, " Ties are lost: lines of `*`, or of a group with `(stay)`, are drawn "
                            "for each member, so there may be more candidates.");
  if (found.has_never)
    buffer_add_string(loss, " `" NEVER_NAME "` becomes an ordinary state.");
  if (spec->otherwise == OTHERWISE_NEVER)
    buffer_add_string(loss, " `otherwise never` is lost.");
  if (spec->observes_state && draws_output(spec, &found))
    buffer_add_string(loss, " `observe state` is lost: read the diagram with --observe state.");
}
