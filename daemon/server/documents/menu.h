// Spells a screen of the interview as window/showMessageRequest, and finds the reply in a response.
#pragma once

#include "analysis/asking/interview.h"
#include "server/client/outgoing.h"

// New params for window/showMessageRequest, or without the actions for window/showMessage.
cJSON *menu_params(Arena *arena, const Screen *screen, const Vocabulary *names, bool multiline);
// False if the screen is only a message.
bool menu_is_needed(const Screen *screen);
// The reply that a response names, or NULL.
const ScreenReply *menu_find(const Screen *screen, const cJSON *result);
