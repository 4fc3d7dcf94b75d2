// `nfsm serve`: starts the language server.
#include <unistd.h>

#include "cli/commands/commands.h"
#include "server/server.h"

static ExitCode run(Invocation *invocation) {
  ServerOptions options = {.budget = invocation_effort(invocation).budget,
                           .socket = invocation->flags[FLAG_SOCKET].text,
                           .client_process =
                               (int32_t)invocation->flags[FLAG_CLIENT_PROCESS].number};
  if (!options.socket && isatty(STDIN_FILENO))
    complain(invocation,
             "waiting for JSON-RPC on standard input, as from an editor; Ctrl-D ends it");
  const char *problem = NULL;
  int code = server_run(&options, &problem);
  if (problem && options.socket)
    complain(invocation, "cannot listen on %s: %s",
             printable(invocation->arena, text_of(options.socket)), problem);
  else if (problem)
    complain(invocation, "%s", problem);
  return (ExitCode)code;
}

const Command command_serve = {
    .name = "serve",
    .synopsis = "[FLAGS]",
    .summary = "Run the language server, for editors and other tools",
    .details = "Speaks LSP 3.17 and the nfsm/ requests until `exit` or the end of input.\n"
               "With --socket it serves until SIGTERM or SIGINT, and then removes the socket.\n",
    .example = "--stdio",
    .flags = FLAG_BIT(FLAG_STDIO) | FLAG_BIT(FLAG_SOCKET) | FLAG_BIT(FLAG_CLIENT_PROCESS),
    .rivals = FLAG_BIT(FLAG_STDIO) | FLAG_BIT(FLAG_SOCKET),
    .run = run,
};
