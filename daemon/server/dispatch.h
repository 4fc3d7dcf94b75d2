// Routes each message to its handler, as far as the connection's phase allows.
#pragma once

#include "server/connection/connection.h"

// Takes the message or batch, which comes from json_parse.
void dispatch(Connection *connection, cJSON *message);
