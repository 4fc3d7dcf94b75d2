// Symmetry breaking for the solver: clauses by which it need not try every renaming of twins.
#pragma once

#include "engine/solver/encode.h"
#include "engine/twins/twins.h"

// Whether a live pick of one of the choices leads to a twin.
bool twins_entered_by(const Twins *twins, const Picks *picks, const Indices *choices);

// Adds clauses that keep at least one renaming of every candidate, and few more. They suit only a
// search for a behaviour, and not one for a transition or a count. Unless `twins` is NULL, it
// encodes the choice of every pair that is not tied, at least. False if the budget ran out first.
bool encode_twins_in_order(Encoder *encoder, const Twins *twins, Budget *budget);
