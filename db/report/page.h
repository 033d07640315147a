/* The HTML page as it is being written, and its sections. */
#ifndef AB_DB_REPORT_PAGE_H
#define AB_DB_REPORT_PAGE_H

#include "db/report/chart.h"
#include "db/report/report.h"

/* In SQL, ?1 is the list of the runs that the page is about. */
#define AB_CHOSEN "run IN (SELECT value FROM json_each(?1))"

/* The nights up to theirs that are of the same kind and judged one of their subjects. */
#define AB_SERIES                                                                                  \
  "WITH night AS MATERIALIZED (SELECT * FROM nights),"                                             \
  " own AS MATERIALIZED (SELECT DISTINCT subject FROM stored_family WHERE " AB_CHOSEN "),"         \
  " series AS MATERIALIZED (SELECT * FROM night WHERE kind IN (SELECT kind FROM night "            \
  "WHERE " AB_CHOSEN ")"                                                                           \
  "   AND started <= (SELECT max(started) FROM night WHERE " AB_CHOSEN ") AND EXISTS (SELECT 1"    \
  "   FROM stored_family f WHERE f.run = night.run AND pruned = 0 AND subject IN own))"

/* Orders the user's own subjects before the built-in algorithms, whose names hold no file's. */
#define AB_OWN_FIRST "substr(subject, 1, instr(subject || ' --', ' --')) NOT GLOB '*[./]*', subject"

typedef struct {
  ab_pool *pool;
  ab_db *db;
  const ab_report *report;
  ab_text *out;
  ab_rows changes;  /* each has `tonight` if it came since the night before, and `story` */
  ab_text appendix; /* the trees that tables link to */
} ab_page;

extern const char *const ab_page_css, *const ab_page_js;

/* With ?1 bound to the list of runs. */
ab_status ab_page_query(const ab_page *page, const char *sql, ab_rows *rows);

/* Users' text between two pieces of markup. */
void ab_page_text(const ab_page *page, const char *before, const char *text, const char *after);

void ab_page_heading(const ab_page *page, const char *id, const char *title);

/* The end of the rows from `first` on that agree in a column. */
int ab_rows_group_end(const ab_rows *rows, int first, const char *column);

/* Opens a section for the subject of the rows first..end-1, which "</details>" closes. It is folded
 * if the page has many subjects. */
void ab_page_fold(const ab_page *page, const ab_rows *rows, int first, const char *remark);

/* The rows first..end-1, from a column on. One named tree_hash links to the appendix. */
void ab_page_table(const ab_page *page, const ab_rows *rows, int first, int end, int first_column);

/* Adds the tree of a row with `tree_hash` and `model` to the appendix, and draws it on the page too
 * if there is a caption. */
ab_status ab_page_tree(ab_page *page, const ab_rows *rows, int row, const char *tree,
                       const char *caption);

/* For a row of the worst trees: the subject's costliest run beside the oracle's, if that was kept.
 */
ab_status ab_page_loss(const ab_page *page, const ab_rows *worst, int row, ab_text *out);

typedef ab_status ab_section(ab_page *page);
ab_section ab_section_changes, ab_section_failures, ab_section_families, ab_section_worst,
    ab_section_trends, ab_section_rivals, ab_section_sizes;

#endif
