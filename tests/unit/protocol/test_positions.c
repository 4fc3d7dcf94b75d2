#include <criterion/criterion.h>
#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "protocol/bytes.h"
#include "protocol/positions.h"

TestSuite(positions, .timeout = 20);

static void expect_place(const Positions *positions, size_t offset, LspPosition expected) {
  LspPosition position = position_at(positions, offset);
  cr_assert(position.line == expected.line && position.character == expected.character,
            "offset %zu is at %zu:%zu", offset, position.line, position.character);
  cr_assert_eq(position_offset(positions, expected), offset);
}

Test(positions, clamps_to_characters_lines_and_the_text) {
  const char *text = "a😀\r\nb";
  Positions positions = positions_index(text, strlen(text), POSITIONS_UTF16);
  cr_assert_eq(position_offset(&positions, (LspPosition){0, 2}), 1);
  cr_assert_eq(position_offset(&positions, (LspPosition){0, 99}), 5);
  cr_assert_eq(position_offset(&positions, (LspPosition){7, 0}), 8);
  cr_assert_eq(position_at(&positions, 3).character, 1);
  cr_assert_eq(position_at(&positions, 6).character, 3);
  cr_assert_eq(position_at(&positions, 99).line, 1);
  positions_release(&positions);
}

// A lone \r is followed by a letter, so that no two pieces join up.
static const struct {
  const char *bytes;
  size_t lines, utf16, utf8;
} PIECES[] = {{"a", 0, 1, 1},    {"é", 0, 1, 2},  {"開", 0, 1, 3},   {"😀", 0, 2, 4},
              {"\xE9", 0, 1, 1}, {"\n", 1, 0, 0}, {"\r\n", 1, 0, 0}, {"\rx", 1, 1, 1}};

Test(positions, agrees_with_counting_piece_by_piece) {
  enum { COUNT = 1000 };
  Random random = {1};
  for (unsigned round = 0; round < 20; round++) {
    PositionEncoding encoding = round % 2 ? POSITIONS_UTF8 : POSITIONS_UTF16;
    Bytes text = {0};
    size_t offsets[COUNT];
    LspPosition places[COUNT];
    LspPosition at = {0};
    for (size_t index = 0; index < COUNT; index++) {
      // The first rounds make one long line.
      uint32_t piece = random_below(&random, round < 4 ? 5 : LENGTH_OF(PIECES));
      bytes_add_string(&text, PIECES[piece].bytes);
      if (PIECES[piece].lines)
        at = (LspPosition){at.line + 1, 0};
      at.character += encoding == POSITIONS_UTF8 ? PIECES[piece].utf8 : PIECES[piece].utf16;
      offsets[index] = text.length;
      places[index] = at;
    }
    Positions positions = positions_index(text.data, text.length, encoding);
    for (size_t index = 0; index < COUNT; index++)
      expect_place(&positions, offsets[index], places[index]);
    positions_release(&positions);
    bytes_release(&text);
  }
}

Test(positions, following_edits_is_like_indexing_anew) {
  static const char BYTES[] = "a\r\n\xF0\x9F\x98\x80\xC3\xA9";
  Random random = {2};
  Bytes text = {0};
  Positions followed = positions_index("", 0, POSITIONS_UTF16);
  for (unsigned round = 0; round < 1500; round++) {
    size_t start = random_below(&random, (uint32_t)text.length + 1);
    size_t end = start + (start < text.length ? random_below(&random, 2) : 0);
    bytes_replace(&text, start, end, BYTES + random_below(&random, 7), random_below(&random, 4));
    positions_follow_edit(&followed, text.data, text.length, start);
    Positions fresh = positions_index(text.data, text.length, POSITIONS_UTF16);
    for (size_t offset = start % 97; offset < text.length; offset += 97) {
      LspPosition place = position_at(&fresh, offset);
      expect_place(&followed, position_offset(&fresh, place), place);
    }
    positions_release(&fresh);
  }
  positions_release(&followed);
  bytes_release(&text);
}
