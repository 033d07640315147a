#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *ab_file_label(const char *path) {
  return strcmp(path, "-") ? path : "<stdin>";
}

static ab_status io_error(const char *action, const char *path, ab_error *error) {
  return AB_FAIL(error, AB_IO_ERROR, "%s: cannot %s: %s", path, action, strerror(errno));
}

static ab_status read_all(int file, const char *label, ab_text *out, ab_error *error) {
  struct stat about;
  const bool oversized = !fstat(file, &about) && (size_t)about.st_size > AB_FILE_BYTE_LIMIT;
  char chunk[1 << 16];
  while (!oversized && out->length <= AB_FILE_BYTE_LIMIT) {
    const ssize_t got = read(file, chunk, sizeof chunk);
    if (got == 0)
      return AB_OK;
    if (got < 0)
      return io_error("read", label, error);
    ab_text_bytes(out, chunk, (size_t)got);
    AB_TRY(ab_text_status(out));
  }
  return AB_FAIL(error, AB_BAD_INPUT, "%s: larger than the limit of 2 GiB", label);
}

ab_status ab_file_read(const char *path, ab_text *out, ab_error *error) {
  if (!strcmp(path, "-"))
    return read_all(STDIN_FILENO, ab_file_label(path), out, error);
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return io_error("open", path, error);
  const ab_status status = read_all(file, path, out, error);
  close(file);
  return status;
}

static bool write_all(const char *path, const ab_text *text, mode_t mode) {
  const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
  if (file < 0)
    return false;
  size_t done = 0;
  while (done < text->length) {
    const ssize_t put = write(file, text->bytes + done, text->length - done);
    if (put < 0 && errno != EINTR)
      break;
    done += (size_t)AB_MAX(put, 0);
  }
  const int cause = errno;
  if (close(file))
    return false;
  errno = cause;
  return done == text->length;
}

ab_status ab_file_write(const char *path, const ab_text *text, ab_error *error) {
  AB_TRY(ab_text_status(text));
  struct stat about;
  const bool exists = !lstat(path, &about);
  /* Renaming would replace a link or a device instead of writing to it. */
  if (exists && !S_ISREG(about.st_mode))
    return write_all(path, text, 0666) ? AB_OK : io_error("write", path, error);
  if (exists && access(path, W_OK))
    return io_error("write", path, error);
  ab_pool scratch = {0};
  ab_text partial = {.pool = &scratch};
  ab_text_printf(&partial, "%s.%ld.part", path, (long)getpid());
  ab_status status = ab_text_status(&partial);
  if (status == AB_OK && (!write_all(partial.bytes, text, exists ? about.st_mode & 0777 : 0666) ||
                          rename(partial.bytes, path))) {
    status = io_error("write", path, error);
    unlink(partial.bytes);
  }
  return ab_pool_finish(&scratch, status);
}

const char *ab_join_path(ab_pool *pool, const char *folder, const char *name) {
  ab_text path = {.pool = pool};
  ab_text_printf(&path, "%s/%s", folder, name);
  return ab_text_string(&path);
}

const char *ab_folder_of(ab_pool *pool, const char *path) {
  const char *slash = strrchr(path, '/');
  const char *folder = slash ? ab_pool_string(pool, path, (size_t)(slash - path)) : NULL;
  return folder ? folder : ".";
}

const char *ab_path_from(ab_pool *pool, const char *directory, const char *path) {
  return directory && path[0] != '/' ? ab_join_path(pool, directory, path) : path;
}
