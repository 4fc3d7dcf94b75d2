// Recorded traces as `expect` lines, JSON Lines or CSV, from bytes that arrive in chunks of any
// size. Memory does not grow with the text, and only in JSON with the length of a trace.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/encoding.h"

typedef struct {
  Text input, output; // For `?`, the output's bytes are NULL.
  uint64_t line;      // From 1.
} TraceStep;

typedef struct {
  uint64_t line;       // Where the trace starts, or where its problem is.
  Text name;           // May be empty.
  const char *problem; // NULL, or sentences on why the trace cannot be read.
} TraceEnd;

// Hears the steps of each trace, and then its end. A trace without a problem has at least one step.
// What it is given lasts only for the call.
typedef struct {
  void (*step)(void *context, const TraceStep *step);
  void (*end)(void *context, const TraceEnd *end);
  void *context;
  // Hears an option's value, before the trace's steps. NULL if traces have no settings.
  void (*option)(void *context, Text name, Text value, uint64_t line);
  // Hears how a table is read, where that is not plain.
  void (*note)(void *context, uint64_t line, const char *text);
} TraceSink;

typedef enum { TRACES_UNKNOWN, TRACES_EXPECT, TRACES_JSON, TRACES_CSV } TraceFormat;

// By the extension. The path may be NULL.
TraceFormat traces_format_of_path(const char *path);

typedef struct TraceReader TraceReader;

// The path's extension tells the format, or else the content does. The path may be NULL. The arena
// owns the reader.
TraceReader *traces_open(Arena *arena, const char *path, TraceSink sink);
// False if there is no use in more bytes. The sink has then heard why.
bool traces_feed(TraceReader *reader, Text bytes);
// After the last bytes. `problem` is NULL, or why the rest could not be read.
void traces_finish(TraceReader *reader, const char *problem);
Charset traces_charset(const TraceReader *reader);
