/*
 * Makes Win32 calls for a JVM that runs outside Wine. It knows no function by itself, so the
 * binding's names, argument order and buffers reach Win32 exactly as they were declared.
 *
 * Request: library, function, argument count, then for each argument a size and either a 64-bit
 * value (size -1) or that many bytes. Reply: result, last error, then each buffer as the call left
 * it. A name is a size and its bytes. Numbers are little-endian.
 */
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_ARGUMENTS = 8, BY_VALUE = -1, GUARD_BYTES = 64 };

/* On x64 the caller cleans the stack, so a function ignores arguments beyond its own. */
typedef int64_t (*function)(int64_t, int64_t, int64_t, int64_t, int64_t, int64_t, int64_t, int64_t);

static void receive(void *into, size_t size) {
  if (fread(into, 1, size, stdin) != size) exit(0);
}

static int32_t receive_int(void) {
  int32_t value;
  receive(&value, sizeof value);
  return value;
}

/* Junk follows each buffer, so that a missing terminator shows. */
static char *receive_bytes(int32_t size) {
  char *bytes = malloc(size + GUARD_BYTES);
  memset(bytes + size, 'x', GUARD_BYTES);
  receive(bytes, size);
  return bytes;
}

static char *receive_name(void) {
  int32_t size = receive_int();
  char *name = receive_bytes(size);
  name[size] = 0;
  return name;
}

int main(void) {
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  for (;;) {
    char *library = receive_name();
    char *name = receive_name();
    function call = (function)(void *)GetProcAddress(LoadLibraryA(library), name);
    int32_t count = receive_int();
    if (!call || count > MAX_ARGUMENTS) {
      fprintf(stderr, "cannot call %s in %s\n", name, library);
      return 1;
    }
    int32_t sizes[MAX_ARGUMENTS];
    int64_t a[MAX_ARGUMENTS] = {0};
    for (int i = 0; i < count; i++) {
      sizes[i] = receive_int();
      if (sizes[i] == BY_VALUE) {
        receive(&a[i], sizeof a[i]);
      } else {
        a[i] = (int64_t)receive_bytes(sizes[i]);
      }
    }

    int64_t result = call(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
    DWORD error = GetLastError();

    fwrite(&result, sizeof result, 1, stdout);
    fwrite(&error, sizeof error, 1, stdout);
    for (int i = 0; i < count; i++) {
      if (sizes[i] != BY_VALUE) {
        fwrite((void *)a[i], 1, sizes[i], stdout);
        free((void *)a[i]);
      }
    }
    fflush(stdout);
    free(library);
    free(name);
  }
}
