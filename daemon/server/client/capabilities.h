// Reads what a client can do from its `initialize`. The result is a plain value, so a job takes a
// copy.
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "protocol/positions.h"

// `{0}` is a client that has only what LSP demands of all.
typedef struct {
  PositionEncoding encoding;
  bool applies_edits, versioned_edits, shows_progress;
  bool gives_configuration, registers_configuration;
  bool refreshes_lenses, refreshes_hints;
  bool markdown_hover, snippets, diagnostic_tags;
  bool hierarchical_symbols, prepares_rename;
  bool action_literals, preferred_actions, disabled_actions;
  bool lacks_menus;        // It is known to have no window/showMessageRequest.
  bool multiline_messages; // Shows the lines of a prompt as they are, in a fixed-width font.
} Capabilities;

// From the params of `initialize`.
Capabilities capabilities_read(const cJSON *params);
// Whether it can show an interview's questions, and write the answers into the document.
bool capabilities_allow_interview(Capabilities client);
const char *encoding_name(PositionEncoding encoding);
