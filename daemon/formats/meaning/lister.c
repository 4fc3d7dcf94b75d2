#include "formats/meaning/lister.h"

#include "syntax/named.h"
#include "syntax/text.h"

static bool lacks_output(const ChartArrow *arrow) {
  return arrow->trigger == TRIGGER_EVENT && arrow->actions.count == 0 && !arrow->fills_gap;
}

void lister_add(Lister *lister, const ChartOutcome *outcome, ListedLine ends, FoundName input) {
  ListedLine line = ends;
  if (outcome->branches.length) {
    Buffer name = {.arena = lister->compiled->arena};
    buffer_add(&name, input.text);
    buffer_add(&name, text_from(outcome->branches, input.text.length == 0));
    input.text = buffer_text(&name);
  }
  FoundName output = outcome->output;
  output.span = span_or(output.span, line.span);
  if (output.unknown || output.text.length)
    lister->has_output = true;
  else if (!lister->first_silent.text.length && outcome->first &&
           lacks_output(outcome->first->drawn))
    lister->first_silent = (FoundName){text_kept(lister->compiled->arena, input.text),
                                       span_or(input.span, line.span), false};
  line.input = listing_name(lister->listing, NAME_INPUT, input);
  line.output = listing_output(lister->listing, output);
  line.derived |= outcome->guarded_later;
  line.guard = text_kept(lister->compiled->arena, outcome->guard);
  line.assignments = text_kept(lister->compiled->arena, outcome->assignments);
  listing_add(lister->listing, line);
}

static NameUse state_before_start(Lister *lister, Span span) {
  Listing *listing = lister->listing;
  if (listing->initials.count)
    return listing->initials.items[0];
  const char *name = "start";
  while (names_find(&listing->kinds[NAME_STATE].names, text_of(name)) != NONE)
    name = arena_format(lister->compiled->arena, "%s_", name);
  importer_note(listing->importer, span,
                "The machine can start in several ways, so it begins in the added state `%s`, and "
                "the first input picks one.",
                name);
  NameUse state = listing_name(listing, NAME_STATE, (FoundName){text_of(name), span, false});
  ARRAY_PUSH(listing->importer->arena, &listing->initials, state);
  return state;
}

void lister_add_start(Lister *lister, const ChartOutcome *start, NameUse target) {
  Importer *importer = lister->listing->importer;
  Span span = start->first ? start->first->drawn->span : target.span;
  if (lister->starts_by_input) {
    ListedLine ends = {span, state_before_start(lister, span), .target = target, .derived = true};
    lister_add(lister, start, ends,
               (FoundName){text_of(start->branches.length ? "" : "start"), span, false});
    return;
  }
  if (start->output.text.length && !text_is(start->output.text, SILENT_NAME))
    importer_note(importer, span_or(start->output.span, span),
                  "As the machine starts, it gives %s before any input, so no test sees that.",
                  importer_quote(importer, start->output.text));
  ARRAY_PUSH(importer->arena, &lister->listing->initials, target);
}

void lister_note_copied_doubt(Lister *lister, InputLink input_link) {
  const CompiledChart *compiled = lister->compiled;
  const Reaction *reaction = &compiled->reactions.items[input_link.reaction];
  const Link *link = reaction_link(compiled, reaction, input_link.position);
  if (!compiled->dialect.first_wins && input_link.position > 0 && link_is_sure(link) &&
      !link_is_fallback(compiled, reaction, link))
    importer_note(compiled->importer, link->drawn->span,
                  "This transition and an earlier one are a doubt. They are written out for each "
                  "state that they leave, so each of those states is a doubt of its own.");
}

void lister_add_idle_inputs(Lister *lister) {
  const CompiledChart *compiled = lister->compiled;
  for (size_t at = 0; at < compiled->stimuli.count && !importer_failed(compiled->importer); at++)
    if (compiled->stimuli.items[at].is_input && !lister->branched[at])
      listing_name(lister->listing, NAME_INPUT, compiled->stimuli.items[at].name);
}

// In a drawing, a missing output may be one that nobody knew.
static void note_silence(Lister *lister) {
  Importer *importer = lister->listing->importer;
  FoundName input = lister->first_silent;
  if (input.text.length && !lister->compiled->dialect.first_wins)
    importer_note(importer, input.span,
                  "%s names no output, so it gives `-`, as does any other label like it. Write "
                  "`/ ?` if the output is unknown.",
                  importer_quote(importer, input.text));
}

bool lister_observes_state(Lister *lister) {
  Importer *importer = lister->listing->importer;
  Observe observe = importer->observe ? importer->observe : lister->compiled->dialect.observe;
  if (observe != OBSERVE_AS_FITS)
    return observe == OBSERVE_STATE;
  lister->listing->assumes_outputs = lister->has_output || importer->chart.outputs.count;
  if (lister->listing->assumes_outputs)
    note_silence(lister);
  if (lister->listing->assumes_outputs || lister->listing->lines.count == 0)
    return false;
  importer_note(importer, lister->listing->lines.items[0].span,
                "No transition has an output, so a test observes the state after each input. "
                "`--observe outputs` turns that off.");
  return true;
}
