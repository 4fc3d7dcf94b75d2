// The text on a diagram's arrows and states, out of its language's spelling. The arena owns it.
#pragma once

#include "formats/chart/chart.h"
#include "formats/label/label.h"

// Free of escapes and markup, with one space for each run of spaces and line breaks.
Text label_name(const Chart *chart, Text spelled);
// Ready to be split. `spelled` is a view of the file.
Label label_of(const Chart *chart, Text spelled);
