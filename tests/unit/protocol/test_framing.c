#include <criterion/criterion.h>
#include <string.h>

#include "protocol/framing.h"

TestSuite(framing, .timeout = 20);

enum { LIMIT = 10 };

static void describe_frames(Framer *framer, Bytes *seen) {
  static const char *const NAMES[] = {
      [FRAME_TOO_LONG] = "long", [FRAME_BAD_HEADER] = "header", [FRAME_CUT_SHORT] = "cut"};
  for (MessageFrame frame; (frame = framer_next(framer)).kind != FRAME_NONE;) {
    if (frame.kind == FRAME_MESSAGE)
      bytes_add(seen, frame.body, frame.length);
    else
      bytes_add_string(seen, NAMES[frame.kind]);
    bytes_add_string(seen, ";");
  }
}

// The frames must not depend on how the input is cut up.
static void expect_frames(const char *input, const char *expected) {
  size_t length = strlen(input);
  for (size_t piece = 1; piece <= length; piece += 1 + piece / 8) {
    Framer framer = {.limit = LIMIT};
    Bytes seen = {0};
    bytes_add_string(&seen, "");
    for (size_t at = 0; at < length; at += piece) {
      framer_feed(&framer, input + at, piece < length - at ? piece : length - at);
      describe_frames(&framer, &seen);
    }
    framer_end(&framer);
    describe_frames(&framer, &seen);
    cr_assert_str_eq(seen.data, expected, "in pieces of %zu: %s, not %s", piece, seen.data,
                     expected);
    bytes_release(&seen);
    framer_release(&framer);
  }
}

Test(framing, reads_headers_in_any_case_and_order) {
  expect_frames("Content-Length: 2\r\n\r\n{}"
                "Content-Type: a/b; charset=utf-8\r\ncontent-length:3 \r\n\r\n[1]\n"
                "Content-Length: 0\n\n",
                "{};[1];;");
}

Test(framing, reads_lines_if_the_first_byte_opens_json) {
  expect_frames("{}\n\r\n\n[1]\n2", "{};[1];2;");
  expect_frames(" \n[]\n", "[];");
}

Test(framing, skips_a_message_past_the_limit) {
  expect_frames("[12345678]\n[123456789]\n{}\n", "[12345678];long;{};");
  expect_frames("Content-Length: 22\r\n\r\nContent-Length: 1\r\n\r\n1Content-Length: 2\r\n\r\n{}",
                "long;{};");
}

Test(framing, finds_the_next_message_after_a_bad_header) {
  expect_frames("Content-Length: -1\r\n\r\n[]Content-Length: 2\r\n\r\n{}", "header;{};");
  expect_frames("Other: 2\r\n\r\n[]Content-Length: 2\r\n\r\n{}", "header;{};");
  expect_frames("Content-Length: 99999999999999999999999\r\n\r\nContent-Length: 1\r\n\r\n1",
                "header;1;");
  expect_frames("Content-Length: 2\r\n\r\n[123]Content-Length: 2\r\n\r\n{}", "[1;{};");
}

Test(framing, refuses_an_endless_header) {
  Bytes input = {0};
  while (input.length < (size_t)3 * FRAMING_LONGEST_HEADER)
    bytes_add_string(&input, "noise");
  bytes_add_string(&input, "Content-Length: 2\r\n\r\n{}");
  expect_frames(input.data, "header;{};");
  bytes_release(&input);
}

Test(framing, reports_input_that_ends_early) {
  expect_frames("Content-Length: 5\r\n\r\n{}", "cut;");
}

Test(framing, holds_nothing_of_a_refused_message) {
  Framer framer = {.limit = LIMIT};
  size_t refusals = 0;
  for (int round = 0; round < 1000; round++) {
    framer_feed(&framer, "[1,2,3,4", 8);
    while (framer_next(&framer).kind == FRAME_TOO_LONG)
      refusals++;
    cr_assert_leq(framer.input.length, (size_t)2 * LIMIT);
  }
  cr_assert_eq(refusals, 1);
  framer_release(&framer);
}

Test(framing, writes_as_the_peer_does) {
  Bytes message = {0};
  bytes_add_string(&message, "\"é\"");
  framer_wrap(&(Framer){.framing = FRAMING_LINES}, &message);
  cr_assert_str_eq(message.data, "\"é\"\n");
  framer_wrap(&(Framer){.framing = FRAMING_HEADERS}, &message);
  cr_assert_str_eq(message.data, "Content-Length: 5\r\n\r\n\"é\"\n");
  bytes_release(&message);
}
