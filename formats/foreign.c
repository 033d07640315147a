/* Formats that are not read, and the commands that convert them. */
#include "formats/detect.h"

#include "formats/text/encoding.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\n"
#define DOT_TO_TABLE                                                                               \
  "gvpr 'E{printf(\"\\\"%s\\\",\\\"%s\\\",%s\\n\", tail.name, head.name, aget($, \"weight\"))}'"
#define BY_BIOPYTHON(format)                                                                       \
  "python3 -c 'import sys, Bio.Phylo as P; P.convert(sys.argv[1], \"" format                       \
  "\", sys.stdout, \"newick\")' FILE"
#define BY_NETWORKX(format)                                                                        \
  "python3 -c 'import sys, networkx as N; N.write_graphml(N.read_" format                          \
  "(sys.argv[1]), sys.stdout.buffer)' FILE"

static ab_status refuse(const ab_draft *draft, int line, const char *format, const char *command) {
  return AB_REFUSE(draft, line, "%s is not read; convert it with: %s", format, command);
}

ab_status ab_refuse_archive(const ab_draft *draft, const ab_text *bytes) {
  if (bytes->length >= 4 && !memcmp(bytes->bytes, "\x1f\x8b\x08", 3))
    return refuse(draft, 1, "gzip", "zcat FILE");
  if (bytes->length >= 4 && !memcmp(bytes->bytes, "PK\x03\x04", 4))
    return AB_REFUSE(draft, 1, "a workbook or a zip archive; save the sheet as CSV, or unpack it");
  return AB_OK;
}

static bool take(const char **at, const char *word) {
  const size_t length = strlen(word);
  if (strncasecmp(*at, word, length) || !(*at)[length] || !strchr(BLANKS "{[\"", (*at)[length]))
    return false;
  *at += length + strspn(*at + length, BLANKS);
  return true;
}

static const char *next_line(const char *at) {
  at += strcspn(at, "\n");
  return at + strspn(at, BLANKS);
}

static const char *skip_comments(const char *at) {
  for (at += strspn(at, BLANKS); *at == '#' || (*at == '/' && (at[1] == '/' || at[1] == '*'));) {
    const char *close = *at == '/' && at[1] == '*' ? strstr(at, "*/") : NULL;
    if (*at == '/' && at[1] == '*' && !close)
      break;
    at = close ? close + 2 + strspn(close + 2, BLANKS) : next_line(at);
  }
  return at;
}

/* An edge list may begin "graph b {'weight': 1}". */
static bool is_dot(const char *at) {
  take(&at, "strict");
  if (!take(&at, "digraph") && !take(&at, "graph"))
    return false;
  at += *at == '"' ? 1 + strcspn(at + 1, "\"") : strcspn(at, BLANKS "{");
  at += *at == '"';
  at += strspn(at, BLANKS);
  return *at == '{' && at[1] != '\'' && at[1] != '}' && strchr(at, '}');
}

static bool is_gml(const char *at) {
  while (take(&at, "creator") || take(&at, "version"))
    at = next_line(at);
  return take(&at, "graph") && *at == '[' && strstr(at, "node");
}

static bool is_dimacs(const char *at) {
  while (*at == 'c' && strchr(BLANKS, at[1]))
    at = next_line(at);
  if (!take(&at, "p") || *at < 'a' || *at > 'z')
    return false;
  at += strcspn(at, BLANKS);
  for (int number = 0; number < 2; number++) {
    at += strspn(at, " \t");
    if (!strspn(at, "0123456789"))
      return false;
    at += strspn(at, "0123456789");
  }
  return strstr(at, "\ne ") || strstr(at, "\na ");
}

ab_status ab_refuse_foreign_text(const ab_draft *draft, const char *text) {
  const char *start = skip_comments(text);
  const int line = ab_line_of(text, (size_t)(start - text));
  if (is_dot(start))
    return refuse(draft, line, "Graphviz's DOT", DOT_TO_TABLE " FILE");
  if (is_gml(start))
    return refuse(draft, line, "GML", "gml2gv FILE | " DOT_TO_TABLE);
  if (is_dimacs(start))
    return refuse(draft, line, "DIMACS", "awk '/^[ae] /{print $2, $3, $4}' FILE");
  if (!strncasecmp(start, "%%MatrixMarket", 14))
    return refuse(draft, line, "Matrix Market", "grep -v '^%' FILE | tail -n +2");
  if (take(&start, "*vertices") || take(&start, "*network"))
    return refuse(draft, line, "Pajek", BY_NETWORKX("pajek"));
  return AB_OK;
}

ab_status ab_refuse_foreign_xml(const ab_draft *draft, int line, const char *element) {
  if (!strcasecmp(element, "phyloxml"))
    return refuse(draft, line, "phyloXML", BY_BIOPYTHON("phyloxml"));
  if (!strcasecmp(element, "nexml"))
    return refuse(draft, line, "NeXML", BY_BIOPYTHON("nexml"));
  if (!strcasecmp(element, "gexf"))
    return refuse(draft, line, "GEXF", BY_NETWORKX("gexf"));
  return AB_REFUSE(draft, line, "XML, but <%.40s> and not <graphml>", element);
}
