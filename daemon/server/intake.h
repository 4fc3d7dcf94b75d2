// Turns what a client has sent into messages, and dispatches them in order.
#pragma once

#include "server/connection/connection.h"

// Takes every whole message from the client's framer, and ends the connection after the last.
void intake_run(Connection *connection);
