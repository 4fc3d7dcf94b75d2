#include "cli/judging/junit.h"

#include <string.h>
#include <time.h>

#include "base/names.h"
#include "base/utf8.h"

typedef struct {
  size_t tests, outcomes[JUNIT_OUTCOMES];
  double seconds;
} Totals;

// Names that are given out only once.
typedef struct {
  Names taken;
  Indices repeats; // For each, the last number that was tried after it.
} UniqueNames;

typedef struct {
  const char *name; // Escaped.
  Totals totals;
  Buffer cases;
} JunitSuite;

struct Junit {
  Arena *arena;
  const char *name;
  ARRAY(JunitSuite) suites;
  UniqueNames suite_names, case_names;
  Totals totals;
  double clock;
};

// XML 1.0 cannot hold most control characters, U+FFFE or U+FFFF, even as references.
static const char *escaped(Arena *arena, Text raw) {
  Text text = text_of(printable(arena, raw));
  Buffer safe = {.arena = arena};
  for (size_t offset = 0; offset < text.length;) {
    uint32_t character = utf8_next(text, &offset);
    if (character == 0xfffe || character == 0xffff)
      buffer_format(&safe, "\\u%04x", character);
    else if (character < 0x80 && strchr("<>&\"", (int)character))
      buffer_format(&safe, "&#%u;", character);
    else
      utf8_add(&safe, character);
  }
  return buffer_text(&safe).bytes;
}

static void add_escaped_lines(Arena *scratch, Buffer *xml, const char *lines) {
  while (*lines) {
    size_t length = strcspn(lines, "\n");
    bool ends = lines[length] == '\n';
    buffer_format(xml, "%s%s", escaped(scratch, (Text){lines, length}), ends ? "\n" : "");
    lines += length + ends;
  }
}

// Escaped. GitLab keeps only the first of the cases that have one name.
static const char *unique_name(Arena *arena, UniqueNames *names, Text wanted) {
  Arena scratch = {0};
  const char *plain = escaped(&scratch, wanted);
  Text name = text_of(plain);
  uint32_t first = names_find(&names->taken, name);
  while (names_find(&names->taken, name) != NONE)
    name = text_of(arena_format(&scratch, "%s (%u)", plain, ++names->repeats.items[first]));
  uint32_t number = names_add(arena, &names->taken, name);
  ARRAY_PUSH(arena, &names->repeats, 1);
  arena_release(&scratch);
  return names_get(&names->taken, number);
}

// The seconds since the last call.
static double lap(Junit *junit) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  double before = junit->clock;
  junit->clock = (double)now.tv_sec + (double)now.tv_nsec / 1e9;
  return junit->clock - before;
}

Junit *junit_open(Arena *arena, const char *name) {
  Junit junit = {.arena = arena, .name = escaped(arena, text_of(name))};
  return ARENA_COPY(arena, &junit, 1);
}

void junit_suite(Junit *junit, const char *name) {
  JunitSuite suite = {.name = unique_name(junit->arena, &junit->suite_names, text_of(name)),
                      .cases.arena = junit->arena};
  ARRAY_PUSH(junit->arena, &junit->suites, suite);
  lap(junit);
}

static void count_case(Totals *totals, JunitOutcome outcome, double seconds) {
  totals->tests++;
  totals->outcomes[outcome]++;
  totals->seconds += seconds;
}

void junit_case(Junit *junit, JunitCase added) {
  static const char *const ELEMENTS[] = {
      [JUNIT_FAILURE] = "failure", [JUNIT_ERROR] = "error", [JUNIT_SKIPPED] = "skipped"};
  JunitSuite *suite = &junit->suites.items[junit->suites.count - 1];
  double seconds = lap(junit);
  count_case(&suite->totals, added.outcome, seconds);
  count_case(&junit->totals, added.outcome, seconds);
  const char *element = ELEMENTS[added.outcome];
  buffer_format(&suite->cases, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\"%s>\n",
                suite->name, unique_name(junit->arena, &junit->case_names, added.name), seconds,
                element ? "" : "/");
  if (!element)
    return;
  Arena scratch = {0};
  buffer_format(&suite->cases, "      <%s message=\"%s\">", element,
                escaped(&scratch, text_of(added.message)));
  add_escaped_lines(&scratch, &suite->cases, added.details ? added.details : added.message);
  buffer_format(&suite->cases, "</%s>\n    </testcase>\n", element);
  arena_release(&scratch);
}

static void write_totals(Stream *stream, const char *name, const Totals *totals) {
  stream_print(stream, " name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
               name, totals->tests, totals->outcomes[JUNIT_FAILURE], totals->outcomes[JUNIT_ERROR],
               totals->seconds);
}

// Jenkins's schema allows `skipped` on a suite, but not on the root.
void junit_write(const Junit *junit, Stream *stream) {
  stream_print(stream, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
  write_totals(stream, junit->name, &junit->totals);
  stream_print(stream, ">\n");
  for (size_t at = 0; at < junit->suites.count; at++) {
    JunitSuite *suite = &junit->suites.items[at];
    stream_print(stream, "  <testsuite");
    write_totals(stream, suite->name, &suite->totals);
    stream_print(stream, " skipped=\"%zu\">\n", suite->totals.outcomes[JUNIT_SKIPPED]);
    stream_write(stream, buffer_text(&suite->cases));
    stream_print(stream, "  </testsuite>\n");
  }
  stream_print(stream, "</testsuites>\n");
}
