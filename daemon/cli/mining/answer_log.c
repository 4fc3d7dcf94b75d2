#include "cli/mining/answer_log.h"

#include "analysis/asking/answer.h"
#include "analysis/lookup.h"
#include "syntax/print.h"

static bool is_line_end(char byte) {
  return byte == '\n' || byte == '\r';
}

// Where these whole lines last stand in the text. Empty if they do not.
static Span find_lines(Text text, Text lines) {
  if (lines.length == 0 || lines.length > text.length)
    return (Span){0};
  uint32_t last = (uint32_t)(text.length - lines.length);
  // A line end that was added before the lines can go only while nothing follows them.
  if (is_line_end(lines.bytes[0]) && text_equal(text_slice(text, last, text.length), lines))
    return (Span){last, (uint32_t)text.length};
  while (lines.length > 0 && is_line_end(lines.bytes[0]))
    lines = text_slice(lines, 1, lines.length);
  for (size_t start = text.length - lines.length + 1; start-- > 0;) {
    Span span = {(uint32_t)start, (uint32_t)(start + lines.length)};
    if ((start == 0 || is_line_end(text.bytes[start - 1])) &&
        text_equal(span_text(text, span), lines))
      return span;
  }
  return (Span){0};
}

static Text *names_spell(Arena *arena, const Names *names, const uint32_t *numbers, size_t count) {
  Text *texts = ARENA_NEW(arena, Text, count);
  for (size_t at = 0; at < count; at++)
    if (numbers[at] != ANY_OUTPUT)
      texts[at] = names->texts.items[numbers[at]];
  return texts;
}

// Goes by names, since an edit may have renumbered them. Returns NULL, or why it could not.
static const char *append(Arena *arena, Text *text, const Vocabulary *names, const Answer *answer) {
  size_t length = answer->test.length;
  NamedAnswer named = {
      answer->kind, names_spell(arena, &names->inputs, answer->test.inputs, length),
      names_spell(arena, &names->outputs, answer->outputs, length), .length = length};
  Arena scratch = {0};
  Edits edits = {0};
  const Source *source = source_read(&scratch, *text);
  const char *problem =
      lookup_setting(&scratch, source, names, answer->test.setting, &named.setting);
  if (!problem)
    problem = answer_edits_named(&scratch, source, NULL, &named, 1, &edits);
  if (problem)
    problem = arena_format(arena, "%s", problem);
  else
    *text = edits_apply(arena, *text, &edits);
  arena_release(&scratch);
  return problem;
}

static bool replace_lines(Invocation *invocation, Arena *arena, const ModelFile *file,
                          const Vocabulary *names, const Answers *answers, Text *written) {
  Text text = file->source->tree.text;
  Edit removal = {.span = find_lines(text, *written)};
  if (written->length > 0 && removal.span.end == 0)
    complain(invocation, "the answer in %s was edited meanwhile, so it stays as it is", file->name);
  text = edits_apply(arena, text, &(Edits){&removal, 1, 1});
  size_t kept = text.length;
  for (size_t at = 0; at < answers->count; at++) {
    const char *problem = append(arena, &text, names, &answers->items[at]);
    if (problem) {
      complain(invocation, "the answer does not fit %s as it is now: %s", file->name, problem);
      return false;
    }
  }
  if (!text_equal(text, file->source->tree.text) && !model_file_save(invocation, file, text))
    return false;
  size_t added = text.length - kept;
  *written = (Text){arena_string(invocation->arena, text.bytes + kept, added), added};
  return true;
}

bool answer_log_replace(Invocation *invocation, const char *path, const Vocabulary *names,
                        const Answers *answers, Text *written) {
  Arena arena = {0};
  ModelFile file;
  bool saved = model_file_reload(invocation, &arena, path, &file) &&
               replace_lines(invocation, &arena, &file, names, answers, written);
  for (size_t at = 0; !saved && at < answers->count; at++) {
    Buffer line = {.arena = &arena};
    print_answer(&line, names, &answers->items[at]);
    complain(invocation, "not saved: %s", printable(&arena, buffer_text(&line)));
  }
  arena_release(&arena);
  return saved;
}
