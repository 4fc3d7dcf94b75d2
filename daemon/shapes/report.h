// Spells a report as the JSON that `nfsm/report` and `nfsm report --json` share.
#pragma once

#include <cJSON.h>

#include "analysis/report/report.h"

// The caller owns the value. Unless `numbered`, its line numbers are null.
cJSON *shape_report(const Report *report, bool numbered);
// Adds "matches", unless there are no such files.
void shape_add_matches(cJSON *json, const Names *paths);
