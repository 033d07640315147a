/* Which format a text is in, and the refusal of those that are not read. */
#ifndef AB_FORMATS_DETECT_H
#define AB_FORMATS_DETECT_H

#include "formats/draft.h"

typedef enum {
  AB_FORMAT_TABLE,
  AB_FORMAT_NEWICK,
  AB_FORMAT_NEXUS,
  AB_FORMAT_SWC,
  AB_FORMAT_PACE,
  AB_FORMAT_GRAPHML,
  AB_FORMAT_JSON,
  AB_FORMAT_LAYOUT
} ab_format;

/* By --format, else by its contents. Lines to be skipped are first made blank. */
ab_status ab_detect_format(const ab_draft *draft, char *text, ab_format *format);

/* As --format spells it. */
const char *ab_format_name(ab_format format);

/* Looks at the bytes before they are decoded. AB_OK if they are no archive. */
ab_status ab_refuse_archive(const ab_draft *draft, const ab_text *bytes);

/* AB_OK if the text is in none of those formats. */
ab_status ab_refuse_foreign_text(const ab_draft *draft, const char *text);

/* For XML whose outer element is not graphml. */
ab_status ab_refuse_foreign_xml(const ab_draft *draft, int line, const char *element);

#endif
