// Reads the params of a request in a job. Each function that returns false has failed the request
// with a message, so its handler need only return. The request's arena owns the results.
#pragma once

#include "analysis/editing/cursor.h"
#include "server/connection/request.h"

typedef ARRAY(Text) Texts;

// An array of strings. With `nullable`, a null in it gives a text whose bytes are NULL.
bool params_names(Request *request, const cJSON *array, const char *param, bool nullable,
                  Texts *names);
// An array of the model's inputs.
bool params_test(Request *request, const cJSON *array, const char *param, Test *test);
// The optional "given" of the object, which is often the params: a value for some options.
bool params_given(Request *request, const cJSON *object, Setting *setting);
// The optional "avoid". With `forgiving`, a test that has an unknown input is passed over.
bool params_avoid(Request *request, bool forgiving, Tests *avoid);
// The statement on the optional "line". NULL if that is missing or blank.
bool params_line(Request *request, const Line **line);
// An optional whole number. If it is missing, `*value` stays as it is.
bool params_integer(Request *request, const char *param, int64_t least, int64_t *value);
// What is at LSP's "position".
bool params_cursor(Request *request, Cursor *cursor);
// LSP's "range".
bool params_span(Request *request, Span *span);
// Requires a text without errors. The message gives the first one.
bool params_valid_source(Request *request);
