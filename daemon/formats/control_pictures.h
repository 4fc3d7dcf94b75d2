// An ASCII control character would break an SVG file, so drawings name its picture, such as ␊,
// instead. That can be undone, since a picture itself is never escaped.
#pragma once

#include <stdint.h>

enum { ASCII_DELETE = 0x7f, PICTURE_OF_NUL = 0x2400, PICTURE_OF_DELETE = 0x2421 };

// Any other character stands for itself.
static inline uint32_t character_picture(uint32_t character) {
  if (character == ASCII_DELETE)
    return PICTURE_OF_DELETE;
  return character < ' ' ? PICTURE_OF_NUL + character : character;
}

static inline uint32_t character_of_picture(uint32_t character) {
  if (character == PICTURE_OF_DELETE)
    return ASCII_DELETE;
  return character > PICTURE_OF_NUL && character < PICTURE_OF_NUL + ' ' ? character - PICTURE_OF_NUL
                                                                        : character;
}
