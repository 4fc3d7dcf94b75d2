// Finds a test on which many rivals part from the oracle, in few steps.
#pragma once

#include "engine/confirming/confirm.h"

// It ends at a step where one does, and lives in the operation's scratch arena. It has no steps if
// only avoided tests tell the rivals from the oracle, or if the budget ran out.
Test tour_find(Operation *operation, const Rivals *rivals, const Tests *avoid);
