#include "formats/chart/label.h"

#include "formats/chart/scan.h"
#include "syntax/characters.h"
#include "syntax/named.h"
#include "syntax/text.h"

Text label_name(const Chart *chart, Text spelled) {
  Buffer name = {.arena = chart->importer->arena};
  bool apart = false;
  while (spelled.length > 0) {
    uint32_t character = 0;
    size_t escape = chart->spelling->escape(spelled, &character);
    size_t length = escape ? escape : chart->spelling->line_break(spelled);
    if (!escape && (length || character_is_space(utf8_next(spelled, &length)))) {
      apart = name.bytes.count > 0;
    } else {
      if (apart)
        buffer_add_byte(&name, ' ');
      apart = false;
      if (escape)
        utf8_add(&name, character);
      else
        buffer_add(&name, text_slice(spelled, 0, length));
    }
    spelled = text_from(spelled, length);
  }
  return buffer_text(&name);
}

bool label_is_list(Text text) {
  size_t depth = 0;
  for (size_t at = 0; at < text.length; at++) {
    if (text.bytes[at] == ',' && depth == 0)
      return true;
    depth += text.bytes[at] == '(';
    depth -= text.bytes[at] == ')' && depth > 0;
  }
  return false;
}

// Trimmed, and without any quotes around the whole.
static Text unquoted(Text text) {
  Text rest = text = text_trimmed(text);
  Text inside;
  bool quoted = scan_between(&rest, "\"", "\"", &inside) || scan_between(&rest, "“", "”", &inside);
  return quoted && rest.length == 0 ? inside : text;
}

// Moves what stands before the next line break out of `rest`. False at the end.
static bool next_row(const Chart *chart, Text *rest, Text *row) {
  if (rest->length == 0)
    return false;
  size_t end = 0;
  size_t gap = 0;
  while (end < rest->length && !(gap = chart->spelling->line_break(text_from(*rest, end)))) {
    uint32_t character;
    size_t escape = chart->spelling->escape(text_from(*rest, end), &character);
    end += escape ? escape : 1;
  }
  *row = text_trimmed(text_slice(*rest, 0, end));
  *rest = text_from(*rest, end + gap);
  return true;
}

typedef struct {
  size_t count, spaced_count; // A spaced one has a space on each side.
  size_t last, last_spaced;   // Offsets in the label.
} Slashes;

// The one in `<br/>` does not count.
static Slashes slashes_of(const Chart *chart, Text label) {
  Slashes slashes = {0};
  for (Text rest = label, row; next_row(chart, &rest, &row);) {
    bool after_space = true;
    for (size_t at = 0; at < row.length;) {
      size_t offset = (size_t)(row.bytes - label.bytes) + at;
      uint32_t character = utf8_next(row, &at);
      size_t next = at;
      if (character == '/') {
        slashes.count++;
        slashes.last = offset;
        if (after_space && (at == row.length || character_is_space(utf8_next(row, &next)))) {
          slashes.spaced_count++;
          slashes.last_spaced = offset;
        }
      }
      after_space = character_is_space(character);
    }
  }
  return slashes;
}

static FoundName input_of(const Chart *chart, Text spelled) {
  Importer *importer = chart->importer;
  Span span = chart_span(chart, spelled);
  if (scan_has(spelled, "["))
    importer_warn(importer, span,
                  "Guards are not evaluated, so all of %s is the name of one input. If the guard "
                  "only marks a doubt, delete it.",
                  importer_quote(importer, spelled));
  else if (label_is_list(spelled) || scan_has(spelled, "|"))
    importer_warn(importer, span, "%s is read as one input. If it is several, give each an arrow.",
                  importer_quote(importer, spelled));
  return (FoundName){label_name(chart, spelled), span, scan_is(spelled, "?")};
}

static FoundName output_of(Chart *chart, Text spelled, Text label) {
  Importer *importer = chart->importer;
  FoundName output = {label_name(chart, spelled), chart_span(chart, spelled),
                      scan_is(spelled, "?")};
  if (scan_has(spelled, "|"))
    importer_warn(importer, output.span,
                  "%s is read as one output. If it is a choice, give each output an arrow.",
                  importer_quote(importer, spelled));
  if (output.text.length > 0)
    return output;
  if (chart->outputs_assumed++ == 0)
    chart->first_assumed = label;
  return (FoundName){.text = text_of(SILENT_NAME), .span = chart_span(chart, label)};
}

static void read_transition(Chart *chart, Text label, TermTransition transition) {
  Importer *importer = chart->importer;
  Slashes slashes = slashes_of(chart, label);
  if (slashes.count > 1 && slashes.spaced_count != 1) {
    importer_error(importer, chart_span(chart, label),
                   "%s has more than one `/`. Give each transition an arrow, or put spaces around "
                   "only the `/` that ends the input.",
                   importer_quote(importer, label));
    return;
  }
  size_t split = slashes.count > 1 ? slashes.last_spaced : slashes.last;
  Text input = slashes.count ? unquoted(text_slice(label, 0, split)) : label;
  Text output = unquoted(text_from(label, slashes.count ? split + 1 : label.length));
  if (slashes.count > 1)
    importer_note(
        importer, chart_span(chart, label),
        "This label has more than one `/`, and is read as the input %s and the output %s.",
        importer_quote(importer, input), importer_quote(importer, output));
  transition.input = input_of(chart, input);
  transition.output = output_of(chart, output, label);
  importer_transition(importer, transition);
}

// Otherwise its line breaks only wrap one transition.
static bool has_transition_a_row(const Chart *chart, Text label) {
  size_t rows = 0;
  for (Text row; next_row(chart, &label, &row); rows += row.length > 0)
    if (row.length > 0 && !scan_has(row, "/"))
      return false;
  return rows > 1;
}

void label_read(Chart *chart, Text label, TermTransition ends) {
  label = unquoted(label);
  if (label.length == 0) {
    importer_error(chart->importer, ends.span,
                   "This arrow has no input. End the line with `: input / output`.");
  } else if (!has_transition_a_row(chart, label)) {
    read_transition(chart, label, ends);
  } else {
    for (Text row; !importer_stopped(chart->importer) && next_row(chart, &label, &row);)
      if (row.length > 0)
        read_transition(chart, row, ends);
  }
}

void label_finish(Chart *chart) {
  Importer *importer = chart->importer;
  if (chart->outputs_assumed == 0)
    return;
  const char *others =
      chart->outputs_assumed == 1
          ? ""
          : arena_format(importer->arena, ", as do %zu labels in all", chart->outputs_assumed);
  importer_note(importer, chart_span(chart, chart->first_assumed),
                "%s names no output, so it gives `-`%s. Write `/ ?` if the output is unknown.",
                importer_quote(importer, chart->first_assumed), others);
}
