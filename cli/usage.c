#include "cli/usage.h"

#include <string.h>

const cli_command cli_commands[] = {
    {"solve", "TREE", "find a strategy, with a lower bound on the optimum", 1, 1, cli_solve},
    {"check", "TREE...", "judge algorithms, a strategy or an external solver on given trees", 1, -1,
     cli_check},
    {"proof", "TREE PROOF", "check a proof of a lower bound", 2, 2, cli_proof},
    {"suite", "quick|nightly", "judge them on generated trees", 1, 1, cli_suite},
    {"refute", "", "search for the trees on which they are worst", 0, 0, cli_refute},
    {"fuzz", "", "judge them on trees evolved by AFL++", 0, 0, cli_fuzz},
    {"failures", "", "list the distinct failures in the history", 0, 0, cli_failures},
    {"show", "ID", "show a failure's witness and the command that reproduces it", 1, 1, cli_show},
    {"retest", "[ID...]", "run stored witnesses again: fixed, withdrawn, open or flaky", 0, -1,
     cli_retest},
    {"shrink", "ID", "go on shrinking a failure's witness", 1, 1, cli_shrink},
    {"ignore", "ID", "keep a known failure from failing any run", 1, 1, cli_ignore},
    {"worst", "", "list the trees on which a subject did worst", 0, 0, cli_worst},
    {"runs", "", "list the runs in the history, newest first", 0, 0, cli_runs},
    {"compare", "RUN RUN", "show what changed between two runs; 1,2,3 stands for shards", 2, 2,
     cli_compare},
    {"sql", "QUERY", "run a read-only query on the history", 1, 1, cli_sql},
    {"merge", "DB...", "add other histories to this one", 1, -1, cli_merge},
    {"prune", "", "drop old passing outcomes, keeping totals and failures", 0, 0, cli_prune},
    {"report", "", "write the history as one HTML page, or as JUnit XML", 0, 0, cli_report},
    {"gen", "", "print a seeded random tree", 0, 0, cli_gen},
    {"draw", "TREE", "draw a tree and its decision tree as SVG or DOT", 1, 1, cli_draw},
    {"play", "TREE", "follow a strategy, one real reply at a time", 1, 1, cli_play},
    {0},
};

#define TREES " solve check proof draw play "
#define JUDGING " check suite refute fuzz "
#define HISTORY                                                                                    \
  " check suite refute fuzz failures show retest shrink ignore worst runs compare sql merge "      \
  "prune "                                                                                         \
  "report "
#define AT(member) offsetof(cli_options, member)

/* Those of a subject are in harness/subjects/terms.def. */
static const cli_option options[] = {
    {"as-published", NULL, " solve retest" JUDGING, AT(as_published),
     "use the paper's literal rules, defects included"},
    {"max-inconclusive", "SHARE", JUDGING, AT(max_inconclusive),
     "exit 3 if more of a subject's cases is undecided or withheld: 0.05 or 5%"},
    {"time-limit", "S", " solve draw play ", AT(time_limit),
     "seconds to spend (default: a few for auto, else 60)"},
    {"time-limit", "S", " check ", AT(time_limit),
     "seconds for the oracle on each tree (default: a few)"},
    {"time-limit", "S", " suite refute fuzz ", AT(time_limit),
     "seconds to run (default: nightly 3600, refute and fuzz 60)"},
    {"time-limit", "S", " retest ", AT(time_limit),
     "seconds for all the failures (default: 30 for repeating a tree of each)"},
    {"time-limit", "S", " shrink ", AT(time_limit), "seconds to spend (default 600)"},
    {"proof", "FILE", " solve ", AT(proof), "exact and auto: write a proof of the lower bound"},
    {"certificate", "FILE", " solve ", AT(certificate),
     "exact and auto: write the tree, the strategy and the proof, for arbisect-verify"},
    {"pace", NULL, " solve gen ", AT(pace),
     "print in the PACE format: .tree from solve, .gr from gen"},

    {"seed", "N", " suite refute fuzz gen ", AT(seed),
     "the seed (default 1; a fresh one for nightly, refute and fuzz)"},
    {"max-n", "N", " failures ", AT(by_size), "only witnesses of at most N vertices"},
    {"jobs", "J", " solve check suite refute fuzz ", AT(jobs), "cores to use (default: all)"},
    {"shard", "I/N", " suite ", AT(shard), "run the I-th of N equal shares, counting from 1"},
    {"rounds", "N", " suite ", AT(rounds),
     "the length of the suite; each round draws on every part"},
    {"part", "NAME", " suite ", AT(part), "run only one part of the suite"},
    {"fresh", NULL, " suite ", AT(fresh), "do not resume an interrupted nightly run"},
    {"fail-fast", NULL, " suite refute fuzz ", AT(fail_fast), "stop soon after the first failure"},
    {"junit", "FILE", " report" JUDGING, AT(junit), "write JUnit XML"},
    {"gate", NULL, " report ", AT(gate), "exit with the status of the verdict"},
    {"gate", NULL, " compare ", AT(gate),
     "exit 1 on a ratio regression too, and 3 if the runs share no tree"},
    {"target", "T", " fuzz ", AT(target),
     "solver (default), oracle, proof, rounded, hub, table, newick, nexus, swc, pace, graphml, "
     "json, "
     "strategy, claim, certificate"},
    {"dir", "DIR", " fuzz ", AT(folder),
     "where campaigns are kept (default: arbisect-fuzz beside the history)"},
    {"dir", "DIR", " retest ", AT(folder),
     "where the solver or strategy file is now, if it has moved"},
    {"executions", "N", " fuzz ", AT(executions),
     "stop after about N executions; there is then no time limit unless one is given"},
    {"split-floats", NULL, " fuzz ", AT(split_floats),
     "with --solver-source: find narrow ranges of a double, at the price of comparing NaN wrongly"},
    {"executions", "N", " refute ", AT(executions),
     "stop after about N trees for each subject; there is then no time limit unless one is given"},
    {"corpus", "DIR", " fuzz ", AT(corpus),
     "tree files to judge first, or seed files to use in place of the built-in ones"},
    {"corpus", "DIR", " suite refute ", AT(corpus),
     "tree files to judge first, and to search from"},
    {"by", "MEASURE", " refute ", AT(by),
     "ratio or time (default: the share of the --claim's bound, else ratio)"},
    {"model", "M", " refute ", AT(read.model), "vertex (default), edge or treedepth"},

    {"subject", "TEXT", " failures retest worst ", AT(by_subject),
     "only subjects that contain TEXT"},
    {"check", "NAME", " failures retest ", AT(by_check), "only this check"},
    {"status", "S", " failures retest ", AT(by_status),
     "only open, fixed, flaky, withdrawn or ignored ones"},
    {"without", "TERMS", " retest ", AT(without),
     "leave out these stored terms, such as cost-only,max-n"},
    {"why", "TEXT", " ignore ", AT(why), "the reason, shown with the failure"},
    {"undo", NULL, " ignore ", AT(undo), "let it fail runs again"},
    {"since", "DATE", " failures ", AT(since), "only those last seen on or after DATE (UTC)"},
    {"until", "DATE", " failures ", AT(until), "only those first seen by DATE"},
    {"export", "DIR", " failures ", AT(export_to),
     "write each witness, and a script that reproduces it"},
    {"by", "MEASURE", " worst ", AT(by), "ratio (default), time, memory or tightness"},
    {"limit", "K", " worst ", AT(limit), "how many trees (default 10)"},
    {"run", "RUNS", " worst ", AT(run), "only from these runs, such as 7 or 1,2,3"},
    {"per-size", NULL, " worst ", AT(per_size), "the worst tree of each size"},
    {"export", "DIR", " worst refute ", AT(export_to), "write each tree to a file there"},
    {"run", "RUN", " show ", AT(run), "that run's own witness, under its own terms"},
    {"witness", NULL, " show ", AT(only_tree), "print only the witness"},
    {"input", NULL, " show ", AT(only_input), "print only what the solver is given for it"},
    {"limit", "N", " runs ", AT(limit), "only the newest N"},
    {"run", "RUNS", " report failures ", AT(run),
     "a run's number; report also takes 1,2,3 (default: the latest)"},
    {"older-than", "DAYS", " prune ", AT(older_than),
     "the age from which a run is pruned (default 30)"},
    {"keep", "N", " prune ", AT(keep), "spare the newest N runs; alone, prune all the others"},
    {"dry-run", NULL, " prune ", AT(dry_run), "only say what would go"},

    {"shape", "NAME", " gen ", AT(shape), "default uniform"},
    {"weights", "NAME", " gen ", AT(weights), "default wide"},
    {"n", "N", " gen ", AT(n), "vertices (default 20)"},
    {"list", NULL, " gen ", AT(list), "list the shapes and weights"},
    {"dot", NULL, " draw ", AT(dot), "write DOT; the default if FILE ends in .dot or .gv"},
    {"limit", "N", " draw ", AT(limit), "nodes to show of each tree (default 200)"},
    {"run", "CMD", " play ", AT(run), "get each reply from CMD QUERY; exit status 125 skips"},
    {"log", "FILE", " play ", AT(log), "keep the replies there, and resume from those it holds"},

    {"model", "M", TREES, AT(read.model),
     "vertex, edge or treedepth (default: where the weights are)"},
    {"format", "F", TREES, AT(read.format),
     "table, edges, newick, nexus, swc, pace, graphml or json (default: by content)"},
    {"layout", "LAYOUT", TREES, AT(read.layout),
     "the file is written so, as in '{n}\\n{weights}\\n{edges}'"},
    {"root", "NAME", TREES, AT(read.root), "hang the tree from this vertex"},
    {"tree", "K", TREES, AT(tree), "the K-th tree of a file that holds several"},
    {"weight", "COLUMN", TREES, AT(read.weight),
     "the column or attribute with the weights, or none"},
    {"node", "COLUMN", TREES, AT(read.node),
     "the column or key with the names, or an edge's lower end"},
    {"parent", "COLUMN", TREES, AT(read.parent),
     "the column or key with the parents, or an edge's upper end"},
    {"children", "KEYS", TREES, AT(read.children),
     "nested JSON: the keys of children, between commas"},
    {"under", "PATH", TREES, AT(read.under), "JSON: where the tree is, as in data.trees.0"},
    {"missing-weight", "W", TREES, AT(read.missing_weight), "use W where a weight is missing"},
    {"negative-weight", "W", TREES, AT(read.negative_weight), "use W where a weight is negative"},
    {"delimiter", "D", TREES, AT(read.delimiter), "comma, semicolon, tab, bar or space"},
    {"decimal", "MARK", TREES, AT(read.decimal), "point or comma"},
    {"header", "yes|no", TREES, AT(read.header), "whether a table's first row is a header"},
    {"skip", "N", TREES, AT(skip), "ignore the first N lines"},
    {"encoding", "E", TREES, AT(read.encoding), "the file's encoding, as iconv names it"},

    {"db", "FILE", HISTORY, AT(db), "the history (default: $ARBISECT_DB, else ./arbisect.db)"},
    {"output", "FILE", " report draw gen ", AT(output), "also -o; default: standard output"},
    {"json", NULL, " solve check proof suite refute failures show retest worst runs compare sql ",
     AT(json), "print JSON"},
    {"csv", NULL, " failures worst runs compare sql ", AT(csv), "print CSV"},
};

bool cli_option_at(int index, cli_option *option) {
  AB_EACH_TERM (term)
    if (term->commands && !index--) {
      *option = (cli_option){.name = term->key,
                             .value = term->value,
                             .commands = term->commands,
                             .offset = AT(subject) + term->flag_offset,
                             .help = term->help};
      return true;
    }
  if (index < AB_COUNT(options))
    *option = options[index];
  return index < AB_COUNT(options);
}

bool cli_takes(const cli_command *command, const cli_option *option) {
  char word[32];
  ab_format_line(word, sizeof word, " %s ", command->name);
  return strstr(option->commands, word);
}
