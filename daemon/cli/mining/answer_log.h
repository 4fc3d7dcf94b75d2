// Keeps the answers of an expert program in the model's file. Every change starts from what the
// file holds at that moment, so whatever someone else saved meanwhile stays.
#pragma once

#include "cli/model_file.h"

// Takes the lines `*written` out of the file, if they are still there, and adds the answers in
// their place at the end. Either may be empty. On success `*written` is the new lines, in the
// invocation's arena. On failure the file is as it was, and the cause has been reported.
bool answer_log_replace(Invocation *invocation, const char *path, const Vocabulary *names,
                        const Answers *answers, Text *written);
