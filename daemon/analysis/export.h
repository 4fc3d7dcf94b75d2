// Writing a model in any format. The arena owns each result.
#pragma once

#include "base/budget.h"
#include "formats/formats.h"

typedef struct {
  const char *problem; // NULL, or why there is no text.
  Text text;           // It is followed by a NUL.
  const char *loss;    // NULL, or sentences on what the format leaves out.
} Export;

// For a flat model. A `.nfsm` text has the standard layout.
Export export_model(Arena *arena, const NamedModel *named, const Format *format, Effort effort);
// For any valid source. A format that cannot hold rules gets the flat machine of the setting.
Export export_source(Arena *arena, const Source *source, Setting setting, const Format *format,
                     Effort effort);

// Whether the flat machine of the setting would lose a tie between two pairs.
bool export_unties(const Machine *machine, Setting setting);
// Adds a sentence, after a space, for each thing that a flat machine of the rules loses, apart from
// ties and answers.
void export_add_flattening(Buffer *text, const Source *source, Setting setting);
// The same setting, naming every option.
Setting export_whole_setting(const Vocabulary *names, Setting setting);
// That setting as in a guard, and safe to show.
const char *export_shown_setting(Arena *arena, const Vocabulary *names, Setting setting);
