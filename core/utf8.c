#include "core/utf8.h"

size_t ab_utf8_width(const char *text, size_t length) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char lead = (unsigned char)text[0];
  if (lead < 0x80)
    return 1;
  const size_t width = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || width > length)
    return 0;
  uint32_t code = lead & (0x7fU >> width);
  for (size_t i = 1; i < width; i++) {
    const unsigned char next = (unsigned char)text[i];
    if ((next & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (next & 0x3fU);
  }
  return code < least[width] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : width;
}

int ab_utf8_count(const char *text) {
  int count = 0;
  for (; *text; text++)
    count += ((unsigned char)*text & 0xc0) != 0x80;
  return count;
}
