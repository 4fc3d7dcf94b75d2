#include "formats/dot/label.h"

#include "formats/dot/text.h"
#include "formats/label/brackets.h"
#include "formats/label/label.h"
#include "model/machine.h"
#include "syntax/characters.h"
#include "syntax/text.h"

typedef struct {
  Importer *importer;
  const DotToken *token;
  Span span;
  DotStyle style;
  DotSteps steps;
} LabelReader;

static size_t find_byte(Text text, size_t from, char byte) {
  while (from < text.length && text.bytes[from] != byte)
    from++;
  return from;
}

static FoundName name_of(const LabelReader *label, Text part) {
  return (FoundName){.text = dot_unescape_part(label->importer, label->token, part),
                     .span = label->span};
}

// Flat graphs are large, so a list of one takes no more room than that.
static ChartActions action_of(const LabelReader *label, Text output) {
  ChartAction action = {.kind = label->style.has_code ? ACTION_CODE : ACTION_OUTPUT,
                        .what = name_of(label, output)};
  label_warn_of_doubt(label->importer, action.what, "output");
  return (ChartActions){ARENA_COPY(label->importer->arena, &action, 1), 1, 1};
}

// Without variables to read, `key[left]` is as well one name.
static size_t find_guard(const LabelReader *label, Text input) {
  size_t open = label->style.is_learned ? input.length : label_find_guard(input);
  return open == 0 || label->style.has_code || input.bytes[open - 1] == ' ' ? open : input.length;
}

static void add_step(LabelReader *label, Text input, ChartActions actions) {
  input = text_trimmed(input);
  DotStep step = {.actions = actions};
  size_t open = find_guard(label, input);
  if (open < input.length)
    step.guard = name_of(label, text_slice(input, open + 1, input.length - 1));
  step.event = name_of(label, text_slice(input, 0, open));
  label_warn_of_doubt(label->importer, step.event, "input");
  ARRAY_PUSH(label->importer->arena, &label->steps, step);
}

// The output is read once, however many inputs share it.
static void add_group(LabelReader *label, Text inputs, Text output) {
  ChartActions actions = action_of(label, output);
  for (size_t start = 0, end = 0; start <= inputs.length; start = end + 1) {
    if (label->steps.count > MACHINE_MOST_TRANSITIONS) // The importer will refuse these.
      return;
    end = find_byte(inputs, start, '|');
    add_step(label, text_slice(inputs, start, end), actions);
  }
}

// A program's names may hold half a pair of brackets or quotes, as in `( / )`.
static size_t find_slash(const LabelReader *label, Text text) {
  size_t slash = outside_find(text, "/");
  if (slash < text.length || !label->style.is_learned)
    return slash;
  slash = find_byte(text, 0, '/');
  return slash > 0 && text.bytes[slash - 1] == ' ' ? slash : text.length;
}

static void add_split(LabelReader *label, Text text) {
  size_t slash = find_slash(label, text);
  if (slash == text.length) {
    if (label_has_list(text))
      importer_warn(label->importer, label->span,
                    "%s is read as one input. If it is several, give each its own edge.",
                    importer_quote(label->importer, text));
    add_step(label, text, (ChartActions){0});
    return;
  }
  Text output = text_from(text, slash + 1);
  if (find_byte(output, find_byte(output, 0, ','), '/') < output.length)
    importer_warn(label->importer, label->span,
                  "This label is one transition, with the output %s. If it lists several, give "
                  "each its own edge.",
                  importer_quote(label->importer, text_trimmed(output)));
  add_step(label, text_slice(text, 0, slash), action_of(label, output));
}

static bool is_whole_step(Text line) {
  size_t slash = outside_find(line, "/");
  return slash > 0 && slash + 1 < line.length;
}

// People stack parallel edges in one label, to keep a drawing tidy.
static bool add_stacked(LabelReader *label, const DotLines *lines) {
  size_t whole = 0;
  for (size_t at = 0; at < lines->count; at++)
    whole += is_whole_step(lines->items[at]);
  if (whole < 2)
    return false;
  importer_warn(label->importer, label->span,
                "Each line of this label is read as a transition of its own. To be clear, give "
                "each its own edge.");
  for (size_t at = 0; at < lines->count; at++)
    add_split(label, lines->items[at]);
  return true;
}

// The lines are trimmed.
static void add_html_lines(LabelReader *label, const DotLines *lines) {
  Arena *arena = label->importer->arena;
  if (lines->count < 2 || (lines->items[1].bytes[0] == '[' && !label->style.is_learned)) {
    add_split(label, dot_joined(arena, lines, 0));
    return;
  }
  Text inputs = lines->items[0];
  Text output = dot_joined(arena, lines, 1);
  if (inputs.length && inputs.bytes[inputs.length - 1] == '/')
    inputs.length--;
  else if (output.length && output.bytes[0] == '/')
    output = text_from(output, 1);
  if (lines->count > 2 || is_whole_step(inputs))
    importer_warn(label->importer, label->span,
                  "The first line of this label is read as inputs, and the rest as one output. If "
                  "the lines are transitions, give each its own edge.");
  add_group(label, inputs, output);
}

static void read_plain(LabelReader *label, Text text) {
  Arena *arena = label->importer->arena;
  DotLines lines = dot_lines(arena, text);
  if (!add_stacked(label, &lines))
    add_split(label, dot_joined(arena, &lines, 0));
}

// An HTML label, as far as it is read.
typedef struct {
  LabelReader *label;
  Buffer line;
  DotLines lines;      // Of the open cell, or of a label without a table.
  DotLines cells;      // Of the open row.
  DotLines lone_cells; // Of the rows that have one cell, which count as lines.
  size_t tables;
} Html;

static void break_line(Html *html) {
  Arena *arena = html->line.arena;
  dot_end_line(arena, &html->lines, buffer_text(&html->line));
  html->line = (Buffer){.arena = arena};
}

static void end_cell(Html *html) {
  Arena *arena = html->line.arena;
  break_line(html);
  ARRAY_PUSH(arena, &html->cells, dot_joined(arena, &html->lines, 0));
  if (html->lines.count > 1)
    importer_warn(html->label->importer, html->label->span,
                  "The lines of the cell %s are read as one. If they are several transitions, give "
                  "each its own row.",
                  importer_quote(html->label->importer, html->cells.items[html->cells.count - 1]));
  html->lines.count = 0;
}

static void end_row(Html *html) {
  const Text *cells = html->cells.items;
  size_t count = html->cells.count;
  html->cells.count = 0;
  if (count == 1)
    dot_end_line(html->line.arena, &html->lone_cells, cells[0]);
  else if (count == 2 || (count == 3 && text_is(cells[1], "/")))
    add_group(html->label, cells[0], cells[count - 1]);
  else
    importer_error(html->label->importer, html->label->span,
                   "A row of this table has %zu cells. Give it one for the input and one for the "
                   "output, with at most a `/` between.",
                   count);
}

static bool is_one_of(Text name, const char *const *names, size_t count) {
  for (size_t at = 0; at < count; at++)
    if (text_is_word(name, names[at]))
      return true;
  return false;
}

static void read_tag(Html *html, Text tag) {
  static const char *const MEANINGLESS[] = {"table", "tr", "td",  "br",  "font", "i",  "b",  "u",
                                            "o",     "s",  "sub", "sup", "hr",   "vr", "img"};
  bool closes = tag.length && tag.bytes[0] == '/';
  size_t end = closes;
  while (end < tag.length && character_lower(tag.bytes[end]) >= 'a' &&
         character_lower(tag.bytes[end]) <= 'z')
    end++;
  Text name = text_slice(tag, closes, end);
  bool is_comment = tag.length && tag.bytes[0] == '!';
  if (!closes && text_is_word(name, "br"))
    break_line(html);
  else if (closes && text_is_word(name, "td"))
    end_cell(html);
  else if (closes && text_is_word(name, "tr"))
    end_row(html);
  else if (!closes && text_is_word(name, "table"))
    html->tables++;
  else if (!is_comment && !is_one_of(name, MEANINGLESS, LENGTH_OF(MEANINGLESS)))
    importer_error(html->label->importer, html->label->span,
                   "Graphviz has no tag %s. In a name, write `&lt;` and `&gt;`.",
                   importer_quote(html->label->importer, tag));
}

// Rows of one cell are whole transitions, unless they are just the inputs above the output.
static void add_lone_cells(LabelReader *label, const DotLines *cells) {
  if (label->steps.count == 0 && cells->count == 2 && !is_whole_step(cells->items[0])) {
    add_html_lines(label, cells);
    return;
  }
  for (size_t at = 0; at < cells->count; at++)
    add_split(label, cells->items[at]);
}

static void read_html(LabelReader *label, Text text) {
  Html html = {.label = label, .line.arena = label->importer->arena};
  for (size_t at = 0; at < text.length;) {
    size_t open = find_byte(text, at, '<');
    size_t close = find_byte(text, open, '>');
    buffer_add(&html.line, text_slice(text, at, open));
    if (open < close)
      read_tag(&html, text_slice(text, open + 1, close));
    at = close + 1;
  }
  break_line(&html);
  if (html.tables > 1 || html.cells.count ||
      ((html.lone_cells.count || label->steps.count) && html.lines.count))
    importer_error(label->importer, label->span,
                   "This label must be text or one whole table, with all its text in cells.");
  else if (html.lone_cells.count)
    add_lone_cells(label, &html.lone_cells);
  else if (label->steps.count == 0 && html.tables == 0)
    add_html_lines(label, &html.lines);
  else if (label->steps.count == 0)
    importer_error(label->importer, label->span,
                   "This table has no row with an input and an output.");
}

DotSteps dot_label_steps(Importer *importer, const DotToken *label, DotStyle style) {
  DotSteps room_for_one = {ARENA_NEW(importer->arena, DotStep, 1), 0, 1}; // As most labels need.
  LabelReader reader = {importer, label, label->span, style, room_for_one};
  if (label->kind == DOT_HTML)
    read_html(&reader, label->value);
  else
    read_plain(&reader, label->value);
  return reader.steps;
}
