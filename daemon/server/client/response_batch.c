#include "server/client/response_batch.h"

#include <stdlib.h>

struct ResponseBatch {
  Client *client;
  unsigned holders;
  Bytes array; // Without its closing bracket.
};

ResponseBatch *response_batch_open(Client *client) {
  ResponseBatch *batch = memory_checked(malloc(sizeof *batch));
  *batch = (ResponseBatch){.client = client, .holders = 1};
  return batch;
}

ResponseBatch *response_batch_retain(ResponseBatch *batch) {
  if (batch)
    batch->holders++;
  return batch;
}

void response_batch_release(ResponseBatch *batch) {
  if (!batch || --batch->holders > 0)
    return;
  batch->client->withheld_bytes -= batch->array.length;
  if (batch->array.length > 0) { // Notifications alone get no response.
    bytes_add_string(&batch->array, "]");
    client_send_printed(batch->client, batch->array);
  }
  free(batch);
}

void response_batch_add(ResponseBatch *batch, Bytes response) {
  if (client_admits_output(batch->client)) {
    bytes_add_string(&batch->array, batch->array.length > 0 ? "," : "[");
    bytes_add(&batch->array, response.data, response.length);
    batch->client->withheld_bytes += 1 + response.length;
  }
  bytes_release(&response);
}
