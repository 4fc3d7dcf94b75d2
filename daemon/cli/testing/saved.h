// Failures kept in a file, and the tests of such a file. Each function that fails has said why.
#pragma once

#include "cli/testing/outcome.h"

// The inputs of each trace in the file of --replay, in the invocation's arena.
bool saved_read(Invocation *invocation, const Source *source, Tests *tests);
// Tells early whether --save-failures would be refused.
bool saved_can_write(Invocation *invocation);
// Each finding with its expected outputs. Without findings, the file stays as it is.
bool saved_write(const Outcome *outcome);
