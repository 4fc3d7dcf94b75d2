#include "protocol/framing.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char LENGTH_FIELD[] = "Content-Length:";
enum { LENGTH_FIELD_SIZE = sizeof LENGTH_FIELD - 1 };

static const char *unread(const Framer *framer) {
  return framer->input.data + framer->consumed;
}

static size_t unread_length(const Framer *framer) {
  return framer->input.length - framer->consumed;
}

static void consume(Framer *framer, size_t length) {
  framer->consumed += length;
  framer->searched = 0;
}

static bool is_blank(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static void skip_blanks(Framer *framer) {
  while (unread_length(framer) > 0 && is_blank(*unread(framer)))
    consume(framer, 1);
}

static bool starts_length_field(const char *bytes, size_t length) {
  return length >= LENGTH_FIELD_SIZE && strncasecmp(bytes, LENGTH_FIELD, LENGTH_FIELD_SIZE) == 0;
}

// Each of the next three drops what is left of a refused message, and says whether it is all gone.
static bool drop_line(Framer *framer) {
  const char *end = memchr(unread(framer), '\n', unread_length(framer));
  consume(framer, end ? (size_t)(end - unread(framer)) : unread_length(framer));
  return end != NULL;
}

static bool drop_to_header(Framer *framer) {
  for (; unread_length(framer) >= LENGTH_FIELD_SIZE; consume(framer, 1))
    if (starts_length_field(unread(framer), unread_length(framer)))
      return true;
  return false;
}

static bool drop_refused(Framer *framer) {
  if (framer->recovering)
    framer->recovering =
        !(framer->framing == FRAMING_LINES ? drop_line(framer) : drop_to_header(framer));
  size_t length = unread_length(framer);
  length = length < framer->unwanted ? length : framer->unwanted;
  framer->consumed += length;
  framer->unwanted -= length;
  return !framer->recovering && framer->unwanted == 0;
}

static MessageFrame next_line(Framer *framer) {
  const char *start = unread(framer);
  size_t length = unread_length(framer);
  const char *end = memchr(start + framer->searched, '\n', length - framer->searched);
  if (end)
    length = (size_t)(end - start);
  if (length > framer->limit) {
    framer->recovering = true;
    return (MessageFrame){.kind = FRAME_TOO_LONG};
  }
  if (!end && !framer->ended) {
    framer->searched = length;
    return (MessageFrame){.kind = FRAME_NONE};
  }
  consume(framer, length);
  return (MessageFrame){FRAME_MESSAGE, start, length};
}

// The number between `at` and `end`, with blanks around it, or SIZE_MAX.
static size_t read_length(const char *at, const char *end) {
  while (at < end && is_blank(*at))
    at++;
  while (at < end && is_blank(end[-1]))
    end--;
  size_t value = at < end ? 0 : SIZE_MAX;
  for (; at < end; at++) {
    if (*at < '0' || *at > '9' || value >= SIZE_MAX / 10)
      return SIZE_MAX;
    value = value * 10 + (size_t)(*at - '0');
  }
  return value;
}

typedef struct {
  size_t size;        // With the empty line that ends it, or 0 if that has not come.
  size_t body_length; // SIZE_MAX if it is not validly stated.
} FrameHeader;

static FrameHeader read_header(const char *start, size_t length) {
  FrameHeader header = {.body_length = SIZE_MAX};
  const char *limit = start + (length < FRAMING_LONGEST_HEADER ? length : FRAMING_LONGEST_HEADER);
  for (const char *line = start; header.size == 0;) {
    const char *end = memchr(line, '\n', (size_t)(limit - line));
    if (!end)
      break;
    if (end == line || (end == line + 1 && *line == '\r'))
      header.size = (size_t)(end + 1 - start);
    // The tail of a body whose length was understated may come before the field's name.
    for (; line < end; line++)
      if (starts_length_field(line, (size_t)(end - line)))
        header.body_length = read_length(line + LENGTH_FIELD_SIZE, end);
    line = end + 1;
  }
  return header;
}

static MessageFrame next_with_header(Framer *framer) {
  size_t length = unread_length(framer);
  FrameHeader header = read_header(unread(framer), length);
  if (header.size ? header.body_length == SIZE_MAX : length >= FRAMING_LONGEST_HEADER) {
    consume(framer, header.size ? header.size : 1);
    framer->recovering = true;
    return (MessageFrame){.kind = FRAME_BAD_HEADER};
  }
  if (header.size && header.body_length > framer->limit) {
    consume(framer, header.size);
    framer->unwanted = header.body_length;
    return (MessageFrame){.kind = FRAME_TOO_LONG};
  }
  if (header.size && header.body_length <= length - header.size) {
    MessageFrame frame = {FRAME_MESSAGE, unread(framer) + header.size, header.body_length};
    consume(framer, header.size + header.body_length);
    return frame;
  }
  if (!framer->ended)
    return (MessageFrame){.kind = FRAME_NONE};
  consume(framer, length);
  return (MessageFrame){.kind = FRAME_CUT_SHORT};
}

MessageFrame framer_next(Framer *framer) {
  if (unread_length(framer) == 0) {
    framer_release(framer); // One large message must not hold its memory for ever.
    return (MessageFrame){.kind = FRAME_NONE};
  }
  if (!drop_refused(framer))
    return (MessageFrame){.kind = FRAME_NONE};
  skip_blanks(framer);
  if (unread_length(framer) == 0)
    return (MessageFrame){.kind = FRAME_NONE};
  if (framer->framing == FRAMING_UNKNOWN) {
    char first = *unread(framer);
    framer->framing = first == '{' || first == '[' ? FRAMING_LINES : FRAMING_HEADERS;
  }
  return framer->framing == FRAMING_LINES ? next_line(framer) : next_with_header(framer);
}

void framer_feed(Framer *framer, const char *data, size_t length) {
  if (framer->consumed > 0)
    bytes_replace(&framer->input, 0, framer->consumed, NULL, 0);
  framer->consumed = 0;
  bytes_add(&framer->input, data, length);
}

void framer_end(Framer *framer) {
  framer->ended = true;
}

void framer_release(Framer *framer) {
  bytes_release(&framer->input);
  framer->consumed = framer->searched = 0;
}

void framer_wrap(const Framer *framer, Bytes *message) {
  if (framer->framing == FRAMING_LINES) {
    bytes_add_string(message, "\n");
    return;
  }
  char header[64];
  int size = snprintf(header, sizeof header, "%s %zu\r\n\r\n", LENGTH_FIELD, message->length);
  bytes_replace(message, 0, 0, header, (size_t)size);
}
