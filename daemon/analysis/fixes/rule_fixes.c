// The quick fixes that only a text with rules can need.

#include "analysis/fixes/fixes.h"
#include "analysis/fixes/readings.h"
#include "analysis/fixes/reduce.h"
#include "analysis/fixes/removal.h"
#include "analysis/fixes/restate.h"
#include "analysis/usage.h"
#include "syntax/print.h"
#include "syntax/text.h"

static uint32_t marked_line(const Fixer *fixer) {
  return (uint32_t)(fixer_line(fixer, fixer->diagnostic->span.start) -
                    fixer->source->tree.lines.items);
}

void fix_never_holds(Fixer *fixer) {
  fixer_offer_edits(fixer,
                    arena_format(fixer->arena, "Remove line %u, which never applies",
                                 fixer_line(fixer, fixer->diagnostic->span.start)->number),
                    removal_of_dead_lines(fixer->arena, fixer->source, marked_line(fixer)), true);
}

void fix_unused(Fixer *fixer) {
  const Specification *spec = &fixer->source->spec;
  uint32_t word = spec->meanings[fixer_token(fixer, fixer->diagnostic->span.start)];
  Edits edits = readings_delete_word(fixer->arena, fixer->source, word);
  // An answer may name an option, and an output one of its symbols.
  Arena scratch = {0};
  if (restate_read(&scratch, fixer->source, &edits))
    fixer_offer_edits(fixer,
                      arena_format(fixer->arena, "Delete the unused %s `%s`",
                                   word_kind_noun(spec->words.items[word].kind),
                                   shown_number(fixer->arena, &spec->word_names, word)),
                      edits, true);
  arena_release(&scratch);
}

// An `[else]` anywhere further in would hide the lines of this scope.
static uint32_t outermost_with_lines(const Specification *spec, uint32_t state, uint32_t input) {
  uint32_t outermost = NONE;
  for (uint32_t scope = state; scope != NONE; scope = spec_outer_scope(spec, scope)) {
    const uint32_t *first = spec->first_scope_line + spec_cell(spec, scope, input);
    outermost = first[0] < first[1] ? scope : outermost;
  }
  return outermost;
}

static void add_else(Amendment *amendment, uint32_t scope, uint32_t input) {
  const Specification *spec = &amendment->source->spec;
  Buffer text = {.arena = amendment->arena};
  if (scope == spec_any_scope(spec))
    buffer_add_byte(&text, '*');
  else
    print_name(&text, spec->names.states.texts.items[scope]);
  buffer_add_string(&text, " -> (stay) : ");
  print_name(&text, spec->names.inputs.texts.items[input]);
  buffer_add_string(&text, spec->observes_state ? " [else]" : " [else] / " SILENT_NAME);
  uint32_t last = spec->scope_lines[spec->first_scope_line[spec_cell(spec, scope, input) + 1] - 1];
  amend_add_after(amendment, &spec->tree->lines.items[last], buffer_text(&text));
}

void fix_uncovered(Fixer *fixer) {
  const Specification *spec = &fixer->source->spec;
  uint32_t line = marked_line(fixer);
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  KeyMap covered = {.arena = fixer->arena};
  for (const Case *gap = spec->cases.items; gap < spec->cases.items + spec_initial_case(spec);
       gap++) {
    if (gap->lines.count || spec_first_line_for(spec, gap->scope, gap->input) != line)
      continue;
    uint32_t scope = outermost_with_lines(spec, gap->scope, gap->input);
    uint32_t fresh = (uint32_t)covered.count;
    if (key_map_add(&covered, spec_cell(spec, scope, gap->input), fresh) == fresh)
      add_else(&amendment, scope, gap->input);
  }
  fixer_offer_edits(fixer, "Add an `[else]` line: stay, with no output", amend_finish(&amendment),
                    true);
}

// A range or `bool` may repeat only in part, and an input takes its parameters with it.
void fix_repeated_item(Fixer *fixer) {
  const Tree *tree = &fixer->source->tree;
  Span span = fixer->diagnostic->span;
  const Line *line = fixer_line(fixer, span.start);
  uint32_t token = fixer_token(fixer, span.start);
  bool is_plain =
      !line->broken && token != NONE && !text_is_word(span_text(tree->text, span), "bool");
  for (uint32_t at = token; is_plain && at < line->end; at++) {
    const Token *found = &tree->tokens.items[at];
    is_plain = found->kind != TOKEN_RANGE && found->kind != TOKEN_OPEN_ROUND;
    if (found->span.start >= span.end)
      break;
  }
  if (!is_plain)
    return;
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  Edit cut = {restate_with_separator(tree, line, span), text_of("")};
  restate_line(&amendment, line, &(Edits){&cut, 1, 1});
  Buffer title = {.arena = fixer->arena};
  buffer_add_string(&title, "Remove the duplicate `");
  show_text(&title, span_text(tree->text, span));
  buffer_add_byte(&title, '`');
  fixer_offer(fixer, buffer_text(&title).bytes, &amendment, true);
}

void fix_ruled_out_readings(Fixer *fixer, const Line *line) {
  const Source *source = fixer->source;
  uint32_t doubt = source->spec.meanings[source->tree.clauses.items[line->first_clause].owner];
  if (usage_count_left(source, fixer->usage, spec_doubt_choice(&source->spec, doubt)) == 0)
    return;
  bool *dropped = ARENA_NEW(fixer->arena, bool, source->named.model.machine.choices.pick_count);
  for (uint32_t rank = 0; rank < source->spec.words.items[doubt].domain.count; rank++) {
    uint32_t pick = usage_reading_pick(source, doubt, rank);
    dropped[pick] = fixer->usage[pick].standing == STANDING_RULED_OUT;
  }
  fixer_offer_edits(fixer,
                    arena_format(fixer->arena, "Remove the ruled-out readings of `%s`",
                                 shown_number(fixer->arena, &source->spec.word_names, doubt)),
                    reduce_readings(fixer->arena, source, dropped), true);
}
