/* How a call ended, and the message that goes with a failure. */
#ifndef AB_CORE_STATUS_H
#define AB_CORE_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  AB_OK,
  AB_BAD_INPUT,
  AB_IO_ERROR,
  AB_NO_MEMORY, /* never comes with a message */
  AB_LIMIT      /* a budget ran out before there was any result */
} ab_status;

typedef struct {
  char message[1024];
} ab_error;

#define AB_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define AB_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define AB_MIN(a, b) ((a) < (b) ? (a) : (b))
#define AB_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Passes a failure up. Only for functions that own nothing. */
#define AB_TRY(call)                                                                               \
  do {                                                                                             \
    const ab_status ab_tried = (call);                                                             \
    if (ab_tried != AB_OK)                                                                         \
      return ab_tried;                                                                             \
  } while (0)

/* Sets the message and yields `status`. */
#define AB_FAIL(error, status, ...) (ab_error_set(error, __VA_ARGS__), (ab_status)(status))

void ab_error_set(ab_error *error, const char *format, ...) AB_PRINTF(2, 3);

/* snprintf for users' text: never cuts a UTF-8 character in two, and blanks control characters. */
void ab_format_line(char *line, size_t size, const char *format, ...) AB_PRINTF(3, 4);

/* The text to show for a failed call. */
const char *ab_error_text(ab_status status, const ab_error *error);

#endif
