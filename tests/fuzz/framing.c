// Any bytes, as a stream. However they are cut into chunks, the same frames must come out, and a
// message that parses must print as JSON that parses again.
#include <string.h>

#include "fuzz.h"
#include "protocol/framing.h"
#include "protocol/json.h"

enum { LONGEST_MESSAGE = 300 };

static void check_json(MessageFrame frame) {
  cJSON *value = json_parse(frame.body, frame.length);
  if (!value)
    return;
  Bytes printed = json_print(value);
  REQUIRE(!memchr(printed.data, '\n', printed.length));
  cJSON *again = json_parse(printed.data, printed.length);
  REQUIRE(again);
  cJSON_Delete(again);
  bytes_release(&printed);
  cJSON_Delete(value);
}

static void record_frames(Framer *framer, Bytes *record) {
  for (MessageFrame frame; (frame = framer_next(framer)).kind != FRAME_NONE;) {
    bytes_add(record, (const char *)&frame.kind, sizeof frame.kind);
    if (frame.kind != FRAME_MESSAGE)
      continue;
    REQUIRE(frame.length <= LONGEST_MESSAGE);
    bytes_add(record, (const char *)&frame.length, sizeof frame.length);
    bytes_add(record, frame.body, frame.length);
    check_json(frame);
  }
  REQUIRE(framer->input.length - framer->consumed <= FRAMING_LONGEST_HEADER + LONGEST_MESSAGE);
}

static Bytes frames_of(const char *data, size_t size, size_t chunk) {
  Framer framer = {.limit = LONGEST_MESSAGE};
  Bytes record = {0};
  bytes_add_string(&record, "");
  for (size_t at = 0; at < size; at += chunk) {
    framer_feed(&framer, data + at, chunk < size - at ? chunk : size - at);
    record_frames(&framer, &record);
  }
  framer_end(&framer);
  record_frames(&framer, &record);
  framer_release(&framer);
  return record;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes whole = frames_of((const char *)data, size, size);
  Bytes pieces = frames_of((const char *)data, size, 1 + size % 23);
  REQUIRE(whole.length == pieces.length && memcmp(whole.data, pieces.data, whole.length) == 0);
  bytes_release(&whole);
  bytes_release(&pieces);
  return 0;
}
