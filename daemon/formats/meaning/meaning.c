#include "formats/meaning/meaning.h"

#include "formats/meaning/labels.h"
#include "formats/meaning/lister.h"
#include "formats/meaning/spell.h"
#include "syntax/named.h"
#include "syntax/text.h"

static void declare_names(Listing *listing) {
  const Statechart *chart = &listing->importer->chart;
  for (size_t at = 0; at < chart->inputs.count; at++)
    listing_name(listing, NAME_INPUT, chart->inputs.items[at]);
  for (size_t at = 0; at < chart->outputs.count; at++) {
    listing_name(listing, NAME_OUTPUT, chart->outputs.items[at]);
    listing->silent_declared |= text_is(chart->outputs.items[at].text, SILENT_NAME);
  }
}

// What the start assigns is where the variables begin, unless there are several ways to start.
static void start(Lister *lister) {
  CompiledChart *compiled = lister->compiled;
  const ChartOutcomes *starts = step_start(lister->stepper);
  if (starts->count == 0 && !importer_failed(compiled->importer))
    importer_error(compiled->importer, (Span){0, 0},
                   "The machine cannot start, because no guard on the way to its first state "
                   "holds. Add an `[else]` branch.");
  if (importer_failed(compiled->importer))
    return;
  for (size_t at = 0; at < starts->count; at++) {
    const ChartOutcome *outcome = &starts->items[at];
    lister->starts_by_input |= outcome->branches.length || outcome->guard.length ||
                               !text_equal(outcome->assignments, starts->items[0].assignments);
    ARRAY_PUSH(compiled->arena, &lister->starts, outcome_kept(compiled->arena, outcome));
  }
  labels_list_variables(compiled, lister->listing,
                        lister->starts_by_input ? compiled->first_values.items
                                                : starts->items[0].values);
}

static void note_unknown_entries(const CompiledChart *compiled) {
  bool has_entry = false;
  for (size_t at = 0; at < compiled->places.count; at++)
    has_entry |= compiled->places.items[at].entry.count > 0;
  for (size_t at = 0; has_entry && at < compiled->links.count; at++) {
    const ChartArrow *drawn = compiled->links.items[at].drawn;
    if (drawn->any_target) {
      importer_note(compiled->importer, drawn->span,
                    "A step with an unknown target, such as this, gives no state's entry actions.");
      return;
    }
  }
}

static void list(CompiledChart *compiled, Listing *listing) {
  bool expands = compiled->has_regions || compiled->memories.count;
  compile_names(compiled, !expands);
  declare_names(listing);
  note_unknown_entries(compiled);
  Lister lister = {.compiled = compiled,
                   .stepper = stepper_new(compiled),
                   .listing = listing,
                   .branched = ARENA_NEW(compiled->arena, bool, compiled->stimuli.count)};
  start(&lister);
  if (lister.starts.count)
    (expands ? list_expanded : list_grouped)(&lister);
  if (compiled->input_links.count && listing->lines.count == 0 &&
      !importer_failed(compiled->importer))
    importer_error(compiled->importer, compiled->input_links.items[0].event,
                   "No input can trigger this transition, or any other. Check the initial state "
                   "and the guards.");
  stepper_release(lister.stepper);
}

bool meaning_spell(Arena *arena, Importer *importer, Translation *translation) {
  static void (*const STAGES[])(CompiledChart *) = {compile_places, labels_read_code, compile_links,
                                                    compile_reactions};
  if (importer->chart.arrows.count == 0)
    return false;
  Arena scratch = {0};
  CompiledChart compiled = {.importer = importer,
                            .arena = &scratch,
                            .dialect = importer->chart.dialect,
                            .reaction_by_key = {.arena = &scratch}};
  Listing listing = {.importer = importer};

  for (size_t at = 0; at < LENGTH_OF(STAGES) && !importer_failed(importer); at++)
    STAGES[at](&compiled);
  importer->spelled_bytes = 0; // What was counted for the chart is counted anew for its lines.
  if (!importer_failed(importer))
    list(&compiled, &listing);
  if (!importer_failed(importer))
    listing_check(&listing);
  if (!importer_failed(importer) && listing.lines.count)
    spell_listing(arena, &listing, translation);
  arena_release(&scratch);
  return listing.lines.count > 0;
}
