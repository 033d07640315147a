/* The worst trees, and the appendix to which every tree's hash leads. */
#include "db/report/page.h"
#include "db/worst.h"
#include "formats/source.h"

#include <math.h>
#include <string.h>

enum { LISTED = 10, DRAWN = 3, LARGEST_DRAWN = 300, LARGEST_LABELLED = 20, LONGEST_PRINTED = 8000 };
enum { WIDTH = 360, HEIGHT = 200, LEFT = 16, RIGHT = 50, MARGIN = 16 };

typedef struct {
  double x, y;
  int depth;
} spot;

/* Leaves are spread evenly, and a parent sits midway between its outer children. */
static void lay_out(const ab_tree *tree, spot *at) {
  int leaves = 0;
  int deepest = 1;
  for (int v = 0; v < tree->n; v++) {
    at[v].depth = v ? at[tree->parent[v]].depth + 1 : 0;
    at[v].x = leaves;
    deepest = AB_MAX(deepest, at[v].depth);
    leaves += tree->size[v] == 1;
  }
  for (int v = tree->n - 1; v >= 0; v--)
    AB_EACH_CHILD (tree, v, child)
      at[v].x = (at[v + 1].x + at[child].x) / 2;
  for (int v = 0; v < tree->n; v++) {
    const double across = (at[v].x + 0.5) / AB_MAX(leaves, 1);
    const double down = ab_quotient(at[v].depth, deepest);
    const bool sideways = deepest > leaves;
    at[v].x = LEFT + (WIDTH - LEFT - RIGHT) * (sideways ? down : across);
    at[v].y = MARGIN + (HEIGHT - 2 * MARGIN) * (sideways ? across : down);
  }
}

/* A weight is the area of a dot, which in the edge model sits on the edge. */
static ab_status draw_tree(ab_pool *scratch, const ab_instance *instance, ab_text *out) {
  const ab_tree *tree = &instance->user;
  const bool on_edges = instance->model == AB_MODEL_EDGE;
  const double largest = tree->n <= LARGEST_LABELLED ? 8 : tree->n <= 80 ? 5 : 3;
  const ab_cost heaviest = AB_MAX(ab_tree_max_weight(tree), 1);
  spot *at = AB_NEW(scratch, spot, tree->n);
  if (!at)
    return AB_NO_MEMORY;
  lay_out(tree, at);
  ab_text_printf(out,
                 "<svg class=\"tree\" role=\"img\" aria-label=\"A tree of %d vertices\" "
                 "viewBox=\"0 0 %d %d\"><path stroke=\"#90a4ae\" d=\"",
                 tree->n, WIDTH, HEIGHT);
  for (int v = 1; v < tree->n; v++)
    ab_text_printf(out, "M%.0f %.0fL%.0f %.0f", at[v].x, at[v].y, at[tree->parent[v]].x,
                   at[tree->parent[v]].y);
  ab_text_add(out, "\"/><g fill=\"#1565c0\">");
  for (int v = on_edges; v < tree->n; v++) {
    const spot above = at[on_edges ? tree->parent[v] : v];
    const double x = (at[v].x + above.x) / 2;
    const double y = (at[v].y + above.y) / 2;
    const double radius = 1 + largest * sqrt(ab_quotient(tree->weight[v], heaviest));
    ab_text_printf(out, "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%.1f\"/>", x, y, radius);
    if (tree->n <= LARGEST_LABELLED && strlen(ab_instance_cost(instance, heaviest).text) <= 5)
      ab_text_printf(out, "<text x=\"%.0f\" y=\"%.0f\">%s</text>", x + radius, y - 4,
                     ab_instance_cost(instance, tree->weight[v]).text);
  }
  ab_text_add(out, "</g></svg>");
  return AB_OK;
}

static ab_status draw_text(ab_pool *scratch, const ab_page *page, const char *model_name,
                           const char *tree, ab_text *out) {
  ab_model model = AB_MODEL_VERTEX;
  ab_instance instance;
  ab_model_parse(model_name, &model);
  AB_TRY(ab_read_native(scratch, tree, model, &instance, page->db->error));
  return draw_tree(scratch, &instance, out);
}

ab_status ab_page_tree(ab_page *page, const ab_rows *rows, int row, const char *tree,
                       const char *caption) {
  const char *hash = ab_rows_text(rows, row, "tree_hash");
  const char *model = ab_rows_text(rows, row, "model");
  const int64_t n = ab_rows_integer(rows, row, "n");
  ab_text *appendix = &page->appendix;
  ab_text drawing = {.pool = page->pool};
  ab_pool scratch = {0};
  char opening[64];
  if (n <= LARGEST_DRAWN)
    AB_TRY(ab_pool_finish(&scratch, draw_text(&scratch, page, model, tree, &drawing)));
  if (caption && drawing.length) {
    ab_text_printf(page->out, "<figure>%s<figcaption><a href=\"#t%s\">", drawing.bytes, hash);
    ab_page_text(page, "", caption, "</a></figcaption></figure>\n");
  }
  ab_format_line(opening, sizeof opening, "<details id=\"t%s\">", hash);
  if (strstr(ab_text_string(appendix), opening))
    return AB_OK;
  ab_text_printf(appendix, "%s<summary>%s <small>n = %lld, ", opening, hash, (long long)n);
  ab_text_xml(appendix, model);
  ab_text_printf(appendix, " model</small></summary><div class=\"row\">%s",
                 ab_text_string(&drawing));
  AB_TRY(ab_rows_has(rows, "subject") ? ab_page_loss(page, rows, row, appendix) : AB_OK);
  ab_text_add(appendix, "<pre>");
  if (strlen(tree) <= LONGEST_PRINTED)
    ab_text_xml(appendix, tree);
  else
    ab_text_printf(appendix, "sqlite3 arbisect.db \"SELECT tree FROM trees WHERE hash = '%s'\"",
                   hash);
  ab_text_add(appendix, "</pre></div></details>\n");
  return AB_OK;
}

static ab_status add_subject(ab_page *page, const ab_rows *worst, int first, int end) {
  char words[80];
  ab_format_line(words, sizeof words, "up to %.4g times the optimum",
                 ab_rows_real(worst, first, "ratio"));
  ab_page_fold(page, worst, first, words);
  ab_text_add(page->out, "<div class=\"row\">");
  for (int row = first, drawn = 0; row < end; row++) {
    const char *tree = NULL;
    AB_TRY(ab_worst_tree(page->pool, page->db, worst, row, &tree));
    ab_format_line(words, sizeof words, "%.4g on %s vertices", ab_rows_real(worst, row, "ratio"),
                   ab_rows_text(worst, row, "n"));
    drawn += ab_rows_integer(worst, row, "n") <= LARGEST_DRAWN;
    AB_TRY(ab_page_tree(page, worst, row, tree, drawn <= DRAWN ? words : NULL));
  }
  ab_text_add(page->out, "</div>");
  ab_page_table(page, worst, first, end, 1);
  ab_text_add(page->out, "</details>\n");
  return AB_OK;
}

ab_status ab_section_worst(ab_page *page) {
  ab_worst_filter filter = {.measure = ab_measure_find("ratio"),
                            .subject = NULL,
                            .runs = page->report->verdict.runs,
                            .limit = LISTED,
                            .for_each_subject = true};
  ab_rows pruned;
  ab_rows worst;
  AB_TRY(ab_page_query(
      page, "SELECT 1 FROM stored_family WHERE pruned = 1 AND " AB_CHOSEN " LIMIT 1", &pruned));
  filter.runs = pruned.count ? NULL : filter.runs;
  AB_TRY(ab_query_worst(page->pool, page->db, &filter, &worst));
  for (int first = 0, end = 0, shown = 0; first < worst.count; first = end) {
    int above = first;
    end = ab_rows_group_end(&worst, first, "subject");
    while (above < end && ab_rows_real(&worst, above, "ratio") > 1)
      above++;
    if (above > first && !shown++)
      ab_page_heading(page, "worst",
                      filter.runs ? "The worst trees of this run"
                                  : "The worst trees in the history");
    AB_TRY(above > first ? add_subject(page, &worst, first, above) : AB_OK);
  }
  return AB_OK;
}
