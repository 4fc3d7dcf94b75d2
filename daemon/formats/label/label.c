#include "formats/label/label.h"

#include <string.h>

#include "formats/label/brackets.h"
#include "syntax/characters.h"
#include "syntax/named.h"
#include "syntax/text.h"

static bool has_byte(Text text, char byte) {
  return text.length > 0 && memchr(text.bytes, byte, text.length);
}

static bool is_blank(uint32_t character) {
  return character_is_space(character) || character_ends_line(character);
}

// `text` lies inside the label's.
static Label part_of(Label label, Text text) {
  if (text.length > 0 && label.span.end - label.span.start == label.text.length) {
    label.span.start += (uint32_t)(text.bytes - label.text.bytes);
    label.span.end = label.span.start + (uint32_t)text.length;
  }
  label.text = text;
  return label;
}

static Label slice_of(Label label, size_t start, size_t end) {
  return part_of(label, text_trimmed(text_slice(label.text, start, end)));
}

static Label rest_of(Label label, size_t start) {
  return slice_of(label, start < label.text.length ? start : label.text.length, label.text.length);
}

// Trimmed, and without any quotes around the whole.
static Label unquoted(Label label) {
  static const char *const QUOTES[][2] = {{"\"", "\""}, {"“", "”"}};
  label = rest_of(label, 0);
  for (size_t kind = 0; kind < LENGTH_OF(QUOTES); kind++) {
    size_t width = strlen(QUOTES[kind][0]);
    if (!text_starts_with(label.text, QUOTES[kind][0]))
      continue;
    size_t end = width;
    while (end < label.text.length &&
           !text_starts_with(text_from(label.text, end), QUOTES[kind][1]))
      end++;
    if (end + width == label.text.length)
      return slice_of(label, width, end);
  }
  return label;
}

static Text single_spaced(Arena *arena, Text text) {
  Buffer spaced = {.arena = arena};
  bool apart = false;
  for (size_t at = 0; at < text.length;) {
    size_t start = at;
    bool blank = is_blank(utf8_next(text, &at));
    if (!blank && apart)
      buffer_add_byte(&spaced, ' ');
    if (!blank)
      buffer_add(&spaced, text_slice(text, start, at));
    apart = blank;
  }
  return buffer_text(&spaced);
}

// What a part says, both as it is spelled and as a name.
typedef struct {
  FoundName spelled, name;
} Words;

static Words words_of(Importer *importer, Label part) {
  FoundName spelled = {single_spaced(importer->arena, part.text), part.span,
                       text_is(part.text, "?")};
  Words words = {spelled, spelled};
  if (part.unescape)
    words.name.text = part.unescape(part.context, spelled.text);
  return words;
}

bool label_has_list(Text text) {
  return outside_find(text, ",") < text.length;
}

static bool holds_doubt(Text text) {
  BracketScanner outside = {.text = text};
  for (size_t start = 0, end; start < text.length; start = end + 1) {
    end = outside_next(&outside, " ");
    Text word = text_slice(text, start, end);
    bool is_inner = start > 0 && end < text.length;
    if (text_is(word, "?") || text_is(word, "??") || text_is(word, "???") ||
        (is_inner && (text_is(word, "|") || text_is(word, "||") || text_is_word(word, "or"))))
      return true;
  }
  return false;
}

static void warn_of_one_name(Importer *importer, FoundName name, const char *noun) {
  importer_warn(importer, name.span,
                "%s is read as one %s. If it stands for several, or for a doubt, give each %s a "
                "transition of its own.",
                importer_quote(importer, name.text), noun, noun);
}

void label_warn_of_doubt(Importer *importer, FoundName name, const char *noun) {
  if (!name.unknown && holds_doubt(name.text))
    warn_of_one_name(importer, name, noun);
}

static void read_event(Importer *importer, Label part, ChartArrow *arrow) {
  arrow->trigger = part.text.length ? TRIGGER_EVENT : TRIGGER_UNLABELLED;
  if (part.text.length == 0)
    return;
  Words event = words_of(importer, part);
  if (label_has_list(part.text) || has_byte(part.text, '|'))
    warn_of_one_name(importer, event.spelled, "input");
  else
    label_warn_of_doubt(importer, event.spelled, "input");
  ARRAY_PUSH(importer->arena, &arrow->events, event.name);
}

static bool is_digits(Text text) {
  for (size_t at = 0; at < text.length; at++)
    if (text.bytes[at] < '0' || text.bytes[at] > '9')
      return false;
  return true;
}

size_t label_find_guard(Text text) {
  BracketScanner outside = {.text = text};
  size_t open = outside_next(&outside, "[");
  while (outside.at < text.length)
    open = outside_next(&outside, "[");
  bool is_guard = open + 1 < text.length && text.bytes[text.length - 1] == ']' &&
                  !is_digits(text_trimmed(text_slice(text, open + 1, text.length - 1)));
  return is_guard ? open : text.length;
}

static void read_trigger(Importer *importer, Label part, ChartArrow *arrow) {
  size_t open = label_find_guard(part.text);
  if (open < part.text.length) {
    arrow->guard = words_of(importer, slice_of(part, open + 1, part.text.length - 1)).name;
    arrow->guard.unknown = false;
    arrow->spelled = open ? words_of(importer, part).name.text : (Text){0};
  }
  read_event(importer, slice_of(part, 0, open), arrow);
}

static void read_actions(Importer *importer, Label part, ChartActions *actions) {
  if (part.text.length == 0)
    return;
  Words words = words_of(importer, part);
  if (outside_find(part.text, "|") < part.text.length && !has_byte(part.text, '='))
    warn_of_one_name(importer, words.spelled, "output");
  else
    label_warn_of_doubt(importer, words.spelled, "output");
  bool is_name = words.name.unknown || text_is(part.text, SILENT_NAME);
  ARRAY_PUSH(importer->arena, actions,
             (ChartAction){.kind = is_name ? ACTION_OUTPUT : ACTION_CODE, .what = words.name});
}

typedef struct {
  size_t count, spaced_count; // A spaced one has a space on each side.
  size_t first, spaced;       // Offsets.
} Slashes;

static bool is_spaced(Text text, size_t offset) {
  size_t before = offset - (offset > 0);
  while (before > 0 && offset - before < 4 && ((uint8_t)text.bytes[before] & 0xc0) == 0x80)
    before--;
  size_t after = offset + 1;
  return (offset == 0 || is_blank(utf8_next(text, &before))) &&
         (after == text.length || is_blank(utf8_next(text, &after)));
}

static Slashes slashes_of(Text text) {
  Slashes slashes = {.first = text.length};
  BracketScanner outside = {.text = text};
  for (size_t at; (at = outside_next(&outside, "/")) < text.length;) {
    if (slashes.count++ == 0)
      slashes.first = at;
    if (is_spaced(text, at)) {
      slashes.spaced_count++;
      slashes.spaced = at;
    }
  }
  return slashes;
}

// Nothing but actions can follow a guard.
static bool surely_starts_actions(Text text, size_t slash) {
  Text before = text_trimmed(text_slice(text, 0, slash));
  return before.length > 0 && before.bytes[before.length - 1] == ']' &&
         !has_byte(text_from(text, slash), '[');
}

bool label_split(Importer *importer, Label label, ChartArrow *arrow) {
  label = unquoted(label);
  Slashes slashes = slashes_of(label.text);
  bool is_plain = slashes.count < 2 || surely_starts_actions(label.text, slashes.first);
  if (!is_plain && slashes.spaced_count != 1) {
    importer_error(importer, label.span,
                   "%s has more than one `/`. Give each transition an arrow, or put spaces around "
                   "only the `/` that ends the input.",
                   importer_quote(importer, single_spaced(importer->arena, label.text)));
    return false;
  }
  size_t split = is_plain ? slashes.first : slashes.spaced;
  Label trigger = unquoted(slice_of(label, 0, split));
  Label actions = unquoted(rest_of(label, split + 1));
  if (!is_plain)
    importer_note(
        importer, label.span,
        "This label has more than one `/`, and is read as the input %s and the output %s.",
        importer_quote(importer, trigger.text), importer_quote(importer, actions.text));
  read_trigger(importer, trigger, arrow);
  read_actions(importer, actions, &arrow->actions);
  return true;
}

// Moves the next line that is not empty out of `rest`. False at the end.
static bool next_line(Label *rest, Label *line) {
  *rest = rest_of(*rest, 0);
  size_t end = text_find_line_end(rest->text, 0);
  *line = slice_of(*rest, 0, end);
  *rest = rest_of(*rest, end);
  return line->text.length > 0;
}

// Otherwise its line breaks only wrap one transition.
static bool has_transition_a_line(Label label) {
  size_t count = 0;
  for (Label line; next_line(&label, &line); count++) {
    size_t slash = outside_find(line.text, "/");
    if (slash == 0 || slash == line.text.length)
      return false;
  }
  return count > 1;
}

static void add_arrow(Importer *importer, Label label, ChartArrow arrow) {
  if (label_split(importer, label, &arrow))
    importer_add_arrow(importer, arrow);
}

void label_add_arrows(Importer *importer, Label label, ChartArrow ends) {
  Label rest = unquoted(label);
  if (!has_transition_a_line(rest))
    add_arrow(importer, label, ends);
  else
    for (Label line; !importer_stopped(importer) && next_line(&rest, &line);)
      add_arrow(importer, line, ends);
}

typedef enum {
  STATE_LINE_DESCRIPTION,
  STATE_LINE_ENTRY,
  STATE_LINE_EXIT,
  STATE_LINE_DO,
  STATE_LINE_INTERNAL,
  STATE_LINE_EVENT
} StateLineKind;

static StateLineKind kind_of_keyword(Text word) {
  static const struct {
    const char *word;
    StateLineKind kind;
  } KEYWORDS[] = {{"entry", STATE_LINE_ENTRY},    {"enter", STATE_LINE_ENTRY},
                  {"onentry", STATE_LINE_ENTRY},  {"onenter", STATE_LINE_ENTRY},
                  {"on entry", STATE_LINE_ENTRY}, {"on enter", STATE_LINE_ENTRY},
                  {"on_entry", STATE_LINE_ENTRY}, {"on_enter", STATE_LINE_ENTRY},
                  {"exit", STATE_LINE_EXIT},      {"onexit", STATE_LINE_EXIT},
                  {"on exit", STATE_LINE_EXIT},   {"on_exit", STATE_LINE_EXIT},
                  {"do", STATE_LINE_DO},          {"internal", STATE_LINE_INTERNAL}};
  for (size_t at = 0; at < LENGTH_OF(KEYWORDS); at++)
    if (text_is_word(word, KEYWORDS[at].word))
      return KEYWORDS[at].kind;
  return STATE_LINE_DESCRIPTION;
}

// Prose such as `TCP/IP is up` or `waits for a card / a coin` is no `event / action`.
static StateLineKind kind_of_line(Text line) {
  size_t mark = outside_find(line, "/:");
  if (mark == line.length)
    return STATE_LINE_DESCRIPTION;
  Text head = text_slice(line, 0, mark);
  Text word = text_trimmed(text_slice(head, 0, outside_find(head, "[(")));
  StateLineKind kind = kind_of_keyword(word);
  if (kind != STATE_LINE_DESCRIPTION || line.bytes[mark] != '/' || word.length == 0)
    return kind;
  bool is_event = !has_byte(word, ' ') || text_starts_with(word, "after ");
  bool is_code = outside_find(line, "[;=") < line.length || line.bytes[line.length - 1] == ')';
  return is_event && (is_spaced(line, mark) || is_code) ? STATE_LINE_EVENT : STATE_LINE_DESCRIPTION;
}

static void read_behaviour(Importer *importer, Label label, StateLineKind kind, uint32_t node) {
  size_t mark = outside_find(label.text, "/:");
  if (kind == STATE_LINE_INTERNAL || kind == STATE_LINE_EVENT) {
    add_arrow(importer, kind == STATE_LINE_EVENT ? label : rest_of(label, mark + 1),
              (ChartArrow){.span = label.span, .source = node, .internal = true});
    if (kind == STATE_LINE_EVENT)
      importer_note(importer, label.span,
                    "This line is read as a transition that stays in its state.");
    return;
  }
  size_t guard = outside_find(label.text, "[");
  if (guard < mark)
    importer_warn(importer, label.span,
                  "The guard of a state's action is not evaluated, so it is part of the output's "
                  "name. Move the action to the arrows.");
  else if (kind == STATE_LINE_DO)
    importer_note(importer, label.span,
                  "This activity is read as an output on entering its state.");
  ChartNode *state = &importer->chart.nodes.items[node];
  read_actions(importer, rest_of(label, guard < mark ? guard : mark + 1),
               kind == STATE_LINE_EXIT ? &state->exit : &state->entry);
}

bool label_read_state_line(Importer *importer, Label label, uint32_t node) {
  label = unquoted(label);
  StateLineKind kind = STATE_LINE_DESCRIPTION;
  size_t start = 0;
  for (Label rest = label, line; !importer_stopped(importer) && next_line(&rest, &line);) {
    StateLineKind next = kind_of_line(line.text);
    if (next == STATE_LINE_DESCRIPTION)
      continue;
    size_t end = (size_t)(line.text.bytes - label.text.bytes);
    if (kind != STATE_LINE_DESCRIPTION)
      read_behaviour(importer, slice_of(label, start, end), kind, node);
    kind = next;
    start = end;
  }
  if (kind != STATE_LINE_DESCRIPTION)
    read_behaviour(importer, rest_of(label, start), kind, node);
  return kind != STATE_LINE_DESCRIPTION;
}
