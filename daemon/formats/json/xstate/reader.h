// What the parts of the XState reader share. States are read first, and transitions after them.
#pragma once

#include "formats/json/value.h"

// A transition that waits until all states and events are known.
typedef struct {
  uint32_t source;
  Trigger trigger;
  FoundName event;
  bool is_wildcard;
  Span span;
  JsonValue target;
  JsonValues members;
} PendingTransition;

typedef struct {
  Importer *importer;
  uint32_t root; // NONE unless the machine itself has behaviour.
  ARRAY(PendingTransition) pending;
  Names events; // Those of `on`.
  Names ids, paths;
  Indices id_nodes, path_nodes;
  Names assigned;     // The members of the context that actions set.
  bool has_functions; // An action is code that the file does not hold.
  bool is_version_4;
} XstateReader;

// Makes a node findable. The id may be empty.
void xstate_register(XstateReader *reader, uint32_t node, Text id);
// The state that `#id.child`, `.child` or else a child of `scope` names. Reports a failure, and
// returns false. The machine itself may be NONE.
bool xstate_find(XstateReader *reader, uint32_t source, uint32_t scope, FoundName target,
                 uint32_t *found);

ChartActions xstate_actions(XstateReader *reader, JsonValue written);
// `ordinal` tells apart the guards of one state that have no name.
FoundName xstate_guard(XstateReader *reader, const PendingTransition *pending, uint32_t *ordinal);
// After all actions have been read.
void xstate_declare_context(XstateReader *reader, JsonValue context);

void xstate_add_arrows(XstateReader *reader);
