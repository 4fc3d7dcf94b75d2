// The lines that pass between nfsm and a program that responds to tests. docs/commands.md gives
// the protocol.
#pragma once

#include "syntax/named.h"

// A whole line, in the arena.
Text program_protocol_request(Arena *arena, const Vocabulary *names, Test test, bool tells_setting);
// Reads what child_exchange has received. `names` is extensible in `owner`, and gains each new
// output. Returns NULL, or what is wrong, in the arena, to follow the words "the program".
const char *program_protocol_read(Arena *arena, Arena *owner, Vocabulary *names, Test test,
                                  Text received, uint32_t *outputs);
