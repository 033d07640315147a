#include "cli/heap.h"
#include "cli/input.h"
#include "cli/output.h"
#include "formats/graph/pace.h"
#include "formats/picture/picture.h"
#include "formats/strategy_file.h"
#include "oracle/replay/simulator.h"

#include <stdio.h>

static ab_status add_outline(cli *c, const ab_instance *instance, const int *search_tree,
                             ab_text *out) {
  enum { SHOWN = 24, LARGEST_OUTLINED = 1000000 };
  ab_replay replay;
  ab_picture picture;
  /* The picture takes more memory than finding the strategy did. */
  if (instance->user.n > LARGEST_OUTLINED) {
    ab_text_add(out, "\n--json prints the strategy.\n");
    return AB_OK;
  }
  AB_TRY(ab_replay_search_tree(&c->pool, &instance->tree, search_tree, &replay));
  AB_TRY(ab_picture_of_search(&c->pool, instance, search_tree, replay.target, &picture));
  const bool cut = picture.shape.n > SHOWN;
  AB_TRY(ab_picture_trim(&c->pool, SHOWN, &picture));
  ab_text_add(out, "\nThe strategy; each reply leads to one of the steps indented below, * is a "
                   "costliest run:\n");
  for (int v = 0; v < picture.shape.n; v++) {
    cli_outline_row(&picture, v, out);
    ab_text_char(out, '\n');
  }
  if (cut)
    ab_text_add(out, "--json prints all of it; 'draw' pictures it and 'play' follows it.\n");
  return AB_OK;
}

static ab_status add_summary(cli *c, const ab_instance *instance, const ab_algorithm *algorithm,
                             const ab_strategy *strategy, const cli_reading *reading,
                             ab_text *out) {
  ab_text_printf(
      out, "vertices     %d\nmodel        %s\nalgorithm    %s\ncost         %s\nlower bound  %s\n",
      instance->user.n, ab_model_name(instance->model), algorithm->name,
      strategy->search_tree ? ab_instance_cost(instance, strategy->cost).text
                            : "none: the strategy is invalid",
      ab_instance_cost(instance, strategy->lower_bound).text);
  if (strategy->cost == strategy->lower_bound)
    ab_text_add(out, "gap          0 (optimal)\n");
  else if (strategy->search_tree && strategy->lower_bound)
    ab_text_printf(out, "gap          at most %s%%\n",
                   ab_format_units(
                       ab_ceil_div(AB_MIN((ab_wide)(strategy->cost - strategy->lower_bound) * 10000,
                                          (ab_wide)strategy->lower_bound * (AB_COST_LIMIT - 1)),
                                   strategy->lower_bound),
                       2)
                       .text);
  ab_wide total = 0;
  AB_TRY(strategy->search_tree ? ab_instance_total(instance, strategy->search_tree, NULL, &total)
                               : AB_OK);
  if (strategy->search_tree)
    ab_text_printf(out, "mean cost    %.6g\n", ab_instance_mean(instance, total));
  ab_text_printf(out, "read as      %s\n", reading->line.bytes);
  return strategy->search_tree ? add_outline(c, instance, strategy->search_tree, out) : AB_OK;
}

static bool missed_its_claim(const ab_request *request, const ab_result *result) {
  const ab_strategy *strategy = &result->strategy;
  if (request->algorithm->claim != AB_CLAIM_CERTIFIED)
    return result->solution.stopped;
  return request->parameters.eps.den &&
         !ab_within_ratio(strategy->cost, ab_one_plus(request->parameters.eps),
                          strategy->lower_bound);
}

ab_status cli_solve(cli *c) {
  const cli_options *options = &c->options;
  ab_instance instance;
  cli_reading reading;
  ab_request request;
  ab_result result;
  ab_text out = {.pool = &c->pool};
  cli_prepare_heap();
  AB_TRY(cli_read_tree(c, c->arguments[0], &instance, &reading));
  if (options->pace && (options->json || instance.model == AB_MODEL_EDGE))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--pace goes with neither --json nor the edge model");
  AB_TRY(cli_run_algorithm(c, &instance, &request, &result));
  result.solution.stopped = missed_its_claim(&request, &result);
  if (options->json)
    AB_TRY(ab_answer_json(&instance, request.algorithm->name, &result.strategy,
                          result.solution.stopped, reading.json.bytes, &out));
  else if (options->pace && result.strategy.search_tree)
    AB_TRY(ab_write_pace_tree(&instance, result.strategy.search_tree, &out));
  else
    AB_TRY(add_summary(c, &instance, request.algorithm, &result.strategy, &reading, &out));
  AB_TRY(cli_emit(c, NULL, &out));
  if (result.solution.stopped) {
    fflush(stdout);
    fprintf(
        stderr, "arbisect: a limit stopped %s; the ratio it did certify is %s\n",
        request.algorithm->name,
        ab_format_ratio((ab_ratio){result.strategy.cost, AB_MAX(result.strategy.lower_bound, 1)})
            .text);
    cli_raise_exit(c, EXIT_UNDECIDED);
  }
  ab_text_clear(&out);
  if (options->proof) {
    AB_TRY(ab_proof_write(&instance, &result.proof, &out));
    AB_TRY(cli_emit(c, options->proof, &out));
  }
  if (!options->certificate)
    return AB_OK;
  ab_text_clear(&out);
  AB_TRY(ab_certificate_write(&instance, &result.strategy, &result.proof, &out));
  return cli_emit(c, options->certificate, &out);
}
