// Finds the pairs that a skipped step was about. Another scenario could ask the same again, and the
// expert is unlikely to know better there, so all other doubts come first.
#pragma once

#include "engine/sampling/samples.h"

// For each pair, whether the samples disagree on it and it turns on a choice that a skipped step
// does. NULL if there is no such pair. It is in the operation's scratch arena.
const bool *pairs_to_shun(Operation *operation, Samples *samples);
