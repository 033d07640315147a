/* The frame of the page: the verdict, the order of the sections, and the runs. */
#include "db/queries.h"
#include "db/report/page.h"

static void add_verdict(const ab_page *page) {
  static const char *const classes[] = {"pass", "undecided", "fail", "fail"};
  const ab_runs_verdict *verdict = &page->report->verdict;
  ab_text_printf(page->out, "<h1 class=\"%s\">%s: ", classes[verdict->result],
                 ab_verdict_word(verdict));
  ab_verdict_counts(verdict, page->out);
  ab_page_text(page, "; ", verdict->reason, "</h1>\n");
}

/* The command holds every option, also those that do not set one subject's results apart. */
static ab_status add_runs(ab_page *page) {
  ab_rows rows;
  AB_TRY(ab_query_summary(page->pool, page->db, page->report->verdict.runs, &rows));
  ab_page_heading(page, "runs", "Subjects and runs");
  ab_page_table(page, &rows, 0, rows.count, 0);
  AB_TRY(
      ab_page_query(page,
                    "SELECT run, kind, verdict, started, seconds, seed, shard, label, version, host"
                    " FROM (SELECT id AS run, * FROM runs) WHERE " AB_CHOSEN,
                    &rows));
  ab_text_add(page->out, "<p></p>");
  ab_page_table(page, &rows, 0, rows.count, 0);
  AB_TRY(ab_page_query(page,
                       "SELECT run, command, coverage"
                       " FROM (SELECT id AS run, * FROM stored_run) WHERE " AB_CHOSEN,
                       &rows));
  ab_text_add(page->out, "<p></p>");
  ab_page_table(page, &rows, 0, rows.count, 0);
  return AB_OK;
}

static ab_status add_appendix(ab_page *page) {
  if (page->appendix.length)
    ab_page_heading(page, "trees", "Trees");
  ab_text_add(page->out, ab_text_string(&page->appendix));
  return AB_OK;
}

static const struct {
  ab_section *write;
  const char *id, *name; /* in the list of contents, if there */
} sections[] = {{ab_section_changes, NULL, NULL},
                {ab_section_failures, "all-failures", "Failures"},
                {ab_section_families, "families", "Kinds of tree"},
                {ab_section_worst, "worst", "Worst trees"},
                {ab_section_trends, "trends", "Trends"},
                {add_runs, "runs", "Runs"},
                {ab_section_rivals, "rivals", "Side by side"},
                {ab_section_sizes, "sizes", "Sizes"},
                {add_appendix, NULL, NULL}};

static ab_status write_page(ab_page *page) {
  ab_text *out = page->out;
  ab_text body = {.pool = page->pool};
  ab_text_printf(out,
                 "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<title>%s: arbisect report</title>\n<style>\n%s</style></head><body>\n",
                 ab_verdict_word(&page->report->verdict), ab_page_css);
  add_verdict(page);
  ab_text_add(out, "<nav>");
  page->out = &body;
  for (int i = 0; i < AB_COUNT(sections); i++) {
    const size_t before = body.length;
    AB_TRY(sections[i].write(page));
    if (sections[i].id && body.length > before)
      ab_text_printf(out, "<a href=\"#%s\">%s</a> ", sections[i].id, sections[i].name);
  }
  ab_text_printf(out, "</nav>\n%s<script>\n%s</script></body></html>\n", ab_text_string(&body),
                 ab_page_js);
  page->out = out;
  return page->pool->failed ? AB_NO_MEMORY : ab_text_status(out);
}

ab_status ab_report_html(const ab_report *report, ab_text *out) {
  ab_pool scratch = {0};
  ab_page page = {&scratch, report->db, report, out, .appendix.pool = &scratch};
  return ab_pool_finish(&scratch, write_page(&page));
}
