// Formatting and renaming keep the meaning of seeded, untidy and partly broken texts.
#include "analysis/editing/layout.h"
#include "analysis/editing/rename.h"
#include "syntax/print.h"
#include "tests/unit/texts.h"

TestSuite(rewriting, .fini = release, .timeout = 120);

enum { ROUNDS = 4000 };

#define PICK(random, table) (table)[random_below(random, LENGTH_OF(table))]

static const char *const NAMES[] = {
    "p", "é",    "待機", "\"p\"", "\"a # b \"",
    "-", "test", "x-",   "\"?\"", "a_name_that_is_wider_than_a_column"};
static const char *const SPACES[] = {"", " ", " ", "  ", "\t", "\xc2\xa0", "\xef\xbb\xbf"};
static const char *const LINE_ENDS[] = {"\n", "\n", "\r\n", "\r"};
static const char *const COMMENTS[] = {"#", "# é -> q,", "#x \t"};
static const char *const JUNK[] = {";", "\"", ",", "->", ":", "\xff", "N", "?"};
// N is a name, C a comment, and E a line end. A space is any white space, or none.
static const char *const FORMS[] = {
    "N -> N : N / N",
    "N , N --> N | ? : N / N | N",
    "N -> N : N / N C",
    "N , CE\tCE\tN -> N : N ,E\tN / N C",
    "N -> N : N , N / N",
    "Initial\tN | N",
    "reject\tN / ? , N / N C",
    "tesT\tN",
    "outputs\tN\tN ,E\tN",
    "otherwise\tIgnore",
    "C",
    "",
};

static void add_form(Buffer *text, Random *random, const char *form) {
  for (; *form; form++) {
    if (*form == 'N')
      buffer_add_string(text, PICK(random, NAMES));
    else if (*form == 'C')
      buffer_add_string(text, PICK(random, COMMENTS));
    else if (*form == 'E')
      buffer_add_string(text, PICK(random, LINE_ENDS));
    else if (*form == ' ')
      buffer_add_string(text, PICK(random, SPACES));
    else
      buffer_add_byte(text, *form);
  }
}

static const Source *draw_source(Random *random) {
  Buffer text = {.arena = &arena};
  for (uint32_t left = random_below(random, 9); left > 0; left--) {
    add_form(&text, random, " ");
    add_form(&text, random, PICK(random, FORMS));
    if (random_below(random, 12) == 0)
      add_form(&text, random, PICK(random, JUNK));
    add_form(&text, random, left > 1 || random_below(random, 2) ? " E" : " ");
  }
  return source_read(&arena, buffer_text(&text));
}

static const Source *edited(const Source *source, const Edits *edits) {
  return source_read(&arena, edits_apply(&arena, source->tree.text, edits));
}

static void add_trimmed(Buffer *buffer, Text text) {
  while (text.length && strchr(" \t", text.bytes[text.length - 1]))
    text.length--;
  buffer_add(buffer, text);
}

// The broken lines and the comments, and the model if there is one.
static const char *substance(const Source *source) {
  const Tree *tree = &source->tree;
  Buffer text = {.arena = &arena};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    buffer_format(&text, "\n%u with %u tokens: ", (unsigned)line->kind, line->end - line->first);
    if (line->broken)
      buffer_add(&text, text_slice(tree->text, line->span.start, line->whole.end));
    for (uint32_t token = line->first; token < line->end; token++) {
      const Token *found = &tree->tokens.items[token];
      if (found->kind == TOKEN_COMMENT ||
          (found->kind == TOKEN_NAME && found->role != ROLE_KEYWORD))
        add_trimmed(&text, span_text(tree->text, found->span));
    }
  }
  if (source->valid)
    print_model(&text, &source->named);
  return buffer_text(&text).bytes;
}

Test(rewriting, formatting_is_idempotent_and_keeps_the_substance) {
  Random random = {1};
  unsigned valid = 0;
  for (unsigned round = 0; round < ROUNDS; round++, release()) {
    const Source *source = draw_source(&random);
    Edits edits;
    cr_assert_null(layout_edits(&arena, &source->tree, &edits));
    const Source *formatted = edited(source, &edits);
    ASSERT_SAME(substance(formatted), substance(source));
    Edits some = {0};
    for (size_t at = 0; at < edits.count; at++)
      if (random_below(&random, 2))
        ARRAY_PUSH(&arena, &some, edits.items[at]);
    ASSERT_SAME(substance(edited(source, &some)), substance(source));
    cr_assert_null(layout_edits(&arena, &formatted->tree, &edits));
    cr_assert_eq(edits.count, 0, "%s", source->tree.text.bytes);
    valid += source->valid;
  }
  cr_expect_gt(valid, ROUNDS / 10);
}

Test(rewriting, formatting_refuses_a_text_past_the_limit) {
  Buffer text = {.arena = &arena};
  buffer_format(&text, "p->p:a/0\n#%*s#\n", TEXT_MOST_BYTES - 12, "");
  for (unsigned extra = 0; extra < 2; extra++, buffer_add_byte(&text, '\n')) {
    Edits edits;
    cr_expect_not_null(
        layout_edits(&arena, &source_read(&arena, buffer_text(&text))->tree, &edits));
    cr_expect_eq(edits.count, 0);
  }
}

// A model is built from the roles and numbers of the tokens, and from which output is `-`.
static void assert_same_meaning(const Source *before, const Source *after) {
  cr_assert_eq(after->valid, before->valid, "%s", after->tree.text.bytes);
  cr_assert_eq(after->tree.tokens.count, before->tree.tokens.count);
  cr_assert_eq(after->named.names.silent, before->named.names.silent);
  bool same = true;
  for (size_t at = 0; at < before->tree.tokens.count; at++)
    same = same && after->tree.tokens.items[at].role == before->tree.tokens.items[at].role &&
           after->spec.meanings[at] == before->spec.meanings[at];
  cr_assert(same, "%s", after->tree.text.bytes);
}

Test(rewriting, renaming_keeps_the_meaning) {
  Random random = {2};
  unsigned renamed = 0;
  for (unsigned round = 0; round < ROUNDS; round++, release()) {
    const Source *source = draw_source(&random);
    uint32_t offset = random_below(&random, (uint32_t)source->tree.text.length + 1);
    Cursor cursor = cursor_at(source, offset);
    Occurrences old = occurrences_under(&arena, source, &cursor);
    Edits edits;
    if (rename_edits(&arena, source, &old, text_of(PICK(&random, NAMES)), &edits) || !edits.count)
      continue;
    const Source *after = edited(source, &edits);
    assert_same_meaning(source, after);
    cr_assert_eq(occurrences_of(&arena, after, old.kind, old.name).all.count, 0);
    renamed++;
  }
  cr_expect_gt(renamed, ROUNDS / 10);
}
