// The states of a DOT graph, with what their labels say: names, Moore outputs and actions.
#pragma once

#include "formats/dot/roles.h"

// Adds the nodes to the importer's chart, and gives the number of each there, or NONE. `groups`
// has the same for each cluster. The importer's arena owns the result.
uint32_t *dot_add_states(Importer *importer, const DotGraph *graph, const DotRoles *roles,
                         const uint32_t *groups);
// The group that is, or is innermost around, the cluster. NONE if there is none.
uint32_t dot_group_around(const DotGraph *graph, const uint32_t *groups, uint32_t cluster);
