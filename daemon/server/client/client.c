#include "server/client/client.h"

#include <stdio.h>

#include "protocol/json.h"
#include "server/client/limits.h"

bool client_admits_output(Client *client) {
  Channel *channel = &client->channel;
  size_t unread = channel_unread(channel) + client->withheld_bytes;
  if (!channel->broken && unread > (size_t)UNREAD_MOST_MEBIBYTES * MEBIBYTE) {
    (void)fprintf(stderr, "nfsm serve: dropped a client with more than %d MiB of unread output\n",
                  UNREAD_MOST_MEBIBYTES);
    channel_break(channel);
  }
  return !channel->broken;
}

void client_send_printed(Client *client, Bytes message) {
  if (!client_admits_output(client)) {
    bytes_release(&message);
    return;
  }
  framer_wrap(&client->framer, &message);
  channel_write(&client->channel, message);
}

void client_send(Client *client, cJSON *message) {
  client_send_printed(client, json_print(message));
  cJSON_Delete(message);
}
