/* Options that were given, and that the file had no use for. */
#ifndef AB_CORE_FORMATS_UNUSED_H
#define AB_CORE_FORMATS_UNUSED_H

#include "formats/draft.h"

/* These get a note and no refusal, since one command may read files of several formats. */
void ab_note_unused_options(const ab_draft *draft);

#endif
