#include "formats/chart/statement.h"

#include <string.h>

#include "formats/chart/scan.h"
#include "syntax/characters.h"
#include "syntax/text.h"

#define DIRECTIONS "left right up down le ri do l r u d"

static const char *const CHOICE = "Give each branch an arrow of its own, with its input and output";
static const char *const ORDINARY = "Lead its arrows to ordinary states";
static const char *const PARALLEL = "Make one state for each combination";

static bool ends_id(Text rest, uint32_t character) {
  if (character >= 0x80)
    return !character_is_bare(character);
  return character <= ' ' || strchr(":;-{}<>[]\"#|=\\", (int)character) || scan_starts(rest, "%%");
}

static bool take_quoted(Text *rest, Text *inside) {
  return scan_between(rest, "\"", "\"", inside) || scan_between(rest, "“", "”", inside);
}

static bool take_id(Text *rest, Text *id) {
  if (take_quoted(rest, id))
    return id->length > 0;
  size_t end = 0;
  for (size_t next = 0; end < rest->length; end = next)
    if (ends_id(text_from(*rest, end), utf8_next(*rest, &next)))
      break;
  *id = text_slice(*rest, 0, end);
  scan_skip(rest, end);
  return end > 0;
}

// A colour such as `#pink;line:red` may hold colons, but not the one that starts a label.
static bool take_colour(Text *rest) {
  if (!scan_starts(*rest, "#"))
    return false;
  size_t end = 1;
  while (end < rest->length) {
    Text before = text_slice(*rest, 0, end);
    char byte = rest->bytes[end];
    bool keyed =
        scan_ends(before, "line") || scan_ends(before, "text") || scan_ends(before, "back");
    if (!is_letter_or_digit(byte) && !(byte && strchr("#;.-|/\\[]", byte)) &&
        !(byte == ':' && keyed))
      break;
    end++;
  }
  if (end < rest->length && rest->bytes[end] == '>') // It ran into an arrow.
    end = scan_find(text_slice(*rest, 0, end), "-");
  scan_skip(rest, end);
  return true;
}

// Passes over classes, colours, links and stereotypes, up to the next of the last two.
static bool take_tag(Text *rest, Text *tag) {
  while (take_colour(rest) || (scan_mark(rest, ":::") && take_id(rest, tag)))
    continue;
  return scan_between(rest, "<<", ">>", tag) || scan_between(rest, "[[", "]]", tag);
}

// `[*]`, an id, or what must be refused: `[H]`, `id[H*]` or `==bar==`.
static bool take_end(Text *rest, Text *end) {
  Text start = *rest;
  Text inside;
  if (!scan_mark(rest, CHART_TERMINAL) && !scan_between(rest, "==", "==", &inside)) {
    bool named = take_id(rest, end);
    if (!scan_mark(rest, "[h]") && !scan_mark(rest, "[h*]"))
      return named;
  }
  *end = text_trimmed(text_slice(start, 0, start.length - rest->length));
  return true;
}

// Dashes, with at most a direction and styles among them.
static bool take_shaft(Text *rest) {
  if (!scan_starts(*rest, "-"))
    return false;
  for (;;) {
    while (scan_starts(*rest, "-"))
      *rest = text_from(*rest, 1);
    Text ahead = *rest;
    Text style;
    bool found = false;
    while (scan_word(&ahead, DIRECTIONS) ||
           (!scan_starts(ahead, CHART_TERMINAL) && scan_between(&ahead, "[", "]", &style)))
      found = true;
    if (!found || !(scan_starts(ahead, "-") || scan_starts(ahead, ">")))
      return true;
    *rest = ahead;
  }
}

// The circle of `-->o` and the cross of `<--x`, unless that letter is the state.
static void take_ornament(Text *rest, const char *letter) {
  Text ahead = *rest;
  Text end;
  if (scan_word(&ahead, letter) && ahead.length + 1 < rest->length) {
    Text after = ahead;
    if (take_end(&ahead, &end))
      *rest = after;
  }
  scan_skip(rest, 0);
}

bool statement_is_arrow(Text line, DrawnArrow *arrow) {
  Text rest = line;
  Text left, right, tag;
  if (!take_end(&rest, &left))
    return false;
  while (take_tag(&rest, &tag))
    continue;
  scan_word(&rest, "x o");
  bool backward = scan_mark(&rest, "<");
  if (!take_shaft(&rest) || scan_starts(rest, ">") == backward)
    return false;
  rest = text_from(rest, !backward);
  take_ornament(&rest, backward ? "x" : "o");
  if (!take_end(&rest, &right))
    return false;
  *arrow = (DrawnArrow){line, backward ? right : left, backward ? left : right, rest};
  return true;
}

static void refuse(Chart *chart, Text id, const char *kind, const char *remedy) {
  importer_error(chart->importer, chart_span(chart, id),
                 "%s is %s, and only flat diagrams are read. %s.",
                 importer_quote(chart->importer, id), kind, remedy);
}

static void check_tags(Chart *chart, Text id, Text *rest) {
  for (Text tag; take_tag(rest, &tag);) {
    tag = text_trimmed(tag);
    if (scan_is(tag, "choice junction"))
      refuse(chart, id, "a choice", CHOICE);
    else if (scan_is(tag, "fork join"))
      refuse(chart, id, scan_is(tag, "fork") ? "a fork" : "a join", PARALLEL);
    else if (scan_is(tag, "history* history"))
      refuse(chart, id, "a history state", ORDINARY);
    else if (scan_is(tag, "start end"))
      refuse(chart, id, "a pseudo-state", "Write `[*]` in its place");
    else if (scan_is(tag, "entrypoint exitpoint inputpin outputpin expansioninput expansionoutput"))
      refuse(chart, id, "a way into or out of a nested state", ORDINARY);
  }
}

// With the tags that follow it in the line.
static void check_end(Chart *chart, Text line, Text end) {
  if (scan_starts(end, "=="))
    refuse(chart, end, "a fork or join", PARALLEL);
  if (scan_ends(end, "[h]") || scan_ends(end, "[h*]"))
    refuse(chart, end, "a history state", ORDINARY);
  Text rest = text_from(line, (size_t)(end.bytes - line.bytes));
  scan_skip(&rest, end.length);
  check_tags(chart, end, &rest);
}

static const char *cause_of(Text line) {
  for (size_t at = 0; at < line.length;) {
    uint32_t character = utf8_next(line, &at);
    if (character_is_arrow(character) || character == U'–' || character == U'—' ||
        character == U'⟶')
      return "It has a typographic arrow or dash. Type `-->`";
  }
  if (scan_has(line, "->"))
    return "Write one `source --> target : input / output` a line. A name with spaces or dashes "
           "needs `state \"the name\" as id`";
  return "It is no transition, state, note or style of a state diagram";
}

static void report(Chart *chart, Text line) {
  importer_error(chart->importer, chart_span(chart, line), "%s cannot be read. %s.",
                 importer_quote(chart->importer, line), cause_of(line));
}

// `[hidden]` only steers the layout.
static bool is_hidden(DrawnArrow arrow) {
  Text rest = arrow.line;
  Text style;
  take_end(&rest, &style);
  rest = text_slice(rest, 0, (size_t)(arrow.label.bytes - rest.bytes));
  rest = text_from(rest, scan_find(rest, "["));
  return scan_between(&rest, "[", "]", &style) && scan_has(style, "hidden");
}

void statement_read_arrow(Chart *chart, DrawnArrow arrow) {
  check_end(chart, arrow.line, arrow.source);
  check_end(chart, arrow.line, arrow.target);
  bool hidden = is_hidden(arrow);
  for (Text tag; take_tag(&arrow.label, &tag);)
    continue;
  if (arrow.label.length > 0 && (!scan_mark(&arrow.label, ":") || scan_has(arrow.label, "-->")))
    report(chart, arrow.line);
  else if (!hidden)
    chart_add_arrow(chart, arrow);
  else if (arrow.label.length > 0)
    importer_warn(chart->importer, chart_span(chart, arrow.line),
                  "This arrow is hidden, so it is left out. If it is a transition, show it.");
}

// UML writes a transition that stays in its state just like a description.
static void read_description(Chart *chart, Text id, Text description) {
  Importer *importer = chart->importer;
  if (scan_has(description, "/") || scan_has(description, "->"))
    importer_warn(
        importer, chart_span(chart, description),
        "%s only describes %s, so it is left out. If it is a transition, give it an arrow.",
        importer_quote(importer, description), importer_quote(importer, id));
}

// What follows `state`: `id`, `"name" as id` or `id as "name"`.
static bool take_declaration(Text *rest, Text *id, Text *alias) {
  if (!take_id(rest, id))
    return false;
  if (!scan_word(rest, "as"))
    return true;
  if (take_quoted(rest, alias))
    return true;
  *alias = *id;
  return take_id(rest, id);
}

static void open_state(Chart *chart, Text name, Text body) {
  refuse(chart, name, "a nested state",
         "Move its inner states out, and give each the arrows that leave it");
  if (!scan_ends(body, "}"))
    ARRAY_PUSH(chart->importer->arena, &chart->open_states, name);
}

static bool read_state(Chart *chart, Text line) {
  Text id;
  Text alias = text_of("");
  Text rest = line;
  bool declared = scan_word(&rest, "state") && take_declaration(&rest, &id, &alias);
  if (!declared) {
    rest = line;
    if (!take_id(&rest, &id))
      return false;
  }
  chart->declared = alias.length > 0 ? alias : id;
  check_tags(chart, id, &rest);
  if (scan_starts(rest, "{") || scan_is(rest, "begin")) {
    open_state(chart, chart->declared, rest);
  } else if (scan_mark(&rest, ":")) {
    read_description(chart, id, rest);
  } else if (rest.length > 0) {
    return false;
  }
  chart_add_state(chart, id, alias);
  return true;
}

static bool is_end(Text line, const char *word) {
  return scan_mark(&line, "end") && scan_is(line, word);
}

void statement_read(Chart *chart, Text line) {
  size_t depth = chart->open_states.count;
  bool divides = scan_is(line, "---- --- -- ||");
  if (depth > 0 && (scan_is(line, "}") || is_end(line, "state")))
    chart->open_states.count--;
  else if (divides)
    importer_error(chart->importer, chart_span(chart, line),
                   "This splits %s into parallel regions, and only flat diagrams are read. %s.",
                   depth ? importer_quote(chart->importer, chart->open_states.items[depth - 1])
                         : "the diagram",
                   PARALLEL);
  else if (scan_is(line, "{") && chart->declared.length > 0)
    open_state(chart, chart->declared, line);
  else if (!read_state(chart, line))
    report(chart, line);
}

void statement_ignore(Chart *chart, Text line) {
  if (scan_has(line, "->"))
    importer_warn(chart->importer, chart_span(chart, line),
                  "%s starts with a keyword, so it is left out. If it is a transition, rename its "
                  "source.",
                  importer_quote(chart->importer, line));
}

void statement_skip_block(Chart *chart, Text line, Text *rest, const char *word) {
  DrawnArrow arrow;
  for (Text inner; scan_line(rest, &inner);) {
    if (is_end(inner, word))
      return;
    if (statement_is_arrow(inner, &arrow) && scan_starts(arrow.label, ":"))
      importer_warn(chart->importer, chart_span(chart, inner),
                    "This is part of a %s, so it is left out. If it is a transition, put `end %s` "
                    "before it.",
                    word, word);
  }
  importer_error(chart->importer, chart_span(chart, line),
                 "This %s never ends, and so hides the lines after it. Add `end %s`.", word, word);
}

void statement_skip_past(Chart *chart, Text line, Text *rest, const char *mark) {
  Text all = {line.bytes, (size_t)(rest->bytes - line.bytes) + rest->length};
  size_t end = scan_find(all, mark);
  if (end == all.length)
    importer_error(chart->importer, chart_span(chart, line),
                   "This is never closed, and so hides the lines after it. Add `%s`.", mark);
  *rest = text_from(all, end < all.length ? end + strlen(mark) : end);
}

bool statement_skip_note(Chart *chart, Text line, Text *rest) {
  Text after = line;
  if (!scan_word(&after, "note"))
    return false;
  if (scan_starts(after, "\""))
    return true;
  if (!scan_word(&after, "left right top bottom on over as"))
    return false;
  if (scan_ends(after, "{") && !scan_has(after, ":"))
    statement_skip_past(chart, line, rest, "}");
  else if (!scan_has(after, ":"))
    statement_skip_block(chart, line, rest, "note");
  return true;
}
