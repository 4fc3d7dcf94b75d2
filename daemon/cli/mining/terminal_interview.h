// Mining with a person as the expert. The file is the whole state: each choice is saved as it is
// made, and each question comes from the file as it is then.
#pragma once

#include "cli/invocation.h"

// The file at `path` has been loaded once, and can be saved.
ExitCode terminal_interview_run(Invocation *invocation, const char *path);
