/* The table of failures, each with a strip of its nights and its details folded. */
#include "db/conditions.h"
#include "db/report/page.h"
#include "db/report/witness.h"

#include <string.h>

enum { WITNESS_NODES = 40, LONGEST_FIELD = 20000 };

/* Past these, a failure is left to `arbisect show`, so that the page stays quick and small. */
enum { MOST_EXPLAINED = 40, BYTES_OF_DETAIL = 2500000 };

#define STRIP                                                                                      \
  AB_SERIES ", strip AS MATERIALIZED (SELECT night, started, label, row_number() OVER (ORDER BY "  \
            "started) - 1 AS place"                                                                \
            " FROM (SELECT night, started, label FROM series GROUP BY night ORDER BY started "     \
            "DESC LIMIT 31))"

static const char strip_sql[] = STRIP " SELECT substr(started, 1, 10) || coalesce(' ' || label, "
                                      "'') AS title FROM strip ORDER BY place";

/* 'f' for failed comes before 'm' for masked. */
static const char marks_sql[] =
    STRIP " SELECT failure AS id, place, min(iif(result = 'masked', 'm', 'f')) AS mark"
          " FROM strip JOIN series USING (night) JOIN stored_event USING (run)"
          " WHERE result NOT IN ('fixed', 'withdrawn') GROUP BY 1, 2";

static const char ran_sql[] =
    STRIP " SELECT DISTINCT subject, place FROM strip JOIN series USING (night)"
          " JOIN stored_family USING (run) WHERE pruned = 0";

typedef struct {
  ab_page *page;
  const ab_rows *failures;
  ab_rows nights, marks, ran;
  int explained;
  bool is_reduced; /* this failure's conditions are of reduced trees, so its witness is too */
} table;

static void add_strip(const table *t, int row) {
  static const char *const meanings[] = {"ffailed", "mmasked", "pnot met", "unot run"};
  const char *id = ab_rows_text(t->failures, row, "id");
  const char *subject = ab_rows_text(t->failures, row, "subject");
  char marks[32];
  int failed = 0;
  memset(marks, 'u', sizeof marks);
  for (int i = 0; i < t->ran.count; i++)
    if (!strcmp(ab_rows_text(&t->ran, i, "subject"), subject) || !strcmp(subject, "harness"))
      marks[ab_rows_integer(&t->ran, i, "place")] = 'p';
  for (int i = 0; i < t->marks.count; i++)
    if (!strcmp(ab_rows_text(&t->marks, i, "id"), id))
      marks[ab_rows_integer(&t->marks, i, "place")] = ab_rows_text(&t->marks, i, "mark")[0];
  for (int night = 0; night < t->nights.count; night++)
    failed += marks[night] == 'f';
  ab_text_printf(
      t->page->out,
      "<td data-key=\"%d\"><span class=\"strip\" role=\"img\" aria-label=\"failed in %d of %d\">",
      failed, failed, t->nights.count);
  for (int night = 0; night < t->nights.count; night++) {
    int meaning = 0;
    while (meanings[meaning][0] != marks[night])
      meaning++;
    ab_text_printf(t->page->out, "<i class=\"%c\" title=\"%s, ", marks[night],
                   meanings[meaning] + 1);
    ab_page_text(t->page, "", ab_rows_text(&t->nights, night, "title"), "\"></i>");
  }
  ab_text_add(t->page->out, "</span></td>");
}

static void add_tag(const table *t, const char *tag) {
  ab_page_text(t->page, "<span class=\"tag ", tag, "\">");
  ab_page_text(t->page, "", tag, "</span> ");
}

static void add_tags(const table *t, int row) {
  const ab_rows *changes = &t->page->changes;
  add_tag(t, ab_rows_text(t->failures, row, "status"));
  for (int i = 0; i < changes->count; i++) {
    const char *change = ab_rows_text(changes, i, "tonight");
    if (!strcmp(ab_rows_text(changes, i, "id"), ab_rows_text(t->failures, row, "id")) &&
        (!strcmp(change, "new") || !strcmp(change, "back again")))
      add_tag(t, change);
  }
  if (ab_rows_text(t->failures, row, "masked_by")[0])
    add_tag(t, "masked");
  if (ab_rows_integer(t->failures, row, "ignored"))
    add_tag(t, "ignored");
}

static void add_overview(const table *t, int row) {
  const ab_page *page = t->page;
  const ab_rows *failures = t->failures;
  ab_page_text(page, "<tbody class=\"failure\" id=\"", ab_rows_text(failures, row, "id"),
               "\"><tr>");
  ab_page_text(page, "<td><a href=\"#", ab_rows_text(failures, row, "id"), "\">");
  ab_page_text(page, "", ab_rows_text(failures, row, "id"), "</a></td><td>");
  add_tags(t, row);
  ab_page_text(page, "</td><td class=\"long name\"><h3>", ab_rows_text(failures, row, "subject"),
               ": ");
  ab_page_text(page, "", ab_rows_text(failures, row, "check"), "</h3> ");
  ab_page_text(page, "<small>", ab_rows_text(failures, row, "signature"), "</small></td>");
  add_strip(t, row);
  ab_page_text(page, "<td class=\"long\" data-label=\"broken in\">",
               ab_rows_text(failures, row, "broken_in"), "</td>");
  ab_page_text(page, "<td class=\"number\" data-label=\"cases, all nights\">",
               ab_rows_text(failures, row, "count"), "</td>");
  ab_model reduced_from = AB_MODEL_VERTEX;
  if (t->is_reduced)
    ab_model_parse(ab_rows_text(failures, row, "model"), &reduced_from);
  ab_text_printf(page->out, "<td class=\"number\" data-label=\"n\">%d</td>",
                 ab_model_reduced_size(reduced_from, (int)ab_rows_integer(failures, row, "n")));
  ab_page_text(page, "<td data-label=\"last\" data-key=\"",
               ab_rows_text(failures, row, "last_seen"), "\">");
  ab_text_printf(page->out, "%.10s</td></tr>\n", ab_rows_text(failures, row, "last_seen"));
}

static ab_status draw_witness(ab_pool *scratch, const table *t, int row) {
  ab_text *out = t->page->out;
  ab_witness_pictures pictures;
  AB_TRY(ab_picture_witness(scratch, t->failures, row, WITNESS_NODES, t->is_reduced, &pictures,
                            t->page->db->error));
  AB_TRY(ab_picture_svg(&pictures.tree, 1, out));
  ab_text_add(out, "<br>");
  return pictures.strategy_count ? ab_picture_svg(pictures.strategies, pictures.strategy_count, out)
                                 : AB_OK;
}

static void add_field(const ab_page *page, const char *title, const char *text, bool verbatim) {
  if (!text[0])
    return;
  ab_text_printf(page->out, "<dt>%s</dt><dd>", title);
  const char *shown = ab_pool_string(page->pool, text, strnlen(text, LONGEST_FIELD));
  const char *opening = strcmp(title, "reproduce") ? "<pre>" : "<pre class=\"command\">";
  ab_page_text(page, verbatim ? opening : "", shown ? shown : "",
               strlen(text) > LONGEST_FIELD ? " ..." : "");
  ab_text_add(page->out, verbatim ? "</pre></dd>" : "</dd>");
}

static ab_status add_details(const table *t, int row) {
  static const char *const fields[][2] = {{"expected", "expected"},     {"observed", "observed"},
                                          {"remark", "remark"},         {"failed tries", "rate"},
                                          {"masked by", "masked_by"},   {"ignored because", "why"},
                                          {"first seen", "first_seen"}, {"fixed in", "fixed_in"},
                                          {"version", "version"},       {"model", "model"}};
  const ab_page *page = t->page;
  ab_pool scratch = {0};
  ab_text_add(page->out, "<div class=\"row\"><dl>");
  for (int i = 0; i < AB_COUNT(fields); i++)
    add_field(page, fields[i][0], ab_rows_text(t->failures, row, fields[i][1]), false);
  add_field(page, "reproduce", page->report->commands[row], true);
  add_field(page, "input", page->report->inputs[row], true);
  add_field(page, "output", ab_rows_text(t->failures, row, "output"), true);
  add_field(page, "standard error", ab_rows_text(t->failures, row, "stderr"), true);
  ab_text_add(page->out, "</dl><div class=\"scroll\">");
  if (ab_rows_integer(t->failures, row, "n"))
    AB_TRY(ab_pool_finish(&scratch, draw_witness(&scratch, t, row)));
  ab_text_add(page->out, "</div></div>");
  return AB_OK;
}

/* Only of one that has come back; for the others the table says it all. */
static void add_story(const table *t, int row) {
  const ab_rows *changes = &t->page->changes;
  ab_text story = {.pool = t->page->pool};
  bool came_back = false;
  for (int i = 0; i < changes->count; i++)
    if (!strcmp(ab_rows_text(changes, i, "id"), ab_rows_text(t->failures, row, "id"))) {
      came_back |= !strcmp(ab_rows_text(changes, i, "change"), "back again");
      ab_text_printf(&story, "%s%s", story.length ? "; " : "It was ",
                     ab_rows_text(changes, i, "story"));
    }
  if (came_back)
    ab_page_text(t->page, "<p class=\"note story\">", ab_text_string(&story), ".</p>");
}

static ab_status add_failure(table *t, int row) {
  ab_text *out = t->page->out;
  ab_conditions conditions = {0};
  if (t->explained++ < MOST_EXPLAINED)
    AB_TRY(ab_failure_conditions(t->page->db, t->failures, row, &conditions));
  t->is_reduced = conditions.count && !conditions.own_terms &&
                  strcmp(ab_rows_text(t->failures, row, "model"), "vertex");
  add_overview(t, row);
  ab_text_add(out, "<tr><td colspan=\"8\">");
  add_story(t, row);
  ab_text_add(out, "<details><summary>");
  for (int i = 0; i < conditions.count; i++) {
    ab_condition_describe(&conditions, i, out);
    ab_text_char(out, ' ');
  }
  ab_text_add(out, conditions.count ? "</summary>" : "Details</summary>");
  if (out->length < BYTES_OF_DETAIL)
    AB_TRY(add_details(t, row));
  else
    ab_page_text(t->page, "See <code>arbisect show ", ab_rows_text(t->failures, row, "id"),
                 "</code>.");
  ab_text_add(out, "</details></td></tr></tbody>\n");
  return AB_OK;
}

ab_status ab_section_failures(ab_page *page) {
  table t = {page, &page->report->verdict.failures, .explained = 0};
  if (!t.failures->count)
    return AB_OK;
  AB_TRY(ab_page_query(page, strip_sql, &t.nights));
  AB_TRY(ab_page_query(page, marks_sql, &t.marks));
  AB_TRY(ab_page_query(page, ran_sql, &t.ran));
  ab_page_heading(page, "all-failures", "Failures");
  ab_text_add(page->out,
              "<div id=\"filters\" hidden><input type=\"search\" placeholder=\"Filter\" "
              "aria-label=\"Filter\">"
              "<select aria-label=\"Status\"><option value=\"\">any status<option>open<option>new"
              "<option>back again<option>flaky<option>masked<option>ignored<option>fixed"
              "<option>withdrawn</select>"
              "<span class=\"note\"></span></div>\n<table "
              "id=\"failures\"><thead><tr><th>id</th><th>status</th>"
              "<th>subject and check</th><th>nights</th><th>broken in</th><th "
              "class=\"number\">cases, all nights</th>"
              "<th class=\"number\">n</th><th>last seen</th></tr></thead>\n");
  for (int row = 0; row < t.failures->count; row++)
    AB_TRY(add_failure(&t, row));
  ab_text_add(
      page->out,
      "</table>\n<p class=\"note\">A strip has the latest night on the right. Red failed, green "
      "did not,"
      " dark grey was masked by another failure, and light grey did not run the subject.</p>\n");
  return AB_OK;
}
