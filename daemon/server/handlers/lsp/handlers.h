// Declares the handler of each of LSP's methods, for the table in dispatch.c. All borrow their
// params.
#pragma once

#include "server/connection/request.h"

typedef void NotificationHandler(Connection *connection, const cJSON *params);
// For a request that needs no parsing and no engine.
typedef void LoopHandler(Connection *connection, Responder *responder, const cJSON *params);

#define KIND_ANSWER "quickfix.nfsm.answer"
#define KIND_ASK "quickfix.nfsm.ask"
#define KIND_ASK_HERE "quickfix.nfsm.here"
#define KIND_FIX "quickfix"
#define KIND_REWRITE "refactor.rewrite"
#define COMMAND_ASK "nfsm.ask"
#define COMMAND_APPLY "nfsm.apply"

// life_cycle.c
LoopHandler handle_initialize, handle_shutdown;
NotificationHandler handle_exit, handle_cancel_request, handle_cancel_progress;

// configuration.c
NotificationHandler handle_initialized, handle_did_change_configuration;

// sync.c
NotificationHandler handle_did_open, handle_did_change, handle_did_close;

// code_actions.c
RequestHandler handle_code_action;

// commands.c
LoopHandler handle_execute_command;
// Each is a new LSP Command. `line` is as in menu_interview_start, and the edit is taken.
cJSON *command_ask(const char *title, const Snapshot *snapshot, uint32_t line);
cJSON *command_apply(const char *title, const Snapshot *snapshot, cJSON *edit);
// Editors show a lens with this one as plain text.
cJSON *command_none(const char *title);

// navigation.c
RequestHandler handle_definition, handle_declaration, handle_references, handle_highlight,
    handle_prepare_rename, handle_rename;

// outline.c
RequestHandler handle_document_symbol, handle_folding_range;

// formatting.c
RequestHandler handle_formatting, handle_range_formatting;

// semantic_tokens.c
RequestHandler handle_semantic_tokens, handle_semantic_tokens_range;
// A new LSP SemanticTokensOptions, with the legend.
cJSON *semantic_tokens_options(void);

// completion.c
RequestHandler handle_completion;

// annotations.c
RequestHandler handle_hover, handle_code_lens, handle_inlay_hint;
