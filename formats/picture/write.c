/* The SVG is an outline: one row for each node, indented by depth. Labels then never collide,
 * however wide or deep the tree is. */
#include "formats/picture/picture.h"

#include "core/utf8.h"

#include <string.h>

enum { DEEP = 30, ROW = 20, INDENT = 18, MARGIN = 16, HEADING = 34, GLYPH = 8, LABEL_LIMIT = 48 };

static const char *const fills[] = {"#ffffff", "#f2a65a", "#c62828"};
#define MARKED_LINE "#d9730d"

static void shorten(const char *label, char shown[4 * LABEL_LIMIT + 4]) {
  const size_t length = strlen(label);
  size_t end = 0;
  for (int glyphs = 0; end < length && glyphs < LABEL_LIMIT; glyphs++)
    end += AB_MAX(ab_utf8_width(label + end, length - end), 1);
  ab_format_line(shown, 4 * LABEL_LIMIT + 4, "%.*s%s", (int)end, label, end < length ? "..." : "");
}

/* Characters past the alphabets are mostly drawn twice as wide. */
static int text_width(const char *text) {
  int wide = 0;
  for (const char *at = text; *at; at++)
    wide += (unsigned char)*at >= 0xe3;
  return GLYPH * (ab_utf8_count(text) + wide);
}

/* Returns the right edge of the row. */
static int draw_node(const ab_picture_node *node, int x, int y, ab_text *out) {
  char label[4 * LABEL_LIMIT + 4];
  shorten(node->label, label);
  ab_text_printf(out, "<circle cx=\"%d\" cy=\"%d\" r=\"5\" fill=\"%s\" stroke=\"#455a64\"/>", x, y,
                 fills[node->mark]);
  ab_text_printf(out, "<text x=\"%d\" y=\"%d\"%s>", x + 10, y + 4,
                 node->mark ? " font-weight=\"bold\"" : "");
  ab_text_xml(out, label);
  int width = text_width(label);
  const char *const notes[] = {node->note, node->edge_note,
                               node->mark == AB_MARK_TARGET ? "target" : NULL};
  for (int i = 0; i < AB_COUNT(notes); i++) {
    if (!notes[i])
      continue;
    ab_text_printf(out, "<tspan dx=\"%d\" fill=\"%s\">", GLYPH,
                   i == 2                        ? fills[AB_MARK_TARGET]
                   : i == 1 && node->edge_marked ? MARKED_LINE
                                                 : "#546e7a");
    ab_text_xml(out, notes[i]);
    ab_text_add(out, "</tspan>");
    width += GLYPH + text_width(notes[i]);
  }
  ab_text_add(out, "</text>\n");
  return x + 10 + width;
}

static int row_middle(int row) {
  return MARGIN + HEADING + row * ROW;
}

/* In a deep tree an only child goes straight below its parent, to stay on the page. */
static void place_columns(const ab_tree *shape, int left, int *x) {
  for (int compact = 0, deep = true; compact < 2 && deep; compact++) {
    x[0] = left;
    deep = false;
    for (int v = 1; v < shape->n; v++) {
      const bool only_child = shape->size[shape->parent[v]] == shape->size[v] + 1;
      x[v] = x[shape->parent[v]] + (compact && only_child ? 0 : INDENT);
      deep |= x[v] > left + DEEP * INDENT;
    }
  }
}

/* Returns the right edge of the picture. */
static int draw_picture(const ab_picture *picture, int left, int *x, ab_text *out) {
  const ab_tree *shape = &picture->shape;
  ab_text_printf(out, "<text x=\"%d\" y=\"%d\" font-weight=\"bold\">", left, MARGIN + 10);
  ab_text_xml(out, picture->title);
  ab_text_add(out, "</text>\n");
  place_columns(shape, left + 6, x);
  for (int marked = 0; marked < 2; marked++)
    for (int v = 1; v < shape->n; v++)
      if (picture->nodes[v].edge_marked == marked)
        ab_text_printf(
            out, "<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"%s\" stroke-width=\"%d\"/>\n",
            x[shape->parent[v]], row_middle(shape->parent[v]), row_middle(v), x[v],
            marked ? MARKED_LINE : "#90a4ae", marked ? 3 : 1);
  int right = left + text_width(picture->title);
  for (int v = 0; v < shape->n; v++) {
    const int edge = draw_node(&picture->nodes[v], x[v], row_middle(v), out);
    right = AB_MAX(right, edge);
  }
  return right;
}

ab_status ab_picture_svg(const ab_picture *pictures, int count, ab_text *out) {
  ab_pool scratch = {0};
  ab_text body = {.pool = &scratch};
  int width = 0;
  int rows = 0;
  for (int i = 0; i < count; i++) {
    int *x = AB_NEW(&scratch, int, pictures[i].shape.n);
    if (!x)
      break;
    width = draw_picture(&pictures[i], width + MARGIN, x, &body) + MARGIN;
    rows = AB_MAX(rows, pictures[i].shape.n);
  }
  ab_text_add(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"");
  for (int i = 0; i < count; i++) {
    ab_text_add(out, i ? "; " : "");
    ab_text_xml(out, pictures[i].title ? pictures[i].title : "");
  }
  ab_text_printf(out,
                 "\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
                 "font-family=\"monospace\" font-size=\"13\" fill=\"#102027\">\n"
                 "<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n%s</svg>\n",
                 width, row_middle(rows), width, row_middle(rows), ab_text_string(&body));
  return ab_pool_finish(&scratch, scratch.failed ? AB_NO_MEMORY : ab_text_status(out));
}

/* Graphviz expands backslash escapes and HTML entities even inside quotes. */
static void add_dot_text(ab_text *out, const char *text) {
  char shown[4 * LABEL_LIMIT + 4];
  shorten(text, shown);
  for (const char *at = shown; *at; at++)
    ab_text_printf(out, *at == '&' ? "%camp;" : *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
}

static void add_dot_node(const ab_picture *picture, int index, int v, ab_text *out) {
  const ab_picture_node *node = &picture->nodes[v];
  ab_text_printf(out, "    n%d_%d [label=\"", index, v);
  add_dot_text(out, node->label);
  ab_text_add(out, node->note ? "\\n" : "");
  add_dot_text(out, node->note ? node->note : "");
  ab_text_printf(out, "\", fillcolor=\"%s\"%s];\n", fills[node->mark],
                 node->mark == AB_MARK_TARGET ? ", fontcolor=white" : "");
  if (!v)
    return;
  ab_text_printf(out, "    n%d_%d -> n%d_%d [label=\"", index, picture->shape.parent[v], index, v);
  add_dot_text(out, node->edge_note ? node->edge_note : "");
  ab_text_printf(out, "\"%s];\n",
                 node->edge_marked ? ", color=\"" MARKED_LINE "\", penwidth=3" : "");
}

ab_status ab_picture_dot(const ab_picture *pictures, int count, ab_text *out) {
  ab_text_add(out, "digraph arbisect {\n  rankdir=LR;\n  nodesep=0.1;\n  edge [arrowhead=none];\n"
                   "  node [shape=box, style=\"rounded,filled\"];\n");
  for (int i = 0; i < count; i++) {
    ab_text_printf(out, "  subgraph cluster_%d {\n    label=\"", i);
    add_dot_text(out, pictures[i].title);
    ab_text_add(out, "\";\n");
    for (int v = 0; v < pictures[i].shape.n; v++)
      add_dot_node(&pictures[i], i, v, out);
    ab_text_add(out, "  }\n");
  }
  ab_text_add(out, "}\n");
  return ab_text_status(out);
}
