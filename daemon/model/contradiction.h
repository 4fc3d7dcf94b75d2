// Answers that no machine could satisfy, whatever its states and outputs.
#pragma once

#include <stdbool.h>

#include "model/model.h"

// Whether two `expect` lines differ on the same step of the same test, or the `expect` lines imply
// a rejected response. Each setting stands alone, and assumptions are not read.
bool answers_contradict(const Answers *answers);
