#include "server/client/capabilities.h"

#include <string.h>

#include "protocol/json.h"

const char *encoding_name(PositionEncoding encoding) {
  return encoding == POSITIONS_UTF8 ? "utf-8" : "utf-16";
}

// Whether the client lists `wanted`, and ahead of `usual`. It lists what it likes best first.
static bool prefers(const cJSON *offers, const char *wanted, const char *usual) {
  const cJSON *offer = NULL;
  cJSON_ArrayForEach(offer, offers) {
    if (cJSON_IsString(offer) && strcmp(offer->valuestring, wanted) == 0)
      return true;
    if (cJSON_IsString(offer) && strcmp(offer->valuestring, usual) == 0)
      break;
  }
  return false;
}

static bool has(const cJSON *json, const char *path) {
  return cJSON_IsTrue(json_get(json, path));
}

static bool states(const cJSON *json, const char *path, const char *string) {
  const char *stated = json_get_string(json, path);
  return stated && strcmp(stated, string) == 0;
}

// LSP lets a client have the request without declaring it, so silence alone tells nothing. Helix
// numbers its versions by year and month.
static bool lacks_menus(const cJSON *params) {
  const char *version = json_get_string(params, "clientInfo.version");
  return states(params, "clientInfo.name", "helix") && version && strcmp(version, "25.08") < 0 &&
         !json_get(params, "capabilities.window.showMessage");
}

bool capabilities_allow_interview(Capabilities client) {
  return client.applies_edits && !client.lacks_menus;
}

Capabilities capabilities_read(const cJSON *params) {
  const cJSON *json = json_get(params, "capabilities");
  const cJSON *workspace = json_get(json, "workspace");
  const cJSON *document = json_get(json, "textDocument");
  // The option is for a client that counts bytes but has no way to declare it, such as ALE.
  bool utf8 =
      states(params, "initializationOptions.positionEncoding", encoding_name(POSITIONS_UTF8)) ||
      prefers(json_get(json, "general.positionEncodings"), encoding_name(POSITIONS_UTF8),
              encoding_name(POSITIONS_UTF16));
  return (Capabilities){
      .encoding = utf8 ? POSITIONS_UTF8 : POSITIONS_UTF16,
      .applies_edits = has(workspace, "applyEdit"),
      .versioned_edits = has(workspace, "workspaceEdit.documentChanges"),
      .shows_progress = has(json, "window.workDoneProgress"),
      .gives_configuration = has(workspace, "configuration"),
      .registers_configuration = has(workspace, "didChangeConfiguration.dynamicRegistration"),
      .refreshes_lenses = has(workspace, "codeLens.refreshSupport"),
      .refreshes_hints = has(workspace, "inlayHint.refreshSupport"),
      .markdown_hover = prefers(json_get(document, "hover.contentFormat"), "markdown", "plaintext"),
      .snippets = has(document, "completion.completionItem.snippetSupport"),
      .diagnostic_tags = json_get(document, "publishDiagnostics.tagSupport") != NULL,
      .hierarchical_symbols = has(document, "documentSymbol.hierarchicalDocumentSymbolSupport"),
      .prepares_rename = has(document, "rename.prepareSupport"),
      .action_literals = json_get(document, "codeAction.codeActionLiteralSupport") != NULL,
      .preferred_actions = has(document, "codeAction.isPreferredSupport"),
      .disabled_actions = has(document, "codeAction.disabledSupport"),
      .lacks_menus = lacks_menus(params),
      .multiline_messages = has(json, "experimental.multilineMessages"),
  };
}
