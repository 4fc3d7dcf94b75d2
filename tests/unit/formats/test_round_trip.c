#include "../round_trip.h"
#include "../texts.h"

TestSuite(round_trip, .fini = release, .timeout = 120);

// What some format gives a meaning to.
static const char *const PIECES[] = {"a",
                                     "A",
                                     "0",
                                     "-1",
                                     "1e5",
                                     "é",
                                     "😀",
                                     " ",
                                     "\t",
                                     "\n",
                                     "\r",
                                     "\x01",
                                     "\x7f",
                                     "\xc2\x85",
                                     "\xc2\xa0",
                                     "\xef\xbb\xbf",
                                     "\xe2\x80\x8b",
                                     "\xe2\x80\xa8",
                                     "␊",
                                     "“",
                                     "→",
                                     "\"",
                                     "'",
                                     "`",
                                     "\\",
                                     "\\n",
                                     "/",
                                     "|",
                                     "&",
                                     ",",
                                     ";",
                                     ":",
                                     "::",
                                     "#",
                                     "%",
                                     "%%",
                                     "?",
                                     "*",
                                     "-",
                                     "--",
                                     "=",
                                     "+",
                                     "@",
                                     "~",
                                     "_",
                                     ".",
                                     "!",
                                     "$",
                                     "<",
                                     ">",
                                     "[",
                                     "]",
                                     "{",
                                     "}",
                                     "(",
                                     ")",
                                     "->",
                                     "-->",
                                     "[*]",
                                     "<br/>",
                                     "&amp;",
                                     "&#47;",
                                     "#59;",
                                     "<U+0041>",
                                     "/*",
                                     "//",
                                     "/'",
                                     "```",
                                     "__start0",
                                     "state",
                                     "input",
                                     "note",
                                     "end",
                                     "node",
                                     "initial",
                                     "@enduml",
                                     "direction LR",
                                     "null"};

static void add_hostile_name(Buffer *text, Random *random) {
  Buffer name = {.arena = &arena};
  for (uint32_t count = 1 + random_below(random, 3); count > 0; count--)
    buffer_add_string(&name, PIECES[random_below(random, LENGTH_OF(PIECES))]);
  print_name(text, buffer_text(&name));
}

static const NamedModel *hostile_model(Random *random) {
  static const char *const PARTS[] = {"initial ", " | ", "\n", " -> ",     " : ",
                                      " / ",      " | ", "\n", " -> ? : ", " / "};
  Buffer text = {.arena = &arena};
  for (size_t at = 0; at < LENGTH_OF(PARTS); at++) {
    if (at == 1 && random_below(random, 2))
      continue;
    buffer_add_string(&text, PARTS[at]);
    add_hostile_name(&text, random);
  }
  return &read_valid(buffer_text(&text).bytes)->named;
}

static void expect_round_trips(const NamedModel *named) {
  for (size_t at = 0; format_at(at); at++) {
    if (!format_holds_models(format_at(at)))
      continue;
    const char *fault = round_trip_fault(&arena, named, format_at(at));
    cr_assert_null(fault, "%s", fault);
  }
}

Test(round_trip, hostile_names_survive_every_format) {
  Random random = {1};
  for (int round = 0; round < 1000; round++) {
    expect_round_trips(hostile_model(&random));
    release();
  }
}

Test(round_trip, the_longest_names_survive_every_format) {
  for (const char *byte = "x\\&\" "; *byte; byte++) {
    char *bytes = ARENA_NEW(&arena, char, NAME_MOST_BYTES);
    memset(bytes, *byte, NAME_MOST_BYTES);
    Buffer buffer = {.arena = &arena};
    print_name(&buffer, (Text){bytes, NAME_MOST_BYTES});
    const char *name = buffer_text(&buffer).bytes;
    expect_round_trips(
        &read_valid(arena_format(&arena, "%s -> q : %s / %s", name, name, name))->named);
  }
}
