// Reads the settings that a client asks for. They are a plain value, so a job takes a copy.
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "engine/engine.h"

// Zero is the default of each.
typedef struct {
  Strategy strategy;
  uint32_t max_options, budget;
  bool states_strategy, hides_hints, confirms;
} ClientSettings;

// Reads those that the object states. Returns NULL, or what is wrong and leaves all as they were.
const char *client_settings_read(ClientSettings *settings, const cJSON *object);
// Whether the object states any.
bool client_settings_stated(const cJSON *object);
QuestionPolicy client_settings_policy(ClientSettings settings);
// The same for asking step by step, where the strategy is stepwise unless one was stated.
QuestionPolicy client_settings_policy_for_person(ClientSettings settings);
