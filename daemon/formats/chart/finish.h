// Handing a diagram that has been read to the importer, as a statechart.
#pragma once

#include "formats/chart/chart.h"

void chart_finish(Chart *chart);
