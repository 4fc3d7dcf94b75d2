// Prints the table of --statistics.
#pragma once

#include "base/statistics.h"
#include "cli/stream.h"

void statistics_print(Stream *stream, const Statistics *statistics);
