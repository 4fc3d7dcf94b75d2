// HTML's named characters, which Mermaid writes as `#name;`: ASCII, Latin-1 and common signs.
#pragma once

#include <stdint.h>

#include "base/buffer.h"

// The length of the name and its `;` at the start of the text, or 0.
size_t entity_read(Text text, uint32_t *character);
