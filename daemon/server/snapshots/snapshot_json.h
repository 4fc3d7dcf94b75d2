// Spells places in a snapshot, and edits to it, as LSP does. The caller owns each new value.
#pragma once

#include <cJSON.h>

#include "analysis/edit.h"
#include "server/client/capabilities.h"
#include "server/snapshots/snapshot.h"

// A new LSP Range.
cJSON *snapshot_range(Snapshot *snapshot, Span span);

// A new array of LSP TextEdits. None starts after the text's final line end.
cJSON *snapshot_text_edits(Snapshot *snapshot, const Edits *edits);
// A new LSP WorkspaceEdit for this version of the document.
cJSON *snapshot_workspace_edit(Snapshot *snapshot, const Edits *edits, Capabilities client);
// Adds "uri" and "version" to the object, and returns it.
cJSON *snapshot_identify(const Snapshot *snapshot, cJSON *object);
