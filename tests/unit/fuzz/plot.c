#include "tests/unit/support.h"

#include "fuzz/plot.h"

TEST(a_figure_is_found_by_name_in_the_last_whole_row) {
  CHECK_EQUAL(ab_plot_figure("# relative_time, total_execs, edges_found\n5, 100, 7\n9, 250, 8\n",
                             "total_execs"),
              250);
  CHECK_EQUAL(ab_plot_figure("# relative_time, total_execs, edges_found, total_crashes, "
                             "servers_count\n5, 100, 7, 3, 0\n9, 25",
                             "total_execs"),
              100);
  CHECK_EQUAL(ab_plot_figure("# relative_time, total_execs\n", "total_execs"), 0);
  CHECK_EQUAL(ab_plot_figure("# relative_time, total_execs_ever\n5, 100\n", "total_execs"), 0);
}
