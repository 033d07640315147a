/* Which format a text is in. */
#ifndef AB_CORE_FORMATS_DETECT_H
#define AB_CORE_FORMATS_DETECT_H

#include "formats/draft.h"

typedef enum {
  AB_FORMAT_TABLE,
  AB_FORMAT_NEWICK,
  AB_FORMAT_NEXUS,
  AB_FORMAT_SWC,
  AB_FORMAT_PACE,
  AB_FORMAT_GRAPHML,
  AB_FORMAT_JSON
} ab_format;

/* By --format, else by its contents. Lines to be skipped are first made blank. */
ab_status ab_detect_format(const ab_draft *draft, char *text, ab_format *format);

/* As --format spells it. */
const char *ab_format_name(ab_format format);

#endif
