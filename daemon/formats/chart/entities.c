#include "formats/chart/entities.h"

#include <string.h>

#include "formats/chart/scan.h"

// Each run names characters that follow one another. `-` passes one over.
static const struct {
  uint32_t first;
  const char *names;
} RUNS[] = {
    {' ', "nbsp "},
    {0x21, "excl quot num dollar percnt amp apos lpar rpar ast plus comma - period sol "},
    {0x3a, "colon semi lt equals gt quest commat "},
    {0x5b, "lsqb bsol rsqb Hat lowbar grave "},
    {0x5b, "lbrack - rbrack "},
    {0x7b, "lcub vert rcub "},
    {0x7b, "lbrace verbar rbrace "},
    {0xa1, "iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
           "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 "
           "frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute "
           "Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml "
           "times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc "
           "atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml "
           "eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc "
           "uuml yacute thorn yuml "},
    {0x2013, "ndash mdash - - - lsquo rsquo - - ldquo rdquo - - - - bull - - - hellip "},
    {0x20ac, "euro "},
    {0x2190, "larr uarr rarr darr harr "},
    {0x221e, "infin "},
    {0x2260, "ne equiv - - le ge "},
    {0x2665, "hearts "},
    {0x2713, "check "},
};

size_t entity_read(Text text, uint32_t *character) {
  size_t length = 0;
  while (length < text.length && is_letter_or_digit(text.bytes[length]))
    length++;
  if (length == 0 || length == text.length || text.bytes[length] != ';' || text.bytes[0] <= '9')
    return 0;
  for (size_t run = 0; run < LENGTH_OF(RUNS); run++) {
    *character = RUNS[run].first;
    for (const char *name = RUNS[run].names; *name; name += strcspn(name, " ") + 1, ++*character)
      if (strncmp(name, text.bytes, length) == 0 && name[length] == ' ')
        return length + 1;
  }
  return 0;
}
