/* Formats that are not read. Each is refused by its name, with a way to convert it. */
#ifndef AB_CORE_FORMATS_FOREIGN_H
#define AB_CORE_FORMATS_FOREIGN_H

#include "formats/draft.h"

/* Looks at the bytes before they are decoded. AB_OK if they are no archive. */
ab_status ab_refuse_archive(const ab_draft *draft, const ab_text *bytes);

/* AB_OK if the text is in none of those formats. */
ab_status ab_refuse_foreign_text(const ab_draft *draft, const char *text);

/* For XML whose outer element is not graphml. */
ab_status ab_refuse_foreign_xml(const ab_draft *draft, int line, const char *element);

#endif
