//===- Stack.cpp - Room for deep recursion --------------------------------===//

#include "lib/Support/Stack.h"

#include "llvm/Support/Memory.h"
#include "llvm/Support/thread.h"

#include <cstdint>
#include <mutex>
#include <pthread.h>

/// Only the pages that are touched cost memory, but a limit on address space
/// may still refuse the largest size. Returns nothing if no large stack can be
/// had.
static std::optional<unsigned> findStackSize() {
  using llvm::sys::Memory;
  for (unsigned bytes = 512 << 20; bytes > 8 << 20; bytes /= 2) {
    // As much again is left for the heap.
    std::error_code error;
    llvm::sys::OwningMemoryBlock trial(Memory::allocateMappedMemory(
        size_t{2} * bytes, nullptr, Memory::MF_READ | Memory::MF_WRITE, error));
    if (!error)
      return bytes;
  }
  return std::nullopt;
}

int subtype::runOnLargeStack(llvm::function_ref<int()> work) {
  // `llvm::thread` ends the process if it gets no stack, so two threads must
  // not count on the same room.
  static std::mutex starting;
  std::unique_lock lock(starting);
  std::optional<unsigned> size = findStackSize();
  if (!size) {
    lock.unlock();
    return work();
  }
  int status = 0;
  llvm::thread thread(size, [&] { status = work(); });
  lock.unlock();
  thread.join();
  return status;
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
