/* host [LIBRARY]: answers trees until its input ends. It reads each as n, the weights and the
 *                 parents, and writes the cost and the search tree.
 * host --try:     ends with status 0 if the sanitizers can do their work here. */
#include "call.h"
#include "fatal.h"
#include "replies.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/mman.h>

static ab_waiting_replies *waiting;

static bool write_all(const char *bytes, size_t size) {
  while (size) {
    const ssize_t put = write(ab_driver_output, bytes, size);
    if (put == 0 || (put < 0 && errno != EINTR))
      return false;
    bytes += put > 0 ? put : 0;
    size -= put > 0 ? (size_t)put : 0;
  }
  return true;
}

static bool flush(void) {
  const size_t length = waiting->length;
  waiting->length = 0;
  return write_all(waiting->bytes, length);
}

static bool reply_with(const void *bytes, size_t size) {
  if (waiting->length + size > sizeof waiting->bytes)
    return flush() && write_all(bytes, size);
  memcpy(waiting->bytes + waiting->length, bytes, size);
  waiting->length += size;
  return true;
}

/* Many trees may come at once, and are then read at once. */
static bool receive(void *bytes, size_t size) {
  static char buffer[1 << 16];
  static size_t first;
  static size_t end;
  for (char *at = bytes; size;) {
    if (first == end) {
      const ssize_t got = flush() ? read(ab_driver_input, buffer, sizeof buffer) : 0;
      if (got == 0 || (got < 0 && errno != EINTR))
        return false;
      first = 0;
      end = got > 0 ? (size_t)got : 0;
    }
    const size_t taken = end - first < size ? end - first : size;
    memcpy(at, buffer + first, taken);
    first += taken;
    at += taken;
    size -= taken;
  }
  return true;
}

static bool serve_one(void) {
  int n = 0;
  if (!receive(&n, sizeof n))
    return false;
  const size_t count = (size_t)n;
  const size_t request_size = count * (sizeof(int64_t) + sizeof(int));
  int64_t *reply = ab_driver_allocate(sizeof *reply + request_size);
  int64_t *weights = reply + 1;
  bool is_whole = receive(weights, request_size);
  /* The call works on copies, so the search tree can take the place of the weights. */
  if (is_whole)
    *reply = ab_driver_call(n, (const int *)(weights + count), weights, (int *)weights);
  is_whole = is_whole && reply_with(reply, sizeof *reply + count * sizeof(int));
  free(reply);
  return is_whole;
}

int ab_driver_main(int count, char **arguments) {
  if (count > 1 && !strcmp(arguments[1], "--try")) {
    ab_driver_look_for_leaks();
    return 0;
  }
  waiting =
      mmap(NULL, sizeof *waiting, PROT_READ | PROT_WRITE, MAP_SHARED, AB_REPLIES_DESCRIPTOR, 0);
  if (waiting == MAP_FAILED) {
    perror("cannot map the memory for its replies");
    return AB_DRIVER_CANNOT_START;
  }
  ab_driver_load(count > 1 ? arguments[1] : NULL);
  void *function = NULL;
  memcpy(&function, &ab_driver_solve, sizeof function);
  catch_fatal_signals(function);
  while (serve_one()) {
  }
  return 0;
}
