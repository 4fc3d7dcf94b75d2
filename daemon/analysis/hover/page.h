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
} Page;

// Starts a paragraph with the server's own words.
void page_paragraph(Page *page, const char *words);
// Adds the user's text, which stays text. It must be one line, as the `show_` functions give it.
void page_code(Page *page, const char *code);
// Adds an item of a list as code, after "," or `last`. False, having said how many more there are,
// once `most` have been added.
bool page_item(Page *page, const char *code, size_t index, size_t count, size_t most,
               const char *last);
// "line 3" or "lines 3, 4 and 7".
void page_line_numbers(Page *page, const Indices *lines);
// The options that the setting names, between two phrases. Nothing if it names none.
void page_setting(Page *page, const char *before, Setting setting, const char *after);
// Who has the pick's use, or the answers that rule it out, which are quoted if `quoting`.
void page_standing(Page *page, Use use, bool quoting);
// "used by 50% of 4 candidates". The share may be NULL.
void page_share(Page *page, const char *share);

void page_add_transitions(Page *page, const Cursor *cursor);
void page_add_state(Page *page, uint32_t state);
// For a group, or `*`.
void page_add_group(Page *page, uint32_t scope);
// For a cursor on a name in an expression or in its declaration.
void page_add_word(Page *page, const Cursor *cursor);
// For a cursor on a test, or an answer with steps.
void page_add_path(Page *page, const Cursor *cursor);
