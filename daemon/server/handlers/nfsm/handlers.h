// Declares the handler of each `nfsm/` method, for the table in dispatch.c.
#pragma once

#include "analysis/edit.h"
#include "server/connection/request.h"

// queries.c
RequestHandler handle_analyze, handle_responses, handle_next_question, handle_oracle;

// report.c
RequestHandler handle_report;

// suite.c
RequestHandler handle_suite;

// import_export.c
RequestHandler handle_import, handle_export;

// judge.c
RequestHandler handle_judge;

// graph.c
RequestHandler handle_graph;

// edits.c
RequestHandler handle_answer, handle_reduce, handle_repair;
// A new {"edit"} for a document, or {"text"} for a text.
cJSON *change_of(Request *request, const Edits *edits);

// interview.c
RequestHandler handle_interview;
