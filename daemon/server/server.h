// Runs the language server: LSP and the `nfsm/` requests, on one libuv loop.
#pragma once

#include <stdint.h>

typedef struct {
  uint32_t budget;        // As in Effort. A client's settings, or a request's params, override it.
  const char *socket;     // The path to listen on, or NULL for standard input and output.
  int32_t client_process; // The server ends when this process does. 0 for none.
} ServerOptions;

// Serves until SIGTERM, SIGINT or the end of the client's process, or without a socket until `exit`
// or the end of input. Returns the exit code, and sets `problem` to NULL or to a static reason why
// it could not serve. From then on, whatever the process prints to standard output goes to standard
// error.
int server_run(const ServerOptions *options, const char **problem);
