// The table of file formats. Each format has a file of its own, and a row in formats.c.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/budget.h"
#include "base/buffer.h"
#include "formats/importer.h"
#include "syntax/source.h"

enum { FORMAT_MOST_EXTENSIONS = 6 };

typedef struct {
  const char *name;                               // As users give it: "json".
  const char *extensions[FORMAT_MOST_EXTENSIONS]; // ".json". The usual one comes first.
  bool holds_answers;
  // Adds the whole file to the buffer. Returns NULL, or why it could not. NULL for a format that
  // is only read.
  const char *(*write)(Buffer *buffer, const NamedModel *named, Effort effort);
  // The same for a valid model with rules. NULL if the format holds only flat machines.
  const char *(*write_rules)(Buffer *buffer, const Source *source, Effort effort);
  // Adds a sentence, after a space, for each thing that `write_rules` leaves out. May be NULL.
  void (*add_losses)(Buffer *loss, const Source *source);
  // Feeds the importer, whatever the bytes. The text is decoded, without a byte-order mark, at most
  // TEXT_MOST_BYTES long and not followed by a NUL; its lines may end in LF, CRLF or CR. NULL for
  // `nfsm` itself, and for a format that is only written.
  void (*read)(Importer *importer, Text text);
  // Whether such a text looks like this format. Asked in the table's order, when no extension
  // decides. A text that is sound `.nfsm` stays so, whatever the answer. May be NULL.
  bool (*recognises)(Text text);
} Format;

typedef enum { FORMATS_READ, FORMATS_WRITTEN } FormatUse;

// `.nfsm` itself. Every other format is foreign.
const Format *format_native(void);
// In the order of the table. NULL past the last.
const Format *format_at(size_t index);
bool format_serves(const Format *format, FormatUse use);
// The first format that recognises the text. Else NULL if it may be `.nfsm`, and else one whose
// reader says that the format is unknown.
const Format *format_of_content(Text text);
// NULL if there is no such format.
const Format *format_named(const char *name);
// The format with this file's extension, in any case, or NULL.
const Format *format_of_path(const char *path);
// For a Markdown file, the format of its first state machine. If it has none, one whose reader says
// so. NULL for any other file.
const Format *format_of_markdown(const char *path, Text text);
// "nfsm, json, …", for messages. The arena owns it.
const char *format_names(Arena *arena, FormatUse use);
