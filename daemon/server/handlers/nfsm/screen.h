// Reads the interview's state from JSON and spells its screens as JSON, for nfsm/interview.
#pragma once

#include "analysis/asking/interview.h"
#include "server/connection/request.h"

// Reads "state", "line" and "name". If it returns false, it has failed the request.
bool params_interview(Request *request, Interview *interview, Text *typed);
// The caller owns the result.
cJSON *shape_screen(Request *request, const Screen *screen);
