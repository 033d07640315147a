#include "tests/unit/formats/samples.h"

#include "formats/table/native.h"
#include "tests/unit/support.h"

#include <string.h>

const char *read_bytes(const char *bytes, size_t length, const ab_read_options *options) {
  ab_source source;
  ab_instance instance;
  ab_error error;
  ab_text native = {.pool = &test_pool};
  ab_text out = {.pool = &test_pool};
  ab_status status = ab_source_open_bytes(&source, "f", bytes, length, options, &error);
  if (status == AB_OK)
    status = ab_source_read(&source, 0, &test_pool, &instance, &error);
  if (status == AB_OK && ab_write_native(&instance, &native) == AB_OK) {
    ab_text_printf(&out, "%s:", ab_model_name(instance.model));
    for (const char *at = strchr(native.bytes, '\n'); at[1]; at++)
      ab_text_printf(&out,
                     *at != '\n'                        ? "%c"
                     : out.bytes[out.length - 1] == ':' ? " "
                                                        : " / ",
                     *at);
    ab_text_printf(&out, "\n%s$ %s: %s; %s", ab_text_string(&source.notes), source.account.format,
                   source.account.structure, source.account.weights);
  } else {
    ab_text_add(&out, ab_error_text(status, &error));
  }
  ab_source_close(&source);
  return out.bytes;
}

void check_samples(const sample *samples, int count) {
  for (int i = 0; i < count; i++)
    CHECK_CONTAINS(read_bytes(samples[i].text, strlen(samples[i].text), &samples[i].options),
                   samples[i].expected);
}
