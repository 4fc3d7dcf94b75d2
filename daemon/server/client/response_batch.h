// Gathers the responses to one JSON-RPC batch. It sends them as one array, and frees itself, when
// its last holder lets go.
#pragma once

#include "server/client/client.h"

typedef struct ResponseBatch ResponseBatch;

// The caller is its first holder.
ResponseBatch *response_batch_open(Client *client);
// Both accept NULL.
ResponseBatch *response_batch_retain(ResponseBatch *batch);
void response_batch_release(ResponseBatch *batch);

// Takes one printed response.
void response_batch_add(ResponseBatch *batch, Bytes response);
