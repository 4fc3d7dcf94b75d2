// The result of looking for a candidate.
#pragma once

typedef enum { POSSIBLE, IMPOSSIBLE, UNKNOWN } Outcome;
