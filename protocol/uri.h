// Tells which spellings of a URI name the same document.
#pragma once

#include "protocol/bytes.h"

// A key that is equal for two URIs if they differ only in what they percent-encode, in the case of
// an escape, the scheme, the host or a drive letter, or in how a `file` URI says "this machine". It
// is for comparing, and need not be a URI. The caller owns it.
Bytes uri_key(const char *uri);
