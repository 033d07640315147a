/* The one place where bytes become text. */
#ifndef AB_FORMATS_TEXT_ENCODING_H
#define AB_FORMATS_TEXT_ENCODING_H

#include "formats/draft.h"

/* Rewrites `text` as UTF-8 with plain line feeds and no byte-order mark. The draft supplies the
 * options and takes the messages. */
ab_status ab_decode_text(const ab_draft *draft, ab_text *text);

/* The line that holds byte `offset`, counting from 1. */
int ab_line_of(const char *text, size_t offset);

#endif
