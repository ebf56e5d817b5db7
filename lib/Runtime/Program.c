//===- Program.c - Starting and stopping a program ------------------------===//
//
// A program runs on a stack of its own, which is large enough for plain
// recursion over long lists. Below it lies a guard, so that running out is a
// fault at a known address and can be reported like any other error.
//
//===----------------------------------------------------------------------===//

#include "lib/Runtime/Internal.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

static const size_t maxStackBytes = (size_t)1 << 30;
static const size_t minStackBytes = 8 << 20;
static const size_t guardBytes = 1 << 20;

static struct {
  /// Where the entry point is, or a stand-in if C is the caller.
  const char *place;
  char *guard;
  char *stackEnd;
} program = {.place = "subtype"};

/// Skips exit handlers, which under the JIT are the compiler's.
static _Noreturn void endReport(void) {
  fputc('\n', stderr);
  _exit(1);
}

void subtype_stop(const char *message) {
  fflush(stdout);
  fprintf(stderr, "%s: error: %s", program.place, message);
  endReport();
}

void subtype_fail(const char *files, uint64_t position, const char *message,
                  SubtypeString detail) {
  uint64_t column = position & ((1 << SubtypeColumnBits) - 1);
  position >>= SubtypeColumnBits;
  uint64_t line = position & ((1 << SubtypeLineBits) - 1);
  fflush(stdout);
  fprintf(stderr, "%s:%" PRIu64 ":%" PRIu64 ": error: %s",
          files + (position >> SubtypeLineBits), line, column, message);
  if (detail)
    fwrite(detail->bytes, 1, detail->length, stderr);
  endReport();
}

static void handleFault(int number, siginfo_t *info, void *context) {
  uintptr_t offset = (uintptr_t)info->si_addr - (uintptr_t)program.guard;
  if (offset < guardBytes)
    subtype_stop("stack overflow: recursion exhausted the stack");
  // Only foreign code can fault elsewhere, or divide without checking.
  subtype_stop(number == SIGFPE ? "division by zero or overflow in a division"
                                : "invalid memory access in foreign code");
}

/// Maps the guard and the stack. Pages cost nothing until they are touched, but
/// they do count against a limit on the address space.
static size_t mapStack(size_t memoryBytes) {
  size_t bytes = maxStackBytes;
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < memoryBytes)
    memoryBytes = limit.rlim_cur;
  while (bytes > minStackBytes && bytes > memoryBytes / 4)
    bytes /= 2;
  for (; bytes >= minStackBytes; bytes /= 2) {
    program.guard =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (program.guard == MAP_FAILED)
      continue;
    if (mprotect(program.guard, guardBytes, PROT_NONE) != 0)
      break;
    program.stackEnd = program.guard + bytes;
    return bytes;
  }
  subtype_stop("out of memory for the stack");
}

int32_t subtype_run(void (*entry)(void), const char *place) {
  program.place = place;
  // The program should give up before the kernel ends it with a signal.
  size_t memoryBytes = subtype_find_memory_limit("");
  size_t bytes = mapStack(memoryBytes);
  subtype_tune_collector(memoryBytes / 2);

  static char faultStack[1 << 16];
  stack_t stack = {.ss_sp = faultStack, .ss_size = sizeof faultStack}, oldStack;
  sigaltstack(&stack, &oldStack);
  struct sigaction action = {.sa_sigaction = handleFault,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK};
  struct sigaction oldMemoryAction, oldArithmeticAction;
  sigaction(SIGSEGV, &action, &oldMemoryAction);
  sigaction(SIGFPE, &action, &oldArithmeticAction);

  ucontext_t caller, callee;
  getcontext(&callee);
  callee.uc_stack = (stack_t){.ss_sp = program.guard, .ss_size = bytes};
  callee.uc_link = &caller;
  makecontext(&callee, entry, 0);
  void *callerStackEnd = subtype_switch_scanned_stack(program.stackEnd);
  swapcontext(&caller, &callee);
  subtype_switch_scanned_stack(callerStackEnd);

  sigaction(SIGFPE, &oldArithmeticAction, NULL);
  sigaction(SIGSEGV, &oldMemoryAction, NULL);
  sigaltstack(&oldStack, NULL);
  munmap(program.guard, bytes);
  if (fflush(stdout) != 0 || ferror(stdout))
    subtype_stop("cannot write to standard output");
  return 0;
}
