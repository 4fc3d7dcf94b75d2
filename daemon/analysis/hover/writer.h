// What the parts of a hover share. The buffer's arena owns all that they make.
#pragma once

#include "analysis/editing/cursor.h"
#include "engine/engine.h"

#define HOVER_NO_CANDIDATE "No candidate is left, because the answers conflict."

typedef struct {
  Buffer text;
  bool markdown;
  const Source *source; // Valid, for all parts but a word's and a group's.
  Effort effort;
  const Engine *engine;
  Census census; // Its usage is NULL on a conflict, and in an invalid text.
} HoverWriter;

// Starts a paragraph with the server's own words.
void hover_write_paragraph(HoverWriter *writer, const char *words);
// Adds the user's text, which stays text. It must be one line, as the `show_` functions give it.
void hover_write_code(HoverWriter *writer, const char *code);
// Adds an item of a list as code, after "," or `last`. False, having said how many more there are,
// once `most` have been added.
bool hover_write_item(HoverWriter *writer, const char *code, size_t index, size_t count,
                      size_t most, const char *last);
// "line 3" or "lines 3, 4 and 7".
void hover_write_line_numbers(HoverWriter *writer, const Indices *lines);
// The options that the setting names, between two phrases. Nothing if it names none.
void hover_write_setting(HoverWriter *writer, const char *before, Setting setting,
                         const char *after);
// Who has the pick's use, or the answers that rule it out, which are quoted if `quoting`.
void hover_write_standing(HoverWriter *writer, Use use, bool quoting);
// "used by 50% of 4 candidates". The share may be NULL.
void hover_write_share(HoverWriter *writer, const char *share);

void hover_add_transitions(HoverWriter *writer, const Cursor *cursor);
void hover_add_state(HoverWriter *writer, uint32_t state);
// For a group, or `*`.
void hover_add_group(HoverWriter *writer, uint32_t scope);
// For a cursor on a name in an expression or in its declaration.
void hover_add_word(HoverWriter *writer, const Cursor *cursor);
// For a cursor on a test, or an answer with steps.
void hover_add_path(HoverWriter *writer, const Cursor *cursor);
