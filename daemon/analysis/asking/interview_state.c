#include "analysis/asking/interview_state.h"

#include <string.h>

static const char DIGITS[] = "0123456789abcdef";

// Writes or reads, so that one list of the fields serves for both.
typedef struct {
  Arena *arena;
  Buffer *written; // NULL when reading.
  Text unread;
  bool failed;
} Packer;

static bool take(Packer *packer, char sign) {
  if (packer->unread.length == 0 || packer->unread.bytes[0] != sign)
    return false;
  packer->unread = text_slice(packer->unread, 1, packer->unread.length);
  return true;
}

static uint32_t take_digit(Packer *packer) {
  bool has_byte = packer->unread.length && packer->unread.bytes[0];
  const char *digit = has_byte ? strchr(DIGITS, packer->unread.bytes[0]) : NULL;
  packer->failed = packer->failed || !digit || !take(packer, *digit);
  return digit ? (uint32_t)(digit - DIGITS) : 0;
}

static uint32_t pack_number(Packer *packer, size_t number) {
  if (packer->written) {
    buffer_format(packer->written, "%zx.", number);
    return (uint32_t)number;
  }
  uint32_t read = 0;
  while (!packer->failed && !take(packer, '.'))
    read = (read & 0xfffffff) << 4 | take_digit(packer);
  return read;
}

// Most texts are the same as in the turn after.
static Text pack_text(Packer *packer, Text text, Text usual) {
  if (packer->written) {
    bool is_usual = text.length == usual.length && (!text.length || text_equal(text, usual));
    for (size_t at = 0; !is_usual && at < text.length; at++) {
      buffer_add_byte(packer->written, DIGITS[(unsigned char)text.bytes[at] >> 4]);
      buffer_add_byte(packer->written, DIGITS[(unsigned char)text.bytes[at] & 15]);
    }
    buffer_add_byte(packer->written, is_usual ? '=' : '.');
    return text;
  }
  if (take(packer, '='))
    return usual;
  Buffer read = {.arena = packer->arena};
  while (!packer->failed && !take(packer, '.')) {
    uint32_t high = take_digit(packer);
    buffer_add_byte(&read, (char)(high << 4 | take_digit(packer)));
  }
  return buffer_text(&read);
}

static InterviewState pack_state(Packer *packer, InterviewState state,
                                 const InterviewState *usual) {
  uint32_t stage = pack_number(packer, state.stage);
  packer->failed = packer->failed || stage > INTERVIEW_FINISHED;
  state.stage = packer->failed ? INTERVIEW_ASKING : (InterviewStage)stage;
  state.asked = pack_number(packer, state.asked);
  state.correcting = pack_number(packer, state.correcting);
  state.disputed = pack_number(packer, state.disputed);
  state.note = pack_text(packer, state.note, usual->note);
  state.line_number = pack_number(packer, state.line_number);
  state.statement = pack_text(packer, state.statement, usual->statement);
  state.line_answered = pack_number(packer, state.line_answered);
  state.scenario = pack_text(packer, state.scenario, usual->scenario);
  state.setting.number = pack_number(packer, state.setting.number);
  state.setting.named = pack_number(packer, state.setting.named);
  state.said = pack_text(packer, state.said, usual->said);
  state.rechecking = pack_number(packer, state.rechecking);
  state.suspect = pack_text(packer, state.suspect, usual->suspect);
  state.upheld = pack_text(packer, state.upheld, usual->upheld);
  return state;
}

static Turn pack_turn(Packer *packer, const Turn *turn, const InterviewState *usual) {
  Turn packed = {.before = pack_state(packer, turn->before, usual)};
  packed.is_answer = pack_number(packer, turn->is_answer);
  uint32_t count = pack_number(packer, turn->undoing.count);
  for (uint32_t at = 0; at < count && !packer->failed; at++) {
    Hunk hunk = at < turn->undoing.count ? turn->undoing.items[at] : (Hunk){0};
    hunk.before = pack_text(packer, hunk.before, text_of(""));
    hunk.after = pack_text(packer, hunk.after, text_of(""));
    hunk.offset = pack_number(packer, hunk.offset);
    hunk.remaining = pack_number(packer, hunk.remaining);
    if (!packer->written)
      ARRAY_PUSH(packer->arena, &packed.undoing, hunk);
  }
  return packed;
}

Text interview_pack(Arena *arena, const Interview *interview, size_t most_turns) {
  Packer packer = {.arena = arena, .written = &(Buffer){.arena = arena}};
  pack_state(&packer, interview->now, &(InterviewState){0});
  const InterviewState *usual = &interview->now;
  for (const Turn *turn = interview->latest; turn && most_turns > 0; turn = turn->earlier) {
    pack_turn(&packer, turn, usual);
    usual = &turn->before;
    most_turns--;
  }
  return buffer_text(packer.written);
}

bool interview_unpack(Arena *arena, Text packed, Interview *interview) {
  *interview = (Interview){0};
  if (packed.length == 0)
    return true;
  Packer packer = {.arena = arena, .unread = packed};
  interview->now = pack_state(&packer, interview->now, &(InterviewState){0});
  const InterviewState *usual = &interview->now;
  for (const Turn **link = &interview->latest; packer.unread.length && !packer.failed;) {
    Turn *turn = ARENA_NEW(arena, Turn, 1);
    *turn = pack_turn(&packer, &(Turn){0}, usual);
    usual = &turn->before;
    *link = turn;
    link = &turn->earlier;
  }
  return !packer.failed;
}

Interview interview_keep(Arena *arena, const Interview *interview) {
  Arena scratch = {0};
  Text packed = interview_pack(&scratch, interview, SIZE_MAX);
  arena_release(arena);
  Interview kept;
  interview_unpack(arena, packed, &kept);
  arena_release(&scratch);
  return kept;
}
