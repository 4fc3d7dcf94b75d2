#include "formats/chart/statement.h"

#include <string.h>

#include "formats/chart/scan.h"
#include "syntax/characters.h"
#include "syntax/text.h"

#define DIRECTIONS "left right up down le ri do l r u d"

static const struct {
  const char *words;
  NodeKind kind;
} STEREOTYPES[] = {
    {"choice junction entrypoint exitpoint inputpin outputpin expansioninput expansionoutput",
     NODE_CHOICE},
    {"fork", NODE_FORK},
    {"join", NODE_JOIN},
    {"end", NODE_FINAL},
    {"history*", NODE_DEEP_HISTORY},
    {"history", NODE_HISTORY},
};

// In Mermaid, nearly any character may be part of an id.
static bool ends_id(const Chart *chart, Text rest, uint32_t character) {
  if (character >= 0x80)
    return !character_is_bare(character);
  if (character <= ' ' || strchr(":;-{}\"", (int)character) || scan_starts(rest, "%%"))
    return true;
  if (!chart->spelling->is_mermaid)
    return strchr("<>[]#|=\\", (int)character) != NULL;
  return scan_starts(rest, "<<") || scan_starts(rest, "<-") || scan_starts(rest, "[[");
}

static bool take_quoted(Text *rest, Text *inside) {
  return scan_between(rest, "\"", "\"", inside) || scan_between(rest, "“", "”", inside);
}

static bool take_id(const Chart *chart, Text *rest, Text *id) {
  if (take_quoted(rest, id))
    return id->length > 0;
  if (scan_starts(*rest, "|") || scan_starts(*rest, ">"))
    return false;
  size_t end = 0;
  for (size_t next = 0; end < rest->length; end = next) {
    uint32_t character;
    size_t escape = chart->spelling->escape(text_from(*rest, end), &character);
    next += escape;
    if (!escape && ends_id(chart, text_from(*rest, end), utf8_next(*rest, &next)))
      break;
  }
  *id = text_slice(*rest, 0, end);
  scan_skip(rest, end);
  return end > 0;
}

// A colour such as `#pink;line:red` may hold colons, but not the one that starts a label. A
// variable such as `$warm` stands for one.
static bool take_colour(Text *rest) {
  if (!scan_starts(*rest, "#") && !scan_starts(*rest, "$"))
    return false;
  size_t end = 1;
  while (end < rest->length) {
    Text before = text_slice(*rest, 0, end);
    char byte = rest->bytes[end];
    bool keyed =
        scan_ends(before, "line") || scan_ends(before, "text") || scan_ends(before, "back");
    if (!is_letter_or_digit(byte) && !(byte && strchr("#$_;.-|/\\[]", byte)) &&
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
static bool take_tag(const Chart *chart, Text *rest, Text *tag) {
  while (take_colour(rest) || (scan_mark(rest, ":::") && take_id(chart, rest, tag)))
    continue;
  return scan_between(rest, "<<", ">>", tag) || scan_between(rest, "[[", "]]", tag);
}

// `[*]`, an id, `[H]`, `id[H*]`, `==bar==` or `[id]`.
static bool take_end(const Chart *chart, Text *rest, Text *end) {
  Text start = *rest;
  Text inside;
  if (!scan_mark(rest, CHART_TERMINAL) && !scan_between(rest, "==", "==", &inside)) {
    bool named = take_id(chart, rest, end);
    if (!scan_mark(rest, "[h]") && !scan_mark(rest, "[h*]"))
      return named || (scan_between(rest, "[", "]", end) && end->length > 0);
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
static void take_ornament(const Chart *chart, Text *rest, const char *letter) {
  Text ahead = *rest;
  Text end;
  if (scan_word(&ahead, letter) && ahead.length + 1 < rest->length) {
    Text after = ahead;
    if (take_end(chart, &ahead, &end))
      *rest = after;
  }
  scan_skip(rest, 0);
}

bool statement_is_arrow(const Chart *chart, Text line, DrawnArrow *arrow) {
  Text rest = line;
  Text left, right, tag;
  if (!take_end(chart, &rest, &left))
    return false;
  while (take_tag(chart, &rest, &tag))
    continue;
  scan_word(&rest, "x o");
  bool backward = scan_mark(&rest, "<");
  if (!take_shaft(&rest) || scan_starts(rest, ">") == backward)
    return false;
  rest = text_from(rest, !backward);
  take_ornament(chart, &rest, backward ? "x" : "o");
  if (!take_end(chart, &rest, &right))
    return false;
  *arrow = (DrawnArrow){line, backward ? right : left, backward ? left : right, rest};
  return true;
}

// Any other stereotype is a style.
static void read_tags(Chart *chart, uint32_t number, Text *rest) {
  ChartState *state = &chart->states.items[number];
  for (Text tag; take_tag(chart, rest, &tag);) {
    tag = text_trimmed(tag);
    state->is_start |= scan_is(tag, "start");
    for (size_t at = 0; at < LENGTH_OF(STEREOTYPES); at++)
      if (scan_is(tag, STEREOTYPES[at].words))
        state->kind = STEREOTYPES[at].kind;
  }
}

// With the tags that follow it in the line.
static void read_end(Chart *chart, Text line, Text end, uint32_t state) {
  if (state == NONE || state == ANY_NODE)
    return;
  if (scan_starts(end, "==") && scan_ends(end, "=="))
    chart->states.items[state].kind = NODE_FORK;
  Text rest = text_from(line, (size_t)(end.bytes - line.bytes));
  scan_skip(&rest, end.length);
  read_tags(chart, state, &rest);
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
static bool is_hidden(const Chart *chart, DrawnArrow arrow) {
  Text rest = arrow.line;
  Text style;
  take_end(chart, &rest, &style);
  rest = text_slice(rest, 0, (size_t)(arrow.label.bytes - rest.bytes));
  rest = text_from(rest, scan_find(rest, "["));
  return scan_between(&rest, "[", "]", &style) && scan_has(style, "hidden");
}

// StateSmith lets a label start with its rank, as in `2. tick`.
static Text unranked(Chart *chart, Text label) {
  size_t end = 0;
  while (end < label.length && label.bytes[end] >= '0' && label.bytes[end] <= '9')
    end++;
  Text rest = text_from(label, end);
  if (!chart->numbered || end == 0 || !scan_mark(&rest, ". "))
    return label;
  importer_warn(chart->importer, chart_span(chart, text_slice(label, 0, end + 1)),
                "This rank is left out, so the order of the lines that apply is lost. Give them "
                "guards that exclude each other.");
  return rest;
}

void statement_read_arrow(Chart *chart, DrawnArrow arrow) {
  bool hidden = is_hidden(chart, arrow);
  for (Text tag; take_tag(chart, &arrow.label, &tag);)
    continue;
  if (arrow.label.length > 0 && (!scan_mark(&arrow.label, ":") || scan_has(arrow.label, "-->"))) {
    report(chart, arrow.line);
  } else if (!hidden) {
    arrow.label = unranked(chart, arrow.label);
    const ChartLink *link = chart_add_arrow(chart, arrow);
    if (link) {
      read_end(chart, arrow.line, arrow.source, link->source);
      read_end(chart, arrow.line, arrow.target, link->target);
    }
  } else if (arrow.label.length > 0) {
    importer_warn(chart->importer, chart_span(chart, arrow.line),
                  "This arrow is hidden, so it is left out. If it is a transition, show it.");
  }
}

// What follows `state`: `id`, `"name" as id` or `id as "name"`.
static bool take_declaration(const Chart *chart, Text *rest, Text *id, Text *alias) {
  if (scan_mark(rest, "\"\""))
    *id = text_slice(*rest, 0, 0);
  else if (!take_id(chart, rest, id))
    return false;
  if (!scan_word(rest, "as"))
    return id->length > 0;
  if (id->length > 0 && take_quoted(rest, alias))
    return true;
  *alias = *id;
  return take_id(chart, rest, id);
}

// `body` gets what follows a `{`.
static bool read_state(Chart *chart, Text line, Text *body) {
  Text id;
  Text alias = text_of("");
  Text rest = line;
  bool declared = scan_word(&rest, "state") && take_declaration(chart, &rest, &id, &alias);
  if (!declared) {
    rest = line;
    if (!take_id(chart, &rest, &id))
      return false;
  }
  Text tags = rest;
  for (Text tag; take_tag(chart, &rest, &tag);)
    continue;
  bool opens = scan_mark(&rest, "{") || (scan_is(rest, "begin") && scan_word(&rest, "begin"));
  bool describes = !opens && scan_mark(&rest, ":");
  if (!opens && !describes && rest.length > 0)
    return false;
  if (text_is(id, "?"))
    return !opens;
  bool declares = declared || !describes;
  uint32_t state = chart_state(chart, id, declares ? CLAIM_DECLARATION : CLAIM_MENTION);
  chart->declared = state;
  chart->states.items[state].is_declared |= declares;
  chart_name(chart, state, alias);
  read_tags(chart, state, &tags);
  if (opens) {
    chart_open(chart, state, line);
    *body = rest;
  } else if (rest.length > 0) {
    chart_add_link(chart, (ChartLink){.is_description = true,
                                      .drawn = {line, id, id, unranked(chart, rest)},
                                      .source = state});
  }
  return true;
}

static bool is_end(Text line, const char *word) {
  return scan_mark(&line, "end") && scan_is(line, word);
}

// Returns what follows a `{`.
static Text read_part(Chart *chart, Text line) {
  Text body = text_of("");
  if (chart->blocks.count > 0 && (scan_is(line, "}") || is_end(line, "state")))
    chart_close(chart);
  else if (scan_is(line, "---- --- -- ||"))
    chart_divide(chart);
  else if (scan_is(line, "{") && chart->declared != NONE)
    chart_open(chart, chart->declared, line);
  else if (!read_state(chart, line, &body))
    report(chart, line);
  return body;
}

// A block may have a statement, and its `}`, on its first line.
void statement_read(Chart *chart, Text line) {
  size_t closing = 0;
  while (!chart_stopped(chart) && (line = read_part(chart, line)).length > 0) {
    bool closes = scan_ends(line, "}");
    closing += closes;
    line = text_trimmed(text_slice(line, 0, line.length - closes));
    DrawnArrow arrow;
    bool is_arrow = statement_is_arrow(chart, line, &arrow);
    if (is_arrow)
      statement_read_arrow(chart, arrow);
    if (is_arrow || line.length == 0)
      break;
  }
  for (; closing > 0 && chart->blocks.count > 0; closing--)
    chart_close(chart);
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
    if (statement_is_arrow(chart, inner, &arrow) && scan_starts(arrow.label, ":"))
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
