// Any bytes, through every reader. What one of them accepts must be valid `.nfsm`, unless it passes
// a limit, and must survive every format.
#include "../unit/round_trip.h"
#include "analysis/import.h"
#include "base/encoding.h"
#include "diagnostics.h"

enum { MOST_TRANSITIONS = 1000 }; // A few `?` can spell millions, and the run would crawl.

static void check_round_trips(Arena *arena, const NamedModel *named) {
  for (size_t at = 0; format_at(at); at++) {
    if (!format_holds_models(format_at(at)))
      continue;
    const char *fault = round_trip_fault(arena, named, format_at(at));
    if (fault)
      (void)fprintf(stderr, "%s\n", fault);
    REQUIRE(!fault);
  }
}

static void check_valid(const Format *format, const Source *source) {
  bool valid = source->valid || source->diagnostics.seen[CODE_LIMIT] > 0;
  for (size_t at = 0; !valid && at < source->diagnostics.count; at++)
    (void)fprintf(stderr, "%s: %s\n", format->name, source->diagnostics.items[at].message);
  REQUIRE(valid);
}

static void check_reader(const Format *format, Text text, Observe observe) {
  Arena arena = {0};
  Import import = import_text(&arena, format, text, observe);
  const Source *source = import.source;
  Diagnostics diagnostics = import_diagnostics(&arena, &import, &source->diagnostics);
  check_diagnostics(&diagnostics, text);
  REQUIRE(diagnostics_have_error(&diagnostics) == !source->valid);
  if (format != format_native() && !diagnostics_have_error(&import.translation.diagnostics)) {
    check_valid(format, source);
    REQUIRE(source->tree.tokens.count == import.translation.origins.count);
  }
  if (source->valid && source->named.model.machine.transition_count <= MOST_TRANSITIONS)
    check_round_trips(&arena, &source->named);
  arena_release(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Text text = {(const char *)data, size};
  Decoded decoded = encoding_decode(&arena, text);
  if (!decoded.problem) // Else the bytes stay as they are, as a client may send them so.
    text = decoded.text;
  REQUIRE(format_serves(import_format(NULL, text), FORMATS_READ));
  Observe observe = (Observe)(size % (OBSERVE_OUTPUTS + 1));
  check_reader(import_format(NULL, text), text, OBSERVE_AS_FITS);
  for (size_t at = 0; format_at(at); at++)
    check_reader(format_at(at), text, observe);
  arena_release(&arena);
  return 0;
}
