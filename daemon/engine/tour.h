// A test on which many rivals part from the oracle, in few steps.
#pragma once

#include "engine/confirm.h"

// It ends at a step where one does, and lives in the call's scratch arena. It has no steps if only
// avoided tests tell the rivals from the oracle, or if the budget ran out.
Test tour_find(Call *call, const Rivals *rivals, const Tests *avoid);
