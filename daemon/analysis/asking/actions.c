#include "analysis/asking/actions.h"

#include <string.h>

#include "analysis/asking/answer.h"
#include "analysis/asking/question_walk.h"
#include "analysis/wording.h"
#include "syntax/print.h"

enum { TITLE_WIDTH = 100, MOST_INPUTS_SHOWN = 40, SHORTEST_ABRIDGED = 12 };

// From the longest titles to the shortest. Each tells any two options apart, because it shows the
// first step in which they differ.
typedef enum {
  STYLE_WHOLE_TEST, // Every input, with the output where options differ.
  STYLE_DIFFERING,  // Only the steps in which options differ.
  STYLE_DECISIVE,   // Only those of them that the option's earlier steps leave open.
  STYLE_ABRIDGED,   // The same, with long outputs cut short.
} TitleStyle;

static bool *differing_steps(Arena *arena, const Question *question) {
  bool *differing = ARENA_NEW(arena, bool, question->test.length);
  const Option *options = question->options.items;
  for (size_t at = 1; at < question->options.count; at++)
    for (size_t step = 0; step < question->test.length; step++)
      differing[step] |= options[at].outputs[step] != options[0].outputs[step];
  return differing;
}

static const bool *decisive_steps(Arena *arena, const Question *question, const Option *option) {
  QuestionWalk walk = question_walk_start(arena, question);
  while (!question_walk_done(&walk))
    question_walk_reply(&walk, option->outputs[walk.step]);
  return walk.chosen;
}

// How many bytes of a name to show: whole words, and enough that no other name starts with them.
static size_t abridged_length(const Names *names, uint32_t number) {
  Text name = names->texts.items[number];
  size_t length = SHORTEST_ABRIDGED;
  for (uint32_t other = 0; other < names_count(names) && length < name.length; other++) {
    Text rival = names->texts.items[other];
    while (other != number && length < name.length && length <= rival.length &&
           memcmp(name.bytes, rival.bytes, length) == 0)
      length++;
  }
  while (length < name.length && !strchr(" _+&,;|", name.bytes[length]))
    length++;
  return length < name.length ? length : name.length;
}

static void show_output(Buffer *title, const Vocabulary *names, uint32_t output, TitleStyle style) {
  const Names *outputs = &names->outputs;
  Text name = outputs->texts.items[output];
  size_t length = style == STYLE_ABRIDGED ? abridged_length(outputs, output) : name.length;
  buffer_add_byte(title, '/');
  show_step_name(title, text_slice(name, 0, length), names->has_rules);
  if (length < name.length)
    buffer_add_string(title, "…");
}

static const char *title_of(Arena *arena, const Vocabulary *names, const Question *question,
                            const Option *option, TitleStyle style) {
  const bool *shown = style >= STYLE_DECISIVE ? decisive_steps(arena, question, option)
                                              : differing_steps(arena, question);
  Buffer title = {.arena = arena};
  buffer_add_string(&title, "Expect");
  show_guard(&title, names, question->test.setting, " [", "]");
  const char *separator = "";
  for (size_t step = 0; step < question->test.length; step++) {
    if (style != STYLE_WHOLE_TEST) {
      if (!shown[step])
        continue;
      buffer_format(&title, "%s step %zu:", separator, step + 1);
      separator = ",";
    }
    buffer_add_byte(&title, ' ');
    buffer_add_string(&title, shown_input(arena, names, question->test.inputs[step]));
    if (shown[step])
      show_output(&title, names, option->outputs[step], style);
  }
  buffer_format(&title, " (leaves %s)", count_text(arena, option->count));
  return buffer_text(&title).bytes;
}

// Returns whether all the titles are short enough.
static bool entitle(Arena *arena, const Vocabulary *names, const Question *question,
                    Actions *actions, TitleStyle style) {
  bool fit = true;
  for (size_t at = 0; at < actions->count; at++) {
    const char *title = title_of(arena, names, question, &question->options.items[at], style);
    actions->items[at].title = title;
    fit = fit && strlen(title) <= TITLE_WIDTH;
  }
  return fit;
}

Actions actions_answering(Arena *arena, const Source *source, const Question *question,
                          bool shortens) {
  Actions actions = {0};
  for (size_t at = 0; at < question->options.count && at < ANSWER_ACTIONS_MOST; at++) {
    Answer answer = answer_of(ANSWER_EXPECT, question->test, question->options.items[at].outputs);
    ARRAY_PUSH(arena, &actions, (Action){.edits = answer_edits(arena, source, &answer, 1)});
  }
  for (TitleStyle style = STYLE_WHOLE_TEST; style <= STYLE_ABRIDGED; style++)
    if (entitle(arena, &source->named.names, question, &actions, style) || !shortens)
      break;
  return actions;
}

// Short titles leave out steps, so this one gives the test that they are steps of.
const char *actions_ask_title(Arena *arena, const Source *source, const Question *question) {
  Test test = question->test;
  size_t shown = test.length < MOST_INPUTS_SHOWN ? test.length : MOST_INPUTS_SHOWN;
  Buffer title = {.arena = arena};
  buffer_add_string(&title, "Answer step by step, or pick a response to ");
  show_guard(&title, &source->named.names, test.setting, "[", "] ");
  show_steps(&title, &source->named.names, test_prefix(test, shown), NULL);
  if (shown < test.length)
    buffer_format(&title, " … (%zu steps)", test.length);
  return buffer_text(&title).bytes;
}
