#include "server/client/client_settings.h"

#include <string.h>

#include "protocol/json.h"

static bool is_string(const cJSON *json, const char *string) {
  return cJSON_IsString(json) && strcmp(json->valuestring, string) == 0;
}

// A setting is an upper bound, so a larger one than nfsm can use is no mistake.
static bool read_bound(const cJSON *json, uint32_t least, uint32_t most, uint32_t *bound) {
  int64_t value = 0;
  if (!json_integer(json, least, JSON_LARGEST_INTEGER, &value))
    return json == NULL;
  *bound = value < most ? (uint32_t)value : most;
  return true;
}

const char *client_settings_read(ClientSettings *settings, const cJSON *object) {
  ClientSettings read = *settings;
  const cJSON *strategy = json_get(object, "strategy");
  if (is_string(strategy, "best"))
    read.strategy = STRATEGY_BEST;
  else if (is_string(strategy, "paper"))
    read.strategy = STRATEGY_PAPER;
  else if (is_string(strategy, "stepwise"))
    read.strategy = STRATEGY_STEPWISE;
  else if (strategy)
    return "\"strategy\" must be \"best\", \"paper\" or \"stepwise\"";
  read.states_strategy = read.states_strategy || strategy;
  if (!read_bound(json_get(object, "maxOptions"), OPTIONS_FEWEST, OPTIONS_MOST, &read.max_options))
    return "\"maxOptions\" must be a whole number, at least 2";
  if (!read_bound(json_get(object, "budget"), 1, BUDGET_MOST, &read.budget))
    return "\"budget\" must be a whole number, at least 1";
  const cJSON *hints = json_get(object, "hints");
  if (hints && !cJSON_IsBool(hints))
    return "\"hints\" must be true or false";
  if (hints)
    read.hides_hints = cJSON_IsFalse(hints);
  const cJSON *confirm = json_get(object, "confirm");
  if (confirm && !cJSON_IsBool(confirm))
    return "\"confirm\" must be true or false";
  if (confirm)
    read.confirms = cJSON_IsTrue(confirm);
  *settings = read;
  return NULL;
}

bool client_settings_stated(const cJSON *object) {
  return json_get(object, "strategy") || json_get(object, "maxOptions") ||
         json_get(object, "budget") || json_get(object, "hints") || json_get(object, "confirm");
}

QuestionPolicy client_settings_policy(ClientSettings settings) {
  return (QuestionPolicy){.strategy = settings.strategy, .max_options = settings.max_options};
}

QuestionPolicy client_settings_policy_for_person(ClientSettings settings) {
  if (!settings.states_strategy)
    settings.strategy = STRATEGY_STEPWISE;
  return client_settings_policy(settings);
}
