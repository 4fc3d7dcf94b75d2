// Cuts a stream of bytes into messages, and frames messages for the same peer. It does no I/O.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "protocol/bytes.h"

enum { FRAMING_LONGEST_HEADER = 4096 };

// The first byte that is not blank decides: `{` or `[` means one message a line.
typedef enum { FRAMING_UNKNOWN, FRAMING_HEADERS, FRAMING_LINES } Framing;

// `Framer framer = {.limit = bytes}` is ready. It owns what it was fed until framer_release.
typedef struct {
  size_t limit; // The longest message.
  Framing framing;
  Bytes input;
  size_t consumed; // How much of the input is dealt with.
  size_t searched; // How much of the rest is known to hold no line end.
  size_t unwanted; // Bytes still to drop from a body that is too long.
  bool recovering; // Dropping input up to the next line, or the next Content-Length header.
  bool ended;
} Framer;

typedef enum {
  FRAME_NONE, // More input is needed.
  FRAME_MESSAGE,
  // After each of these, the framer carries on with the next message that it can find.
  FRAME_TOO_LONG,
  FRAME_BAD_HEADER,
  FRAME_CUT_SHORT,
} MessageFrameKind;

typedef struct {
  MessageFrameKind kind;
  const char *body; // Borrowed until the framer is next used.
  size_t length;
} MessageFrame;

// Between feeds, take frames until there are none: that is what bounds the memory held.
void framer_feed(Framer *framer, const char *data, size_t length);
// No more input will come, so a last line needs no line end.
void framer_end(Framer *framer);
MessageFrame framer_next(Framer *framer);
void framer_release(Framer *framer);

// Frames a message, which holds no line end, in place and in the way that the peer does.
void framer_wrap(const Framer *framer, Bytes *message);
