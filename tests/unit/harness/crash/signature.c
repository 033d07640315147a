#include "tests/unit/support.h"

#include "harness/process/death.h"

#include <string.h>

static const char *const reports[][2] = {
    {"", "SIGABRT"},
    {"tree 17 is too odd\nAborted\n", "SIGABRT"},
    {"a.out: a.c:10: solve: Assertion `n > 1' failed.\nAborted\n", "assertion n > 1 in solve"},
    {"terminate called after throwing an instance of 'std::out_of_range'\n  what():  at: 7 >= 3\n",
     "std::out_of_range"},
    {"==41==ERROR: AddressSanitizer: heap-use-after-free on address 0x60 at pc 0x55\n"
     "READ of size 8 at 0x60 thread T0\n"
     "    #0 0x7f in __interceptor_memcpy ../../libsanitizer/common.inc:827\n"
     "    #1 0x55 in long Solver::best<int>(int, long) /src/a.cpp:12:3\n"
     "    #2 0x55 in long Solver::best<int>(int, long) /src/a.cpp:19:3\n"
     "    #3 0x55 in main /src/a.cpp:30\n    #4 0x7f in __libc_start_main (/lib/libc.so.6+0x27)\n\n"
     "freed by thread T0 here:\n    #0 0x55 in drop /src/a.cpp:5\n",
     "heap-use-after-free READ in Solver::best < main"},
    {"==7==ERROR: AddressSanitizer: stack-overflow on address 0x7f\n    #0 0x55 in walk a.c:3\n",
     "stack-overflow"},
    {"==7==ERROR: LeakSanitizer: detected memory leaks\n\nDirect leak of 40 byte(s):\n"
     "    #0 0x55 in malloc (/x/solver+0xa3) (BuildId: 12)\n    #1 0x55 in solve /x/a.c:3:9\n",
     "memory leak in solve"},
    {"/x/a.c:12:5: runtime error: signed integer overflow: 9 + 2147483647 cannot be represented\n",
     "signed integer overflow in a.c"},
    {"a.c:3:1: runtime error: index 14 out of bounds for type 'int [14]'\n",
     "index out of bounds for type in a.c"},
    {"Traceback (most recent call last):\n  File \"s.py\", line 9, in <module>\n    main()\n"
     "  File \"s.py\", line 4, in best\n    return memo[key]\n           ~~~~^^^^^\nKeyError: "
     "'v7'\n",
     "KeyError in best: return memo[key]"},
    {"  File \"s.py\", line 4, in best\n    best(n)\nRecursionError: maximum depth\n",
     "RecursionError"},
    {"thread 'main' panicked at src/main.rs:2:5:\nindex out of bounds: the len is 3 but the index "
     "is 7\n",
     "panic in main.rs: index out of bounds"},
    {"panic: runtime error: index out of range [5] with length 3\n\ngoroutine 1 "
     "[running]:\nmain.best(0xc0)\n\t/x/main.go:8 +0x1d\n",
     "index out of range in main.best"},
    {"Exception in thread \"main\" java.lang.IndexOutOfBoundsException: Index 5\n"
     "\tat java.base/java.util.ArrayList.get(ArrayList.java:427)\n\tat "
     "Solver.best(Solver.java:3)\n",
     "java.lang.IndexOutOfBoundsException in Solver.best"},
    {"/x/s.js:3\n  a.b.c\n      ^\n\nTypeError: Cannot read 'v3'\n    at best (/x/s.js:3:7)\n",
     "TypeError in best"},
};

static ab_death die(int chatter, const char *errors, size_t length) {
  ab_process process = {AB_PROCESS_SIGNALLED, SIGABRT, .errors.pool = &test_pool};
  ab_death death;
  for (int i = 0; i < chatter; i++)
    ab_text_printf(&process.errors, "trying vertex %d\n", i);
  ab_text_bytes(&process.errors, errors, length);
  ab_describe_death(&process, &(ab_command){0}, &death);
  return death;
}

TEST(a_signature_names_the_error_and_its_place_whatever_came_before) {
  for (int i = 0; i < AB_COUNT(reports); i++)
    for (int chatter = 0; chatter <= 1000; chatter += 1000) {
      const ab_death death = die(chatter, reports[i][0], strlen(reports[i][0]));
      CHECK_TEXT(death.crash_report.signature.text, reports[i][1]);
    }
}

TEST(a_report_that_is_cut_anywhere_still_has_a_signature) {
  for (int i = 0; i < AB_COUNT(reports); i++)
    for (size_t length = 0; reports[i][0][length]; length++) {
      const ab_death death = die(0, reports[i][0], length);
      CHECK(death.crash_report.signature.text[0]);
    }
}
