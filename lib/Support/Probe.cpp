//===- Probe.cpp - Trying untrusted bytecode in a child -------------------===//

#include "lib/Support/Probe.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/Signals.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

bool subtype::isSafeToRead(size_t size, llvm::function_ref<void()> read) {
  pid_t child = fork();
  if (child == 0) {
    // Deeply nested regions are the slowest to read, at about 20 kB a second.
    rlim_t seconds = 2 + (size / 4096);
    const rlimit time = {seconds, seconds}, noCore = {0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_CORE, &noCore);
    llvm::sys::unregisterHandlers();
    close(STDERR_FILENO);
    read();
    _exit(0);
  }
  // Without a verdict, the file gets the benefit of the doubt.
  int status = 0;
  return child < 0 ||
         llvm::sys::RetryAfterSignal(-1, waitpid, child, &status, 0) < 0 ||
         status == 0;
}
