// What a client has asked for. It is a plain value, so a job takes a copy.
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "engine/engine.h"
#include "server/capabilities.h"

// Zero is the default of each.
typedef struct {
  Strategy strategy;
  uint32_t max_options, budget;
  bool states_strategy, hides_hints, confirms;
} Settings;

// Reads those that the object states. Returns NULL, or what is wrong and leaves all as they were.
const char *settings_read(Settings *settings, const cJSON *object);
// Whether the object states any.
bool settings_stated(const cJSON *object);
QuestionPolicy settings_policy(Settings settings);
// The same for asking step by step, where the strategy is stepwise unless one was stated.
QuestionPolicy settings_policy_for_person(Settings settings);
