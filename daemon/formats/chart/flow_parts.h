// The nodes and links of a flowchart, as Mermaid spells them. Each function takes one from the
// start of `rest`, which may hold many lines, or else returns false.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

typedef enum { SHAPE_NONE, SHAPE_BOX, SHAPE_DIAMOND, SHAPE_START } FlowShape;

typedef struct {
  Text id, text;
  FlowShape shape;
} FlowNode;

typedef struct {
  Text label;
  bool forward, backward; // Whether it has a head at that end.
  bool invisible;
} FlowLink;

bool flow_take_node(Text *rest, FlowNode *node);
bool flow_take_link(Text *rest, FlowLink *link);
