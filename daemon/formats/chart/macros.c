#include "formats/chart/macros.h"

#include "formats/chart/scan.h"
#include "syntax/text.h"

#define DEFINITIONS "definelong procedure function"
#define CONDITIONS "if ifdef ifndef while foreach"

static void refuse(Chart *chart, Text line) {
  importer_error(chart->importer, chart_span(chart, line),
                 "%s needs PlantUML's preprocessor, and may change the transitions. Delete it, or "
                 "read the result of `plantuml -preproc`.",
                 importer_quote(chart->importer, line));
  chart->refused = true;
}

static Text first_word(Text text) {
  size_t end = 0;
  while (end < text.length &&
         (is_letter_or_digit(text.bytes[end]) || text.bytes[end] == '_' || text.bytes[end] == '$'))
    end++;
  return text_slice(text, 0, end);
}

static bool draws(Text text) {
  return scan_has(text, "->") || scan_has(text, "<-") || scan_word(&text, "state") ||
         (scan_has(text, " : ") && scan_has(text, "/"));
}

static bool opens_block(Text line) {
  if (!scan_mark(&line, "!"))
    return false;
  scan_word(&line, "unquoted final");
  return scan_word(&line, DEFINITIONS " " CONDITIONS) && !scan_has(line, "!return");
}

static void skip_block(Chart *chart, Text line, Text *rest) {
  size_t depth = 1;
  bool drawing = false;
  for (Text inner; depth > 0 && scan_line(rest, &inner);) {
    depth = depth + opens_block(inner) - (scan_starts(inner, "!end") && !scan_is(inner, "!endsub"));
    drawing |= !scan_starts(inner, "'") && draws(inner);
  }
  if (drawing || depth > 0)
    refuse(chart, line);
}

static void read_directive(Chart *chart, Macros *macros, Text line, Text *rest) {
  Importer *importer = chart->importer;
  Text after = line;
  scan_mark(&after, "!");
  scan_word(&after, "unquoted final global local");
  if (scan_starts(after, "include") || scan_word(&after, "import")) {
    macros->includes = true;
    importer_note(importer, chart_span(chart, line),
                  "No other file is read, so this one is taken to hold only styles.");
    return;
  }
  if (scan_word(&after, "define " DEFINITIONS) || scan_starts(after, "$")) {
    Text name = first_word(after);
    names_add(importer->arena, &macros->names, name);
    if (draws(text_trimmed(text_from(after, name.length))))
      refuse(chart, line);
  }
  if (opens_block(line))
    skip_block(chart, line, rest);
}

bool macros_read(Chart *chart, Macros *macros, Text line, Text *rest) {
  if (scan_starts(line, "!")) {
    read_directive(chart, macros, line, rest);
    return true;
  }
  Text name = first_word(line);
  Text arguments = text_from(line, name.length);
  bool calls = name.length > 0 && scan_starts(arguments, "(") && scan_ends(arguments, ")") &&
               !scan_has(arguments, ") :") && !scan_has(arguments, "):");
  if (names_find(&macros->names, name) != NONE)
    return calls || arguments.length == 0;
  if (!calls || !macros->includes)
    return false;
  if (text_is(arguments, "()"))
    importer_note(chart->importer, chart_span(chart, line),
                  "This macro is from another file, and is taken to set only styles.");
  else
    refuse(chart, line);
  return true;
}

void macros_check(Chart *chart, const Macros *macros, Text text) {
  if (text.length > 0 && names_find(&macros->names, first_word(text)) != NONE)
    importer_warn(chart->importer, chart_span(chart, text),
                  "The macro %s is not expanded, so it is read as a name. For its value, read the "
                  "result of `plantuml -preproc`.",
                  importer_quote(chart->importer, first_word(text)));
}
