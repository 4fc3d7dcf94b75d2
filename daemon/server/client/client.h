// Holds what the server knows about one client, and sends messages to it. A client lives inside its
// connection, and only the loop touches it.
#pragma once

#include <sys/queue.h>

#include "protocol/framing.h"
#include "server/client/capabilities.h"
#include "server/client/client_settings.h"
#include "server/transport/channel.h"

typedef enum { PHASE_NEW, PHASE_RUNNING, PHASE_SHUT_DOWN, PHASE_ENDED } Phase;

typedef struct {
  uv_loop_t *loop;
  Phase phase;
  Capabilities capabilities;
  ClientSettings settings;
  LIST_HEAD(, OutgoingRequest) awaited;
  unsigned long serial;  // Numbers the server's own requests and tokens.
  size_t withheld_bytes; // Responses that await the rest of their batch.
  Framer framer;
  Channel channel;
} Client;

// Both take the message.
void client_send(Client *client, cJSON *message);
void client_send_printed(Client *client, Bytes message);
// False if output no longer reaches the client. It drops one that has left too much unread.
bool client_admits_output(Client *client);
