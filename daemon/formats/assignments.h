// Assignments in the formats that programs run, where no test can observe one.
#pragma once

#include "formats/importer.h"

// Of the ACTION_CODE that have an `assigned`, leaves out with a note those that set no real
// variable. They would otherwise be outputs, as they are in a drawing. The chart must be complete.
void assignments_drop_unmodelled(Importer *importer);
