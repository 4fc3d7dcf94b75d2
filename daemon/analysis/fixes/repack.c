#include "analysis/fixes/repack.h"

#include "analysis/fixes/restate.h"
#include "syntax/print.h"

typedef struct {
  Repacking *job;
  Arena scratch;
  const Tree *tree;
  const Line *line;
  const Mention *mentions;
  size_t count;
  Span lists[PART_COUNT];      // Empty for a part that the line lacks.
  Span guard;                  // Where one stands, or would.
  Names spellings[PART_COUNT]; // Of all that each list stands for.
  size_t lengths[PART_COUNT];  // How many of those a copy of the list gives. 0 forbids copying.
  uint32_t *numbers;           // For each mention and part, its spelling.
  uint32_t nothing;            // The spelling of an output that is not written, or NONE.
  Buffer text;
} Packer;

// With an output's values.
static Span item_span(const Tree *tree, const Line *line, uint32_t token) {
  const Token *tokens = tree->tokens.items;
  uint32_t last = token;
  if (token + 1 < line->end && tokens[token + 1].kind == TOKEN_OPEN_ROUND)
    for (int depth = 0; depth > 0 || last == token;) {
      last++;
      depth += (tokens[last].kind == TOKEN_OPEN_ROUND) - (tokens[last].kind == TOKEN_CLOSE_ROUND);
    }
  return (Span){tokens[token].span.start, tokens[last].span.end};
}

Text repack_spelling(Arena *arena, const Specification *spec, const Mention *mention, Part part) {
  uint32_t token = mention_token(mention, part);
  if (token == NONE)
    return text_of("");
  const Tree *tree = spec->tree;
  const Token *found = &tree->tokens.items[token];
  if (found->kind != TOKEN_NAME && found->kind != TOKEN_ANY)
    return span_text(tree->text, found->span);
  const Alternative *alternative = &spec->alternatives.items[mention->alternative];
  uint32_t number = spec->meanings[token];
  if (found->kind == TOKEN_ANY)
    number = part == PART_TARGET ? alternative->target : alternative->output;
  Buffer text = {.arena = arena};
  print_name(&text, part_names(&spec->names, part)->texts.items[number]);
  const Line *line = &tree->lines.items[mention->line];
  restate_copy(&text, tree, line, (Span){found->span.end, item_span(tree, line, token).end});
  return buffer_text(&text);
}

static void find_spellings(Packer *packer) {
  size_t count = packer->count * PART_COUNT;
  packer->numbers = ARENA_NEW(&packer->scratch, uint32_t, count);
  for (size_t at = 0; at < count; at++) {
    Part part = (Part)(at % PART_COUNT);
    Text spelling = repack_spelling(&packer->scratch, &packer->job->source->spec,
                                    &packer->mentions[at / PART_COUNT], part);
    packer->numbers[at] = names_add(&packer->scratch, &packer->spellings[part], spelling);
  }
  for (Part part = 0; part < PART_COUNT; part++)
    packer->lengths[part] =
        packer->job->spells_out[part] ? 0 : names_count(&packer->spellings[part]);
  packer->nothing = names_find(&packer->spellings[PART_OUTPUT], text_of(""));
  if (packer->nothing != NONE && packer->lengths[PART_OUTPUT])
    packer->lengths[PART_OUTPUT]--;
}

// A list cannot be copied if one of its tokens goes, even if another stands for the same name. Nor
// can it if the line has comments within it, which move to lines of their own.
static void find_lists(Packer *packer) {
  const Line *line = packer->line;
  bool *needed = ARENA_NEW(&packer->scratch, bool, line->end - line->first);
  for (size_t at = 0; at < packer->count; at++)
    for (Part part = 0; part < PART_COUNT && packer->job->guards[at].bytes; part++)
      if (mention_token(&packer->mentions[at], part) != NONE)
        needed[mention_token(&packer->mentions[at], part) - line->first] = true;
  bool has_comments = tree_find(packer->tree, line, TOKEN_COMMENT) < line->end - 1;
  for (uint32_t at = line->first; at < line->end; at++) {
    Part part = part_of_role(packer->tree->tokens.items[at].role);
    if (part == PART_COUNT)
      continue;
    Span item = item_span(packer->tree, line, at);
    Span *list = &packer->lists[part];
    *list = (Span){list->end ? list->start : item.start, item.end};
    if (has_comments || !needed[at - line->first])
      packer->lengths[part] = 0;
  }
  const Clause *guard = tree_guard(packer->tree, line);
  uint32_t after_inputs = packer->lists[PART_INPUT].end;
  packer->guard = guard ? guard->span : (Span){after_inputs, after_inputs};
}

static void copy(Packer *packer, uint32_t start, uint32_t end) {
  restate_copy(&packer->text, packer->tree, packer->line, (Span){start, end});
}

static void write_list(Packer *packer, const Bundle *bundle, Part part) {
  const Indices *list = &bundle->parts[part];
  Buffer *text = &packer->text;
  if (list->count == packer->lengths[part]) {
    copy(packer, packer->lists[part].start, packer->lists[part].end);
    packer->job->copied[part] = true;
    return;
  }
  for (size_t at = 0; at < list->count; at++) {
    buffer_add_string(text, at ? part_separator(part) : "");
    buffer_add(text, packer->spellings[part].texts.items[list->items[at]]);
  }
  // A hyphen at the end of the last source must not run into the arrow.
  if (text->bytes.items[text->bytes.count - 1] == '-' && part == PART_SOURCE &&
      packer->tree->text.bytes[packer->lists[part].end] == '-')
    buffer_add_byte(text, ' ');
}

// With the line's indentation, but without its comment or line end.
static void write_bundle(Packer *packer, const Bundle *bundle, Text guard) {
  uint32_t copied = packer->line->whole.start;
  for (Part part = 0; part < PART_COUNT; part++) {
    if (packer->lists[part].end == 0)
      continue;
    if (part == PART_OUTPUT && bundle->parts[part].items[0] == packer->nothing) {
      copy(packer, copied, packer->guard.end);
      return;
    }
    copy(packer, copied, packer->lists[part].start);
    write_list(packer, bundle, part);
    copied = packer->lists[part].end;
    if (part == PART_INPUT && guard.length) {
      buffer_format(&packer->text, " [%.*s]", (int)guard.length, guard.bytes);
      copied = packer->guard.end;
    }
  }
  copy(packer, copied, packer->line->span.end);
}

// The combinations that get one guard.
typedef struct {
  Text guard;
  Indices rows;
  Names seen;
} GuardedRows;

static void add_row(Packer *packer, GuardedRows *batch, size_t mention, uint32_t output) {
  const uint32_t *own = packer->numbers + mention * PART_COUNT;
  const uint32_t row[] = {own[PART_SOURCE], own[PART_TARGET], own[PART_INPUT], output};
  uint32_t known = names_count(&batch->seen);
  if (names_add(&packer->scratch, &batch->seen, (Text){(const char *)row, sizeof row}) == known)
    for (Part part = 0; part < PART_COUNT; part++)
      ARRAY_PUSH(&packer->scratch, &batch->rows, row[part]);
}

static uint32_t case_of(const Packer *packer, size_t mention) {
  return packer->job->source->spec.alternatives.items[packer->mentions[mention].alternative].choice;
}

// `(never)` has no output, so it takes those of another target to share its line. False if there is
// none.
static bool add_never(Packer *packer, GuardedRows *batch, size_t never) {
  size_t at = never;
  while (at > 0 && case_of(packer, at - 1) == case_of(packer, never))
    at--;
  const Text *guards = packer->job->guards;
  uint32_t target = NONE;
  for (; at < packer->count && case_of(packer, at) == case_of(packer, never); at++) {
    const uint32_t *row = packer->numbers + at * PART_COUNT;
    if (row[PART_OUTPUT] == packer->nothing || !guards[at].bytes ||
        !text_equal(guards[at], guards[never]) || (target != NONE && target != row[PART_TARGET]))
      continue;
    target = row[PART_TARGET];
    add_row(packer, batch, never, row[PART_OUTPUT]);
  }
  return target != NONE;
}

// Returns whether any combination is left.
static bool write_statements(Packer *packer) {
  Names guards = {0};
  ARRAY(GuardedRows) batches = {0};
  ARRAY_RESERVE(&packer->scratch, &batches, 1);
  for (size_t at = 0; at < packer->count; at++) {
    if (!packer->job->guards[at].bytes)
      continue;
    uint32_t number = names_add(&packer->scratch, &guards, packer->job->guards[at]);
    if (number == batches.count)
      ARRAY_PUSH(&packer->scratch, &batches, (GuardedRows){.guard = packer->job->guards[at]});
    uint32_t output = packer->numbers[at * PART_COUNT + PART_OUTPUT];
    if (output != packer->nothing || packer->lists[PART_OUTPUT].end == 0 ||
        !add_never(packer, &batches.items[number], at))
      add_row(packer, &batches.items[number], at, output);
  }
  for (size_t number = 0; number < batches.count; number++) {
    Bundles bundles = bundles_of_rows(&packer->scratch, &batches.items[number].rows);
    for (size_t at = 0; at < bundles.count; at++) {
      buffer_add_string(&packer->text, number || at ? packer->tree->line_end : "");
      write_bundle(packer, &bundles.items[at], batches.items[number].guard);
    }
  }
  return batches.count > 0;
}

Text repack_line(Repacking *repacking) {
  const Source *source = repacking->source;
  Packer packer = {.job = repacking,
                   .tree = &source->tree,
                   .mentions = source->spec.mentions.items + repacking->start,
                   .count = repacking->end - repacking->start};
  const Line *line = packer.line = &source->tree.lines.items[packer.mentions->line];
  packer.text.arena = &packer.scratch;
  find_spellings(&packer);
  find_lists(&packer);
  size_t indentation = write_statements(&packer) ? line->span.start - line->whole.start : 0;
  Amendment amendment = {.arena = repacking->arena, .source = source};
  Text statements = buffer_text(&packer.text);
  amend_restate(&amendment, line, text_slice(statements, indentation, statements.length));
  arena_release(&packer.scratch);
  return amendment.edits.items[0].text;
}
