// Failures kept in a file, and the tests of such a file. Each function that fails has said why.
#pragma once

#include "cli/testing/test_results.h"

// The inputs of each trace in the file of --replay, in the invocation's arena.
bool failure_file_read(Invocation *invocation, const Source *source, Tests *tests);
// Tells early whether --save-failures would be refused.
bool failure_file_can_write(Invocation *invocation);
// Each finding with its expected outputs. Without findings, the file stays as it is.
bool failure_file_write(const TestResults *results);
