#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/utf8.h"

// UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
static const struct {
  const char *name;
  Text mark;
} charsets[] = {
    [CHARSET_UTF8] = {"UTF-8", {"\xef\xbb\xbf", 3}},
    [CHARSET_UTF32_LITTLE] = {"UTF-32LE", {"\xff\xfe\0\0", 4}},
    [CHARSET_UTF32_BIG] = {"UTF-32BE", {"\0\0\xfe\xff", 4}},
    [CHARSET_UTF16_LITTLE] = {"UTF-16LE", {"\xff\xfe", 2}},
    [CHARSET_UTF16_BIG] = {"UTF-16BE", {"\xfe\xff", 2}},
    [CHARSET_WINDOWS_1252] = {"Windows-1252", {"", 0}},
};

const char *charset_name(Charset charset) {
  return charsets[charset].name;
}

// Adds as much as converts, and returns whether that was all.
static bool convert(Buffer *result, Text text, Charset from, Charset to) {
  iconv_t converter = iconv_open(charsets[to].name, charsets[from].name);
  if ((intptr_t)converter == -1)
    return false;
  char *next = (char *)text.bytes; // iconv only reads it.
  size_t left = text.length;
  for (bool more = true; more && left > 0;) {
    char chunk[4096];
    char *end = chunk;
    size_t room = sizeof chunk;
    more = iconv(converter, &next, &left, &end, &room) == (size_t)-1 && errno == E2BIG;
    buffer_add(result, (Text){chunk, sizeof chunk - room});
  }
  iconv_close(converter);
  return left == 0;
}

typedef struct {
  size_t valid_length; // Of the longest start that is valid UTF-8.
  bool has_sequence;   // Some valid character takes several bytes.
} Utf8Survey;

static Utf8Survey survey_utf8(Text bytes) {
  Utf8Survey survey = {.valid_length = bytes.length};
  for (size_t offset = 0; offset < bytes.length;) {
    size_t start = offset;
    if (utf8_next(bytes, &offset) == UTF8_INVALID && start < survey.valid_length)
      survey.valid_length = start;
    survey.has_sequence |= offset - start > 1;
  }
  return survey;
}

// Mostly ASCII text in UTF-16 has a zero in most of its high bytes, and in few of the low ones.
static Charset charset_by_zeros(Text bytes) {
  size_t zeros[2] = {0};
  size_t sample = bytes.length < 4096 ? bytes.length : 4096;
  for (size_t at = 0; at < sample; at++)
    zeros[at % 2] += bytes.bytes[at] == '\0';
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 16)
    return CHARSET_UTF16_LITTLE;
  if (zeros[0] > sample / 4 && zeros[1] <= sample / 16)
    return CHARSET_UTF16_BIG;
  return CHARSET_UTF8;
}

static Encoding detect(Text bytes) {
  for (Charset charset = CHARSET_UTF8; charset < CHARSET_WINDOWS_1252; charset++) {
    Text mark = charsets[charset].mark;
    if (bytes.length >= mark.length && text_equal(text_slice(bytes, 0, mark.length), mark))
      return (Encoding){charset, true};
  }
  return (Encoding){charset_by_zeros(bytes), false};
}

static Decoded decode_as(Arena *arena, Encoding encoding, Text bytes) {
  Buffer text = {.arena = arena};
  Decoded decoded = {.encoding = encoding};
  if (!convert(&text, bytes, encoding.charset, CHARSET_UTF8))
    decoded.problem = arena_format(arena, "the text is not valid %s%s here; save the file as UTF-8",
                                   encoding.charset == CHARSET_WINDOWS_1252 ? "UTF-8 or " : "",
                                   charset_name(encoding.charset));
  decoded.text = buffer_text(&text);
  return decoded;
}

// How many of the bytes come before a character that may be cut short.
static size_t whole_length(Charset charset, Text bytes) {
  const unsigned char *units = (const unsigned char *)bytes.bytes;
  size_t length = bytes.length;
  if (charset == CHARSET_UTF32_LITTLE || charset == CHARSET_UTF32_BIG)
    return length - length % 4;
  if (charset == CHARSET_UTF16_LITTLE || charset == CHARSET_UTF16_BIG) {
    length -= length % 2;
    size_t high_byte = length - (charset == CHARSET_UTF16_BIG ? 2 : 1);
    return length > 0 && (units[high_byte] & 0xfc) == 0xd8 ? length - 2 : length;
  }
  for (size_t back = 1; back <= 3 && back <= length && units[length - back] >= 0x80; back++)
    if (units[length - back] >= 0xc0)
      return length - back;
  return length;
}

static Decoded decode_as_utf8(Arena *arena, Decoder *decoder, Text bytes) {
  Utf8Survey survey = survey_utf8(bytes);
  decoder->has_sequence |= survey.has_sequence;
  Decoded decoded = {decoder->encoding, text_slice(bytes, 0, survey.valid_length), NULL};
  if (survey.valid_length == bytes.length)
    return decoded;
  if (memchr(bytes.bytes, '\0', bytes.length)) {
    decoded.problem = "this is not a text file; save it as UTF-8 text, or a spreadsheet as CSV";
  } else if (decoder->encoding.marked || decoder->has_sequence) {
    // Windows-1252 would garble the valid part.
    decoded.problem = "this byte is not UTF-8, though other parts of the file look so; "
                      "retype it, or save the file as UTF-8";
  } else {
    decoder->encoding.charset = CHARSET_WINDOWS_1252;
    return decode_as(arena, decoder->encoding, bytes);
  }
  return decoded;
}

Decoded decoder_take(Arena *arena, Decoder *decoder, Text *rest, bool last) {
  if (!decoder->started) {
    if (!last && rest->length < charsets[CHARSET_UTF32_LITTLE].mark.length)
      return (Decoded){.text = text_of("")};
    decoder->started = true;
    decoder->encoding = detect(*rest);
    if (decoder->encoding.marked)
      *rest = text_slice(*rest, charsets[decoder->encoding.charset].mark.length, rest->length);
  }
  Charset charset = decoder->encoding.charset;
  Text bytes = text_slice(*rest, 0, last ? rest->length : whole_length(charset, *rest));
  *rest = text_slice(*rest, bytes.length, rest->length);
  return charset == CHARSET_UTF8 ? decode_as_utf8(arena, decoder, bytes)
                                 : decode_as(arena, decoder->encoding, bytes);
}

Decoded encoding_decode(Arena *arena, Text bytes) {
  return decoder_take(arena, &(Decoder){0}, &bytes, true);
}

bool encoding_encode(Arena *arena, Encoding encoding, Text text, Text *bytes) {
  Buffer result = {.arena = arena};
  if (encoding.marked)
    buffer_add(&result, charsets[encoding.charset].mark);
  if (encoding.charset == CHARSET_UTF8)
    buffer_add(&result, text);
  else if (!convert(&result, text, CHARSET_UTF8, encoding.charset))
    return false;
  *bytes = buffer_text(&result);
  return true;
}
