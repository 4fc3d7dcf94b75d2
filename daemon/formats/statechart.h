// A state machine as someone drew it: what every reader of a foreign format fills in. It says what
// the file shows, and nothing of what that means. The importer's arena owns it, and all the texts
// in it, which are free of their format's quotes and escapes.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/names.h"
#include "syntax/span.h"

// Some text, with its place in the foreign file. It is empty if it is missing.
typedef struct {
  Text text;
  Span span;
  bool unknown; // `?`: any state or any output, so `text` is not read.
} FoundName;

typedef ARRAY(FoundName) FoundNames;

// The first, unless it is missing.
static inline Span span_or(Span span, Span otherwise) {
  return span.end ? span : otherwise;
}

typedef enum {
  ACTION_OUTPUT, // A name that is observed, as it stands.
  ACTION_CODE,   // Statements such as `n++; beep()`: assignments, and else outputs.
  ACTION_RAISE,  // An event for the machine itself, which is handled before the step ends.
  ACTION_OPAQUE, // Something that is not modelled. If it has an `assigned`, that is no variable.
} ChartActionKind;

// One action of an arrow, or of entering or leaving a state.
typedef struct {
  ChartActionKind kind;
  FoundName what;
  Text assigned;
} ChartAction;

typedef ARRAY(ChartAction) ChartActions;

typedef enum {
  NODE_STATE,    // With children, one of them is active.
  NODE_PARALLEL, // All its children, the regions, are active.
  NODE_FINAL,
  NODE_CHOICE, // Also a junction, and an entry or exit point.
  NODE_FORK,
  NODE_JOIN,
  NODE_HISTORY, // Of its parent. An arrow from it is its default.
  NODE_DEEP_HISTORY,
} NodeKind;

typedef struct {
  NodeKind kind;
  uint32_t parent; // NONE at the top. Children count in the order of their numbers.
  // As it is drawn. Nodes may share a name, and are then told apart by their ids or their parents.
  FoundName name;
  Text id; // What the file's own guards call it, as in `In('id')`. May be empty.
  ChartActions entry, exit;
} ChartNode;

typedef enum {
  TRIGGER_EVENT,
  TRIGGER_UNLABELLED, // A drawn arrow without an event.
  TRIGGER_EVENTLESS,  // Taken as soon as its guard holds, as SCXML and XState define it.
  TRIGGER_DONE,       // Its source has reached its final states.
  TRIGGER_INITIAL,    // It enters its source, or the whole machine if that is NONE.
} Trigger;

// As a source: every state.
#define ANY_NODE (NONE - 1)

typedef struct {
  Span span; // The edge, row, cell, line or element.
  uint32_t source;
  // Several are entered together, in parallel regions. With none, the state is not left.
  Indices targets;
  bool any_target; // `?`
  Trigger trigger;
  FoundNames events; // Each of them triggers it. A time-out is an event such as `after 5s`.
  FoundName guard;   // Without brackets: `else`, an expression or prose.
  Text spelled;      // Its one event and its guard as a single name. Empty unless a label has both.
  ChartActions actions;
  Span source_span, target_span; // Where it names them, if the reader knows.
  bool internal;                 // A source that holds the targets is not left.
  bool fills_gap;                // The reader made it up, so it has no label to remark on.
} ChartArrow;

typedef struct {
  FoundName name;
  FoundName value; // Its first value, as an expression. May be empty.
} ChartVariable;

typedef enum { OBSERVE_AS_FITS, OBSERVE_STATE, OBSERVE_OUTPUTS } Observe;

// What the format, or a file's heading, says of the meaning.
typedef struct {
  bool first_wins;     // Of a state's enabled arrows, and not any of them.
  bool event_prefixes; // `a` and `a.*` match `a.b`, and `*` matches all, as in SCXML.
  bool missing_never;  // What no arrow covers cannot happen.
  bool missing_ignored;
  bool exact_names; // Written by a program: events and outputs are names, and nothing is read in
                    // them.
  Observe observe;  // The user's flag overrides it.
} Dialect;

typedef struct {
  Dialect dialect;
  ARRAY(ChartNode) nodes;
  ARRAY(ChartArrow) arrows; // In the order of the file.
  ARRAY(ChartVariable) variables;
  FoundNames inputs, outputs; // Those that the file declares, used or not.
} Statechart;
