#include "analysis/editing/rename.h"

#include <string.h>

#include "syntax/print.h"
#include "syntax/text.h"

static bool is_silent(SymbolKind kind, Text name) {
  return kind == SYMBOL_OUTPUT && text_is(name, SILENT_NAME);
}

static const char *check_clear(Arena *arena, const Source *source, const Occurrences *found) {
  if (found->unclear_line == NONE)
    return NULL;
  return arena_format(arena, "Fix the syntax error on line %u first: `%s` there may be the %s.",
                      source->tree.lines.items[found->unclear_line].number,
                      shown_name(arena, found->name), occurrences_noun(source, found));
}

const char *rename_check(Arena *arena, const Source *source, const Occurrences *old) {
  if (old->kind == SYMBOL_NONE)
    return "Only a name can be renamed.";
  if (is_silent(old->kind, old->name))
    return "`-` means no output, so it cannot be renamed.";
  return check_clear(arena, source, old);
}

static Text read_typed_name(Arena *arena, Text typed) {
  while (typed.length && typed.bytes[0] == ' ')
    typed = text_from(typed, 1);
  while (typed.length && typed.bytes[typed.length - 1] == ' ')
    typed.length--;
  if (text_is(typed, "\"\""))
    return text_of("");
  Tree tree = tree_parse(arena, typed, &(Diagnostics){0});
  const Token *first = tree.tokens.items;
  bool spelled = tree.tokens.count == 1 && first->kind == TOKEN_NAME &&
                 first->span.end - first->span.start == typed.length;
  return spelled ? tree_name(arena, &tree, 0) : typed;
}

static const char *check_spelling(Arena *arena, Text name) {
  if (name.length == 0)
    return "A name cannot be empty.";
  if (name.length > NAME_MOST_BYTES)
    return arena_format(arena, "This name has %zu bytes. Shorten it to %d or fewer.", name.length,
                        NAME_MOST_BYTES);
  if (!text_is_clean(name))
    return "A name must be valid UTF-8, and cannot hold a NUL character.";
  return NULL;
}

static const char *check_free(Arena *arena, const Source *source, SymbolKind kind, Text name) {
  if (is_silent(kind, name))
    return "`-` means no output. Choose another name.";
  Occurrences taken = occurrences_of(arena, source, kind, name);
  if (taken.all.count == 0)
    return check_clear(arena, source, &taken);
  return arena_format(arena, "Line %u already has the %s `%s`. Choose another name.",
                      source->tree.lines.items[taken.all.items[0].line].number,
                      occurrences_noun(source, &taken), shown_name(arena, name));
}

// A bare name could run into a token that touches it, as `a-` would in `a->b`.
static Text set_apart(Arena *arena, const Tree *tree, uint32_t token, Text spelled) {
  const Token *here = &tree->tokens.items[token];
  bool before = token > 0 && here[-1].span.end == here->span.start && here[-1].kind == TOKEN_NAME;
  bool after = token + 1 < tree->tokens.count && here[1].span.start == here->span.end &&
               (here[1].kind == TOKEN_NAME ||
                (here[1].kind == TOKEN_ARROW && spelled.bytes[spelled.length - 1] == '-'));
  if (!before && !after)
    return spelled;
  return text_of(arena_format(arena, "%s%s%s", before ? " " : "", spelled.bytes, after ? " " : ""));
}

static bool reads_alike(const Source *before, const Source *after, size_t index) {
  const Line *line = &before->tree.lines.items[index];
  if (index >= after->tree.lines.count || after->tree.lines.items[index].kind != line->kind ||
      after->tree.lines.items[index].end != line->end ||
      (after->spec.faulty[index] && !before->spec.faulty[index]))
    return false;
  for (uint32_t at = line->first; at < line->end; at++)
    if (before->spec.meanings[at] != after->spec.meanings[at])
      return false;
  return true;
}

static bool same_steps(const Answer *one, const Answer *other) {
  size_t bytes = one->test.length * sizeof(uint32_t);
  return one->test.length == other->test.length &&
         (bytes == 0 || (memcmp(one->test.inputs, other->test.inputs, bytes) == 0 &&
                         memcmp(one->outputs, other->outputs, bytes) == 0));
}

// Steps are spelled by joining names, so a new name can make two of them one, or part them. Names
// are numbered as they are met, so that would show in the numbers.
static bool steps_stay_apart(Arena *arena, const Source *before, const Source *after) {
  NamedModel old;
  NamedModel new;
  if (!source_salvage(arena, before, NONE, &old))
    return true;
  if (!source_salvage(arena, after, NONE, &new) ||
      old.names.own_output_count != new.names.own_output_count ||
      old.names.silent != new.names.silent || old.model.answers.count != new.model.answers.count ||
      old.model.machine.transition_count != new.model.machine.transition_count)
    return false;
  for (uint32_t at = 0; at < old.model.machine.transition_count; at++)
    if (old.model.machine.transitions[at].output != new.model.machine.transitions[at].output)
      return false;
  for (size_t at = 0; at < old.model.answers.count; at++)
    if (!same_steps(&old.model.answers.items[at], &new.model.answers.items[at]))
      return false;
  return true;
}

// A broken line can read differently with another name in it, such as one that is also a keyword.
static const char *check_reading(Arena *arena, const Source *source, const Edits *edits) {
  const Source *after = source_read(arena, edits_apply(arena, source->tree.text, edits));
  for (size_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (reads_alike(source, after, at))
      continue;
    return arena_format(arena,
                        line->broken
                            ? "Fix the syntax error on line %u first: that line would read "
                              "differently with the new name."
                            : "Line %u would read differently with this name. Choose another.",
                        line->number);
  }
  return steps_stay_apart(arena, source, after)
             ? NULL
             : "With this name, an output would be mistaken for another. Choose another name.";
}

// Some clients, such as ALE, take every column for a count of bytes. So a line beyond ASCII is
// replaced as a whole, which needs no columns. Other lines keep small edits, which move no marks.
static Edits avoid_columns(Arena *arena, const Source *source, const Edits *edits) {
  Edits safe = {0};
  for (size_t next = 0; next < edits->count;) {
    uint32_t line = cursor_at(source, edits->items[next].span.start).line;
    Span whole = source->tree.lines.items[line].whole;
    Text text = span_text(source->tree.text, whole);
    bool ascii = text_is_ascii(text);
    Edits inside = {0};
    for (; next < edits->count && edits->items[next].span.start < whole.end; next++) {
      Edit edit = edits->items[next];
      if (ascii)
        ARRAY_PUSH(arena, &safe, edit);
      else
        ARRAY_PUSH(arena, &inside,
                   (Edit){{edit.span.start - whole.start, edit.span.end - whole.start}, edit.text});
    }
    if (!ascii)
      ARRAY_PUSH(arena, &safe, (Edit){whole, edits_apply(arena, text, &inside)});
  }
  return safe;
}

// The token of the occurrence at `*next`, with the name in place of all that it has of them.
static Text respell(Arena *arena, const Source *source, const Occurrences *old, size_t *next,
                    Text name) {
  const Occurrence *first = &old->all.items[*next];
  Text whole = tree_name(arena, &source->tree, first->token);
  Buffer joined = {.arena = arena};
  size_t done = 0;
  for (; *next < old->all.count && old->all.items[*next].token == first->token; ++*next) {
    buffer_add(&joined, text_slice(whole, done, old->all.items[*next].piece.offset));
    buffer_add(&joined, name);
    done = old->all.items[*next].piece.offset + old->name.length;
  }
  buffer_add(&joined, text_from(whole, done));
  if (whole.length > old->name.length)
    return spell_step(arena, source, buffer_text(&joined));
  Buffer spelled = {.arena = arena};
  (old->kind == SYMBOL_WORD ? print_word : print_name)(&spelled, name);
  return buffer_text(&spelled);
}

static const char *replace_all(Arena *arena, const Source *source, const Occurrences *old,
                               Text name, Edits *edits) {
  const Tree *tree = &source->tree;
  size_t added = 0;
  size_t kept = tree->text.length;
  for (size_t at = 0; at < old->all.count; at++)
    if (at == 0 || old->all.items[at].token != old->all.items[at - 1].token)
      kept -= span_text(tree->text, tree->tokens.items[old->all.items[at].token].span).length;
  for (size_t next = 0; next < old->all.count;) {
    uint32_t token = old->all.items[next].token;
    Text spelled = respell(arena, source, old, &next, name);
    Edit edit = {tree->tokens.items[token].span, set_apart(arena, tree, token, spelled)};
    added += edit.text.length;
    if (kept + added > TEXT_MOST_BYTES)
      return arena_format(arena, "The text would pass the limit of %d MiB. Choose a shorter name.",
                          TEXT_MOST_BYTES >> 20);
    ARRAY_PUSH(arena, edits, edit);
  }
  return check_reading(arena, source, edits);
}

const char *rename_edits(Arena *arena, const Source *source, const Occurrences *old, Text typed,
                         Edits *edits) {
  *edits = (Edits){0};
  Text name = read_typed_name(arena, typed);
  const char *refusal = rename_check(arena, source, old);
  if (refusal || text_equal(name, old->name))
    return refusal;
  refusal = check_spelling(arena, name);
  if (!refusal)
    refusal = check_free(arena, source, old->kind, name);
  if (refusal)
    return refusal;
  Edits small = {0};
  refusal = replace_all(arena, source, old, name, &small);
  if (!refusal)
    *edits = avoid_columns(arena, source, &small);
  return refusal;
}
