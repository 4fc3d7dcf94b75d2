// Sets the limits on what one client may ask of the server. docs/protocol.md states each of them.
#pragma once

enum {
  MEBIBYTE = 1 << 20,
  MESSAGE_MOST_MEBIBYTES = 128, // The longest text fits even if every byte of it is escaped.
  MESSAGE_MOST_VALUES = 1000000,
  BATCH_MOST_MESSAGES = 1000,
  DOCUMENT_MOST_MEBIBYTES = 64, // Above the limit of a text, so that the user can cut one down.
  DOCUMENTS_MOST = 1000,
  QUEUE_MOST_REQUESTS = 10000,
  QUEUE_MOST_MEBIBYTES = 256,
  UNREAD_MOST_MEBIBYTES = 128,
  CLIENTS_MOST = 64,
  SUITE_MOST_STEPS = 1000000,
  SUITE_MOST_MEBIBYTES = 32,
};
