//===- Stack.cpp - Room for deep recursion --------------------------------===//

#include "lib/Support/Stack.h"

#include <cstdint>
#include <pthread.h>

int subtype::runOnLargeStack(llvm::function_ref<int()> work) {
  struct Job {
    llvm::function_ref<int()> work;
    int status;
  } job{work, 0};
  auto run = [](void *argument) -> void * {
    auto *job = static_cast<Job *>(argument);
    job->status = job->work();
    return nullptr;
  };

  // Only the pages that are touched cost memory, but a limit on address space
  // may still refuse the largest size.
  for (size_t megabytes = 512; megabytes > 8; megabytes /= 2) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, megabytes << 20);
    pthread_t thread;
    int error = pthread_create(&thread, &attributes, run, &job);
    pthread_attr_destroy(&attributes);
    if (!error) {
      pthread_join(thread, nullptr);
      return job.status;
    }
  }
  return work();
}

/// Returns the lowest address of this thread's stack, or zero if it is unknown.
static uintptr_t getStackEnd() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes))
    return 0;
  void *end = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &end, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<uintptr_t>(end);
}

bool subtype::isStackNearlyFull() {
  constexpr uintptr_t reserve = uintptr_t{256} << 10;
  static thread_local uintptr_t end = getStackEnd();
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - end <
         reserve;
}
