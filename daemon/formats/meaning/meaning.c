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
  Wiring *wiring = lister->wiring;
  const Outcomes *starts = step_start(lister->stepper);
  if (starts->count == 0 && !importer_failed(wiring->importer))
    importer_error(wiring->importer, (Span){0, 0},
                   "The machine cannot start, because no guard on the way to its first state "
                   "holds. Add an `[else]` branch.");
  if (importer_failed(wiring->importer))
    return;
  for (size_t at = 0; at < starts->count; at++) {
    const Outcome *outcome = &starts->items[at];
    lister->starts_by_input |= outcome->branches.length || outcome->guard.length ||
                               !text_equal(outcome->assignments, starts->items[0].assignments);
    ARRAY_PUSH(wiring->arena, &lister->starts, outcome_kept(wiring->arena, outcome));
  }
  labels_list_variables(wiring, lister->listing,
                        lister->starts_by_input ? wiring->first_values.items
                                                : starts->items[0].values);
}

static void note_unknown_entries(const Wiring *wiring) {
  bool has_entry = false;
  for (size_t at = 0; at < wiring->places.count; at++)
    has_entry |= wiring->places.items[at].entry.count > 0;
  for (size_t at = 0; has_entry && at < wiring->links.count; at++) {
    const ChartArrow *drawn = wiring->links.items[at].drawn;
    if (drawn->any_target) {
      importer_note(wiring->importer, drawn->span,
                    "A step with an unknown target, such as this, gives no state's entry actions.");
      return;
    }
  }
}

static void list(Wiring *wiring, Listing *listing) {
  bool expands = wiring->has_regions || wiring->memories.count;
  wire_names(wiring, !expands);
  declare_names(listing);
  note_unknown_entries(wiring);
  Lister lister = {.wiring = wiring,
                   .stepper = stepper_new(wiring),
                   .listing = listing,
                   .branched = ARENA_NEW(wiring->arena, bool, wiring->stimuli.count)};
  start(&lister);
  if (lister.starts.count)
    (expands ? list_expanded : list_grouped)(&lister);
  if (wiring->offers.count && listing->lines.count == 0 && !importer_failed(wiring->importer))
    importer_error(wiring->importer, wiring->offers.items[0].event,
                   "No input can trigger this transition, or any other. Check the initial state "
                   "and the guards.");
  stepper_release(lister.stepper);
}

bool meaning_spell(Arena *arena, Importer *importer, Translation *translation) {
  static void (*const STAGES[])(Wiring *) = {wire_places, labels_read_code, wire_links, wire_menus};
  if (importer->chart.arrows.count == 0)
    return false;
  Arena scratch = {0};
  Wiring wiring = {.importer = importer,
                   .arena = &scratch,
                   .dialect = importer->chart.dialect,
                   .menu_by_key = {.arena = &scratch}};
  Listing listing = {.importer = importer};

  for (size_t at = 0; at < LENGTH_OF(STAGES) && !importer_failed(importer); at++)
    STAGES[at](&wiring);
  importer->spelled_bytes = 0; // What was counted for the chart is counted anew for its lines.
  if (!importer_failed(importer))
    list(&wiring, &listing);
  if (!importer_failed(importer))
    listing_check(&listing);
  if (!importer_failed(importer) && listing.lines.count)
    spell_listing(arena, &listing, translation);
  arena_release(&scratch);
  return listing.lines.count > 0;
}
