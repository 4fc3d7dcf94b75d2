#include "analysis/fixes/doubts.h"

#include "analysis/editing/cursor.h"
#include "analysis/fixes/guards.h"
#include "analysis/fixes/needed_mentions.h"
#include "analysis/fixes/removal.h"
#include "analysis/fixes/repack.h"
#include "analysis/fixes/restate.h"
#include "analysis/usage.h"
#include "syntax/print.h"

// A longer list of actions would not be read. The cursor can still pick any listed reading.
enum { MOST_READINGS_OFFERED = 16 };

typedef struct {
  Arena *arena;
  const Source *source;
  const Usage *usage;
  Span range;
  const Line *line;
  size_t start, end; // The line's mentions.
  Actions actions;
} Offerer;

static bool has_range(const Offerer *offerer, Span span) {
  return span.start <= offerer->range.start && offerer->range.end <= span.end;
}

static void offer(Offerer *offerer, const char *title, Edits edits) {
  if (edits.count)
    ARRAY_PUSH(offerer->arena, &offerer->actions, (Action){title, edits});
}

static const char *right_title(Arena *arena, Text reading) {
  Buffer title = {.arena = arena};
  buffer_add_string(&title, "This reading is right: `");
  show_text(&title, reading);
  buffer_add_byte(&title, '`');
  return buffer_text(&title).bytes;
}

static void offer_assumption(Offerer *offerer, uint32_t doubt, uint32_t rank) {
  const Tree *tree = &offerer->source->tree;
  Text guard = guard_of_reading(offerer->arena, &offerer->source->spec, doubt, rank);
  Amendment amendment = {.arena = offerer->arena, .source = offerer->source};
  amend_add_after(&amendment, &tree->lines.items[tree->lines.count - 1],
                  text_of(arena_format(offerer->arena, "assume [%s]", guard.bytes)));
  offer(offerer, right_title(offerer->arena, guard), amend_finish(&amendment));
}

// The rank of the single reading at the cursor, or NONE.
static uint32_t reading_at_cursor(const Offerer *offerer, const Domain *domain) {
  const Tree *tree = &offerer->source->tree;
  for (uint32_t at = offerer->line->first_clause; at < offerer->line->end_clause; at++) {
    const Clause *clause = &tree->clauses.items[at];
    if (clause->root == NONE || !has_range(offerer, clause->span))
      continue;
    const Term *term = &tree->terms.items[clause->root];
    if (term->kind == TERM_WORD)
      return domain_rank(domain, offerer->source->spec.meanings[term->token]);
    return term->kind == TERM_RANGE ? NONE : domain_rank(domain, term->value);
  }
  return NONE;
}

// The reading at the cursor comes first.
static void offer_readings(Offerer *offerer) {
  const Source *source = offerer->source;
  const Specification *spec = &source->spec;
  uint32_t doubt = spec->meanings[source->tree.clauses.items[offerer->line->first_clause].owner];
  if (usage_count_left(source, offerer->usage, spec_doubt_choice(spec, doubt)) < 2)
    return;
  const Domain *domain = &spec->words.items[doubt].domain;
  const Usage *usage = offerer->usage + usage_reading_pick(source, doubt, 0);
  uint32_t pointed = reading_at_cursor(offerer, domain);
  if (pointed != NONE && usage[pointed].standing != STANDING_RULED_OUT)
    offer_assumption(offerer, doubt, pointed);
  for (uint32_t rank = 0; rank < domain->count && offerer->actions.count < MOST_READINGS_OFFERED;
       rank++)
    if (rank != pointed && usage[rank].standing != STANDING_RULED_OUT)
      offer_assumption(offerer, doubt, rank);
}

// Keeps one target or output of the line, unless it is ruled out.
static void offer_alternative(Offerer *offerer, uint32_t token, Part part) {
  const Specification *spec = &offerer->source->spec;
  bool *removed = ARENA_NEW(offerer->arena, bool, spec->mentions.count);
  const Mention *standing = NULL;
  for (size_t at = offerer->start; at < offerer->end; at++) {
    const Mention *mention = &spec->mentions.items[at];
    removed[at] = mention_token(mention, part) != token;
    if (!removed[at] && offerer->usage[mention->alternative].standing != STANDING_RULED_OUT)
      standing = mention;
  }
  if (standing)
    offer(offerer,
          right_title(offerer->arena, repack_spelling(offerer->arena, spec, standing, part)),
          removal_of_mentions(offerer->arena, offerer->source, removed));
}

static Text fresh_name(Arena *arena, const Specification *spec, const Case *choice) {
  const char *scope =
      choice->scope == spec_any_scope(spec) ? "any" : names_get(&spec->names.states, choice->scope);
  const char *stem =
      arena_format(arena, "%s_%s", scope, names_get(&spec->names.inputs, choice->input));
  Text name = text_of(stem);
  for (unsigned number = 2; names_find(&spec->word_names, name) != NONE; number++)
    name = text_of(arena_format(arena, "%s_%u", stem, number));
  return name;
}

// What tells the alternative from the others of its case.
static Text reading_name(Arena *arena, const Specification *spec, const Case *choice,
                         const Alternative *own) {
  bool targets_differ = false;
  bool outputs_differ = false;
  for (uint32_t at = choice->first; at < choice->end; at++) {
    targets_differ |= spec->alternatives.items[at].target != own->target;
    outputs_differ |= spec->alternatives.items[at].target == own->target &&
                      spec->alternatives.items[at].output != own->output;
  }
  const char *target = own->target == TARGET_STAY ? "stay" : "never";
  if (own->target < TARGET_NEVER)
    target = names_get(&spec->names.states, own->target);
  const char *output =
      own->output == spec->names.silent ? "silent" : names_get(&spec->names.outputs, own->output);
  if (targets_differ && outputs_differ)
    return text_of(arena_format(arena, "%s_%s", target, output));
  return text_of(targets_differ ? target : output);
}

// As an expression spells them. They are numbers if their names would clash.
static const Text *name_readings(Arena *arena, const Specification *spec, const Case *choice,
                                 Text doubt) {
  Names readings = {0};
  for (uint32_t at = choice->first; at < choice->end; at++) {
    Text name = reading_name(arena, spec, choice, &spec->alternatives.items[at]);
    uint32_t word = names_find(&spec->word_names, name);
    Buffer spelled = {.arena = arena};
    print_word(&spelled, name);
    if ((word == NONE || spec->words.items[word].kind == WORD_SYMBOL) && !text_equal(name, doubt))
      names_add(arena, &readings, buffer_text(&spelled));
  }
  if (names_count(&readings) == choice->end - choice->first)
    return ARENA_COPY(arena, readings.texts.items, readings.texts.count);
  Text *numbers = ARENA_NEW(arena, Text, choice->end - choice->first);
  for (uint32_t at = choice->first; at < choice->end; at++)
    numbers[at - choice->first] = text_of(arena_format(arena, "%u", at - choice->first + 1));
  return numbers;
}

static Text named_lines(const Offerer *offerer, uint32_t number) {
  Arena *arena = offerer->arena;
  const Specification *spec = &offerer->source->spec;
  const Case *choice = &spec->cases.items[number];
  Text name = fresh_name(arena, spec, choice);
  const Text *readings = name_readings(arena, spec, choice, name);
  Buffer word = {.arena = arena};
  print_word(&word, name);
  Text own = guard_of_case(arena, spec, number);
  Text *guards = ARENA_NEW(arena, Text, offerer->end - offerer->start);
  for (size_t at = offerer->start; at < offerer->end; at++)
    guards[at - offerer->start] = text_of(arena_format(
        arena, "%s%s%s == %s", own.bytes, own.length ? " and " : "", buffer_text(&word).bytes,
        readings[spec->mentions.items[at].alternative - choice->first].bytes));
  Buffer text = {.arena = arena};
  buffer_add(&text,
             text_slice(spec->tree->text, offerer->line->whole.start, offerer->line->span.start));
  buffer_format(&text, "doubt %s", buffer_text(&word).bytes);
  for (uint32_t at = 0; at < choice->end - choice->first; at++)
    buffer_format(&text, " %c %s", at ? '|' : '=', readings[at].bytes);
  buffer_add_string(&text, spec->tree->line_end);
  Repacking repacking = {.arena = arena,
                         .source = offerer->source,
                         .start = offerer->start,
                         .end = offerer->end,
                         .guards = guards};
  buffer_add(&text, repack_line(&repacking));
  return buffer_text(&text);
}

// Only for a line that is one whole choice: a doubt would tie several together.
static void offer_naming(Offerer *offerer) {
  const Specification *spec = &offerer->source->spec;
  uint32_t number = mention_case(spec, offerer->start);
  const Case *choice = &spec->cases.items[number];
  if (offerer->line->kind != LINE_TRANSITION || choice->lines.count > 1 ||
      choice->end - choice->first < 2 || choice->end - choice->first > MOST_READINGS_OFFERED)
    return;
  for (size_t at = offerer->start; at < offerer->end; at++)
    if (mention_case(spec, at) != number)
      return;
  Amendment amendment = {.arena = offerer->arena, .source = offerer->source};
  amend_replace(&amendment, offerer->line->whole, named_lines(offerer, number));
  Arena scratch = {0};
  if (restate_read(&scratch, offerer->source, &amendment.edits))
    offer(offerer, "Name this doubt", amendment.edits);
  arena_release(&scratch);
}

// For a cursor in a list of targets or outputs that has a `|`.
static void offer_in_list(Offerer *offerer, Part part) {
  const Token *tokens = offerer->source->tree.tokens.items;
  Span list = {0};
  size_t count = 0;
  uint32_t pointed = NONE;
  for (uint32_t at = offerer->line->first; at < offerer->line->end; at++) {
    if (part_of_role(tokens[at].role) != part)
      continue;
    list = (Span){count++ ? list.start : tokens[at].span.start, tokens[at].span.end};
    if (has_range(offerer, tokens[at].span) && tokens[at].kind != TOKEN_ANY)
      pointed = at;
  }
  if (count < 2 || !has_range(offerer, list))
    return;
  if (pointed != NONE)
    offer_alternative(offerer, pointed, part);
  offer_naming(offerer);
}

Actions doubts_actions(Arena *arena, const Source *source, const Usage *usage, Span range) {
  uint32_t index = cursor_at(source, range.start).line;
  if (!usage || index == NONE)
    return (Actions){0};
  const Specification *spec = &source->spec;
  Offerer offerer = {.arena = arena,
                     .source = source,
                     .usage = usage,
                     .range = range,
                     .line = &source->tree.lines.items[index]};
  while (offerer.start < spec->mentions.count && spec->mentions.items[offerer.start].line != index)
    offerer.start++;
  if (offerer.line->kind == LINE_DOUBT) {
    offer_readings(&offerer);
  } else if (offerer.start < spec->mentions.count) {
    offerer.end = spec_mentions_end(spec, offerer.start);
    offer_in_list(&offerer, PART_TARGET);
    offer_in_list(&offerer, PART_OUTPUT);
  }
  return offerer.actions;
}
