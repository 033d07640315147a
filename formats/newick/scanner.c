#include "formats/newick/scanner.h"

#include <string.h>

static void skip_comment(ab_scanner *in) {
  const int line = in->line;
  for (int64_t depth = 0; *in->at;) {
    depth += (*in->at == '[') - (*in->at == ']');
    ab_scan_advance(in);
    if (!depth)
      return;
  }
  in->unclosed_line = line;
}

void ab_scan_gaps(ab_scanner *in) {
  while (*in->at && strchr(" \t\n[", *in->at))
    if (*in->at == '[')
      skip_comment(in);
    else
      ab_scan_advance(in);
}

static bool could_follow_label(const char *at) {
  at += strspn(at, " \t\n");
  const char *after = at + strcspn(at, "]'\"\n");
  return *at == '[' ? *after != ']' || (after[1] != '\'' && after[1] != '"')
                    : strchr("),:;", *at) != NULL;
}

/* The standard doubles a quote, and some programs write \' instead. A backslash may also end a
 * label, so it escapes only where the label plainly goes on. */
static bool is_escape(const char *at, char quote) {
  if (at[0] != '\\' || at[1] != quote)
    return false;
  return at[2] == quote ? could_follow_label(at + 3) : !could_follow_label(at + 2);
}

static bool read_quoted(ab_scanner *in, ab_text *token) {
  ab_text_clear(token);
  ab_scan_gaps(in);
  in->quoted = *in->at == '\'' || *in->at == '"';
  if (!in->quoted)
    return false;
  const char quote = *in->at++;
  const int line = in->line;
  for (; *in->at; ab_scan_advance(in)) {
    if (is_escape(in->at, quote))
      in->at++;
    else if (*in->at == quote && *++in->at != quote) {
      ab_scan_gaps(in);
      return true;
    }
    ab_text_char(token, *in->at);
  }
  in->unclosed_line = line;
  return true;
}

/* Programs that wrap long lines break them anywhere, so a line break inside a label vanishes. */
void ab_scan_label(ab_scanner *in, ab_text *token) {
  if (read_quoted(in, token))
    return;
  while (*in->at && !strchr("(),:;", *in->at)) {
    if (*in->at == '[') {
      skip_comment(in);
      continue;
    }
    if (*in->at != '\n')
      ab_text_char(token, *in->at);
    ab_scan_advance(in);
  }
  ab_text_trim(token);
}

static bool at_no_break_space(const ab_scanner *in) {
  return !strncmp(in->at, "\xc2\xa0", 2);
}

static void skip_word_gaps(ab_scanner *in) {
  for (ab_scan_gaps(in); at_no_break_space(in); ab_scan_gaps(in))
    in->at += 2;
}

void ab_scan_word(ab_scanner *in, ab_text *token) {
  skip_word_gaps(in);
  if (!read_quoted(in, token))
    while (!strchr(" \t\n[,=;", *in->at) && !at_no_break_space(in) &&
           (*in->at != '\'' || !strchr("/(){}", in->at[-1])))
      ab_text_char(token, *in->at++);
  skip_word_gaps(in);
}

bool ab_scan_tree(ab_scanner *in, ab_text *token) {
  bool structured = false;
  for (ab_scan_label(in, token); *in->at && *in->at != ';'; ab_scan_label(in, token)) {
    structured = true;
    ab_scan_advance(in);
  }
  in->at += *in->at == ';';
  return structured;
}

ab_status ab_scan_require_closed(const ab_draft *draft, const ab_scanner *in) {
  return in->unclosed_line
             ? AB_REFUSE(draft, in->unclosed_line, "a quote or a [comment] is never closed")
             : AB_OK;
}
