// Decodes the bytes, tells their format, and cuts them into the lines or rows that its reader
// takes.
#include "formats/trace/traces.h"

#include <string.h>
#include <strings.h>

#include "formats/importer.h"
#include "formats/trace/readers.h"
#include "syntax/text.h"

enum { PIECE_BYTES = 1 << 16, JSON_LINE_MOST_BYTES = 16 << 20 };

struct TraceReader {
  Arena *arena;
  TraceSink sink;
  Decoder decoder;
  Buffer bytes; // Not yet decoded.
  Buffer head;  // The text, until its format is settled.
  size_t sniffed;
  TraceFormat format;
  bool settled, stopped;

  Buffer line; // What is unread of the current one.
  uint64_t line_number;
  bool after_return, overlong;

  ExpectReader expect;
  RecordReader records;
  RowReader rows;
};

TraceFormat traces_format_of_path(const char *path) {
  static const struct {
    const char *extension;
    TraceFormat format;
  } KNOWN[] = {
      {".jsonl", TRACES_JSON}, {".ndjson", TRACES_JSON}, {".json", TRACES_JSON},
      {".csv", TRACES_CSV},    {".tsv", TRACES_CSV},
  };
  const char *extension = path ? strrchr(path, '.') : NULL;
  for (size_t at = 0; extension && at < LENGTH_OF(KNOWN); at++)
    if (strcasecmp(extension, KNOWN[at].extension) == 0)
      return KNOWN[at].format;
  return TRACES_UNKNOWN;
}

TraceReader *traces_open(Arena *arena, const char *path, TraceSink sink) {
  TraceReader *reader = ARENA_NEW(arena, TraceReader, 1);
  Buffer empty = {.arena = arena};
  reader->arena = arena;
  reader->sink = reader->expect.sink = reader->rows.sink = sink;
  reader->bytes = reader->head = reader->line = empty;
  reader->expect.input = reader->expect.problem = empty;
  reader->rows.name = reader->rows.problem = empty;
  reader->rows.arena = arena;
  reader->format = traces_format_of_path(path);
  reader->line_number = 1;
  return reader;
}

// Whatever trace is open ends with the problem.
static void stop(TraceReader *reader, uint64_t line, const char *problem) {
  if (!reader->stopped)
    trace_rows_settle(&reader->rows);
  if (!reader->stopped)
    reader->sink.end(reader->sink.context, &(TraceEnd){.line = line, .problem = problem});
  reader->stopped = true;
}

static void drop_front(Buffer *buffer, size_t length) {
  buffer->bytes.count -= length;
  if (length > 0)
    memmove(buffer->bytes.items, buffer->bytes.items + length, buffer->bytes.count);
}

static void read_line(TraceReader *reader, bool whole) {
  Text text = buffer_text(&reader->line);
  size_t taken = text.length;
  reader->overlong |= text.length > JSON_LINE_MOST_BYTES;
  if (reader->format == TRACES_EXPECT)
    taken = expect_lines_read(&reader->expect, text, reader->line_number, whole);
  else if (!whole)
    taken = reader->overlong ? taken : 0;
  else if (!reader->overlong)
    json_line_read(reader->sink, text, reader->line_number);
  else
    reader->sink.end(reader->sink.context,
                     &(TraceEnd){.line = reader->line_number,
                                 .problem = "This line passes the limit of 16 MiB. Record a trace "
                                            "that long as an `expect` line or as CSV."});
  drop_front(&reader->line, taken);
  reader->overlong &= !whole;
  reader->line_number += whole;
}

static void read_lines(TraceReader *reader, Text text) {
  for (size_t start = 0; start < text.length;) {
    bool completes_crlf = reader->after_return && text.bytes[start] == '\n';
    size_t end = text_find_line_end(text, start);
    bool whole = end < text.length;
    reader->after_return = whole && text.bytes[end] == '\r';
    buffer_add(&reader->line, text_slice(text, start, end));
    if (!completes_crlf && (whole || reader->line.bytes.count >= PIECE_BYTES))
      read_line(reader, whole);
    start = end + 1;
  }
}

static void read_row(TraceReader *reader, const Record *record) {
  const char *problem = trace_rows_read(&reader->rows, record);
  if (problem)
    stop(reader, record->line, problem);
}

static void read_text(TraceReader *reader, Text text) {
  if (reader->format != TRACES_CSV) {
    read_lines(reader, text);
    return;
  }
  Record record;
  while (!reader->stopped && records_next(&reader->records, &text, &record))
    read_row(reader, &record);
  reader->line_number = reader->records.line;
}

// The first line of an array, or of an object that is laid out over several lines.
static bool opens_json_document(Text line) {
  return text_starts_with(line, "[{") || text_is(line, "[") || text_is(line, "{");
}

// Whether this line settles the format.
static bool sniff_line(TraceReader *reader, Text line) {
  Text content = text_trimmed(line);
  if (reader->format != TRACES_CSV) {
    if (content.length == 0 || content.bytes[0] == '#')
      return false;
    if (opens_json_document(content))
      stop(reader, 1,
           "This is JSON, but not JSON Lines. Put each trace on a line of its own, as "
           "`jq -c '.[]'` does for an array.");
  }
  if (reader->format == TRACES_UNKNOWN && text_starts_with(content, "{"))
    reader->format = TRACES_JSON;
  if (reader->format == TRACES_UNKNOWN && text_starts_with(content, "expect "))
    reader->format = TRACES_EXPECT;
  if (reader->format == TRACES_JSON || reader->format == TRACES_EXPECT)
    return true;
  char separator = trace_rows_separator(line);
  if (separator) {
    reader->format = TRACES_CSV;
    reader->records = records_start(reader->arena, separator);
  }
  return separator != '\0';
}

static void sniff(TraceReader *reader, bool last) {
  Text head = buffer_text(&reader->head);
  last |= head.length >= PIECE_BYTES;
  while (!reader->settled && reader->sniffed < head.length) {
    size_t end = text_find_line_end(head, reader->sniffed);
    if (end == head.length && !last)
      return;
    reader->settled = sniff_line(reader, text_slice(head, reader->sniffed, end));
    reader->sniffed = end + 1;
  }
  if (reader->stopped || (!reader->settled && !last))
    return;
  if (!reader->settled && reader->format == TRACES_CSV && text_trimmed(head).length > 0) {
    stop(reader, 1, "Found no header. Name the columns `trace`, `input` and `output`.");
    return;
  }
  if (!reader->settled && reader->format != TRACES_JSON)
    reader->format = TRACES_EXPECT;
  reader->settled = true;
  read_text(reader, head);
}

static void decode(TraceReader *reader, bool last) {
  Arena scratch = {0};
  Text rest = buffer_text(&reader->bytes);
  Decoded decoded = decoder_take(&scratch, &reader->decoder, &rest, last);
  if (reader->settled) {
    read_text(reader, decoded.text);
  } else {
    buffer_add(&reader->head, decoded.text);
    sniff(reader, last || decoded.problem);
  }
  if (decoded.problem)
    stop(reader, reader->line_number,
         arena_format(&scratch, "Reading stopped: %s.", decoded.problem));
  drop_front(&reader->bytes, reader->bytes.bytes.count - rest.length);
  arena_release(&scratch);
}

bool traces_feed(TraceReader *reader, Text bytes) {
  for (size_t at = 0; at < bytes.length && !reader->stopped; at += PIECE_BYTES) {
    size_t end = bytes.length - at < PIECE_BYTES ? bytes.length : at + PIECE_BYTES;
    buffer_add(&reader->bytes, text_slice(bytes, at, end));
    decode(reader, false);
  }
  return !reader->stopped;
}

void traces_finish(TraceReader *reader, const char *problem) {
  if (problem)
    stop(reader, reader->line_number, problem);
  if (!reader->stopped)
    decode(reader, true);
  Record record;
  if (!reader->stopped && reader->format == TRACES_CSV && records_finish(&reader->records, &record))
    read_row(reader, &record);
  if (reader->stopped)
    return;
  if (reader->format == TRACES_CSV) {
    trace_rows_finish(&reader->rows);
    if (!reader->rows.headed)
      stop(reader, 1, "The header cannot be read. Look for an open quote above it.");
  } else {
    read_line(reader, true);
    expect_lines_finish(&reader->expect);
  }
}

Charset traces_charset(const TraceReader *reader) {
  return reader->decoder.encoding.charset;
}
