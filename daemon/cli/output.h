// Delivering what a command has made: to the file that --output names, or else to standard output.
// Each function that returns false has said why, or has left that to `main` for standard output.
#pragma once

#include "base/file.h"
#include "cli/invocation.h"

// The path given with --output, or NULL if results go to standard output.
const char *output_path(const Invocation *invocation);
// Whether that path has this extension, such as ".json", in any case.
bool output_ends_in(const Invocation *invocation, const char *extension);
// Whether --html, or else that path, asks for a web page.
bool output_is_page(const Invocation *invocation);
// Tells early whether writing there would be refused, or would overwrite a file that the command
// reads. It is asked before each command runs.
bool output_can_write(Invocation *invocation);
// Writes there, or else to standard output.
bool output_write(Invocation *invocation, Text text);
bool output_write_pieces(Invocation *invocation, PieceSource pieces);
// The same for `.nfsm` text, which is converted if the path has another format's extension.
bool output_write_model(Invocation *invocation, Text text);
// The same for a text that may pass a limit, which is refused unless nfsm can read it back.
bool output_write_new_model(Invocation *invocation, Text text);
// Writes a model to the path, or to standard output if that is NULL, and warns of what the format
// cannot hold. With NULL for the format, it is that of the extension, or else `.nfsm`.
bool output_export(Invocation *invocation, const char *path, const NamedModel *named,
                   const Format *format);
// The same for a valid source, which may have rules. It goes where --output says.
bool output_export_source(Invocation *invocation, const Source *source, Setting setting,
                          const Format *format);

// Call before writing a file: deletes what killed runs left beside it. Each folder is listed once,
// however many of its files a command writes.
void output_sweep(Invocation *invocation, const char *path);
// Reports the cause of a failure to write the path. True if there is none.
bool output_check(Invocation *invocation, const char *path, const char *cause);
