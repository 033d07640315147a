#include "formats/detect.h"

#include "formats/readers.h"

#include <string.h>
#include <strings.h>

/* The first name of each format is in the place of its number. */
static const struct {
  const char *name;
  ab_format format;
} names[] = {
    {"table", AB_FORMAT_TABLE}, {"newick", AB_FORMAT_NEWICK}, {"nexus", AB_FORMAT_NEXUS},
    {"swc", AB_FORMAT_SWC},     {"pace", AB_FORMAT_PACE},     {"graphml", AB_FORMAT_GRAPHML},
    {"json", AB_FORMAT_JSON},   {"native", AB_FORMAT_TABLE},  {"csv", AB_FORMAT_TABLE},
    {"edges", AB_FORMAT_TABLE}, {"nhx", AB_FORMAT_NEWICK}};

const char *ab_format_name(ab_format format) {
  return format == AB_FORMAT_LAYOUT ? "layout" : names[format].name;
}

/* A table may begin with a name such as <root> or {1234-ABCD}. */
static bool looks_like_xml(const char *start) {
  return *start == '<' && (start[1] == '?' || start[1] == '!' || strstr(start, "graphml") ||
                           start[ab_trimmed_length(start, strlen(start)) - 1] == '>');
}

static bool looks_like_json(const char *start) {
  const char next = start[1 + strspn(start + 1, " \t\n")];
  return *start == '{' ? next == '"' || next == '}' || start[strcspn(start, ":}")] != '}'
                       : *start == '[' && strchr("{[]", next);
}

/* Flags that name columns say that seven columns of numbers are a plain table. */
static bool is_swc(const ab_read_options *options, const char *text) {
  return !options->node && !options->parent && !options->header &&
         ab_looks_like_swc(text, ab_names_weights(options) && strcmp(options->weight, "length") &&
                                     strcmp(options->weight, "radius"));
}

static ab_format by_contents(const ab_read_options *options, const char *text) {
  const char *start = text + strspn(text, " \t\n");
  if (looks_like_xml(start))
    return AB_FORMAT_GRAPHML;
  if (ab_looks_like_nexus(start))
    return AB_FORMAT_NEXUS;
  if (ab_looks_like_newick(start))
    return AB_FORMAT_NEWICK;
  if (looks_like_json(start))
    return AB_FORMAT_JSON;
  if (ab_looks_like_pace(start))
    return AB_FORMAT_PACE;
  return is_swc(options, start) ? AB_FORMAT_SWC : AB_FORMAT_TABLE;
}

static void blank(char *from, const char *to) {
  for (; from < to; from++)
    *from = *from == '\n' ? '\n' : ' ';
}

/* Text that was copied from a web page or a chat may still be in its Markdown fence. */
static void blank_fence(char *text) {
  char *open = text + strspn(text, " \t\n");
  if (strncmp(open, "```", 3))
    return;
  char *inside = open + strcspn(open, "\n");
  char *close = open + ab_trimmed_length(open, strlen(open)) - 3;
  if (close > inside && !strncmp(close - 1, "\n```", 4)) {
    blank(open, inside);
    blank(close, close + 3);
  }
}

/* A Markdown table has bars at the start of its lines, and a rule below its header. */
static void blank_markdown(char *text) {
  enum { LAST_RULE = 12 };
  char *rule = text;
  size_t length = 0;
  for (int line = 2;
       rule[length] != '\n' || !memchr(rule, '|', length) || !memmem(rule, length, "--", 2);
       line++) {
    if (!(rule = strchr(rule, '\n')) || line > LAST_RULE)
      return;
    length = strspn(++rule, "|:- \t");
  }
  blank(rule, rule + length);
  for (char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n')
    blank(line, line + (*line == '|'));
}

static char *after_comments(char *text) {
  char *start = text + strspn(text, " \t\n");
  while ((*start == '#' && strncasecmp(start, "#NEXUS", 6)) || !strncmp(start, "//", 2)) {
    start += strcspn(start, "\n");
    start += strspn(start, " \t\n");
  }
  return start;
}

ab_status ab_detect_format(const ab_draft *draft, char *text, ab_format *format) {
  const ab_read_options *options = draft->options;
  char *start = text;
  for (int64_t line = 0; line < options->skip && *start; start++)
    line += *start == '\n';
  blank(text, start);
  blank_fence(start);
  if (!start[strspn(start, " \t\n")])
    return AB_REFUSE(draft, 1,
                     options->skip ? "nothing is left after --skip" : "the file is empty");
  if (options->layout) {
    *format = AB_FORMAT_LAYOUT;
    return options->format ? AB_REFUSE(draft, 0, "give only one of --format and --layout") : AB_OK;
  }
  /* Tables and SWC have comments of their own, and the others are allowed them at the top. */
  start = after_comments(start);
  int asked = 0;
  while (options->format && asked < AB_COUNT(names) && strcmp(options->format, names[asked].name))
    asked++;
  if (asked == AB_COUNT(names))
    return AB_REFUSE(draft, 0,
                     "--format must be table, edges, newick, nexus, swc, pace, graphml or json");
  *format = options->format ? names[asked].format
            : *start        ? by_contents(options, start)
                            : AB_FORMAT_TABLE;
  if (*format == AB_FORMAT_NEWICK && ab_looks_like_nexus(start))
    *format = AB_FORMAT_NEXUS;
  if (*format != AB_FORMAT_TABLE)
    blank(text, start);
  else if (!options->verbatim)
    blank_markdown(start);
  return *format == AB_FORMAT_TABLE && !options->format ? ab_refuse_foreign_text(draft, text)
                                                        : AB_OK;
}
