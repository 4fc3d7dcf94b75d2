// Holds the interview of the command nfsm.ask, in the menus that LSP gives every editor. It has the
// client write each answer into the document, until the user dismisses a menu or none is left.
#pragma once

#include "server/jobs/job.h"

typedef struct MenuInterview MenuInterview;

// Asks about one line, counted from 0, or with NONE about the whole model. Returns NULL, and tells
// the user why, if the client has no menus. The caller must stop it, even if it has ended.
MenuInterview *menu_interview_start(Jobs *jobs, Snapshot *snapshot, uint32_t line);
// Tells it of the document's next version. Accepts NULL.
void menu_interview_follow(MenuInterview *interview, Snapshot *snapshot);
// It frees itself when its work has stopped. Accepts NULL.
void menu_interview_stop(MenuInterview *interview);
