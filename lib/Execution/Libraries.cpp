//===- Libraries.cpp - Where the C symbols of a program are ---------------===//

#include "lib/Execution/Libraries.h"

#include "lib/Runtime/Runtime.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <dlfcn.h>
#include <link.h>

using namespace llvm;
using namespace subtype;

static const void *lookupInRuntime(StringRef name) {
#define SYMBOL(name)                                                           \
  {                                                                            \
    #name, reinterpret_cast<const void *>(&(name))                             \
  }
  static const StringMap<const void *> symbols = {
      SYMBOL(subtype_allocate),
      SYMBOL(subtype_at_end_of_input),
      SYMBOL(subtype_fail),
      SYMBOL(subtype_free_lists),
      SYMBOL(subtype_get_line),
      SYMBOL(subtype_keep),
      SYMBOL(subtype_print_f32),
      SYMBOL(subtype_print_f64),
      SYMBOL(subtype_print_i32),
      SYMBOL(subtype_print_i64),
      SYMBOL(subtype_put_line),
      SYMBOL(subtype_put_string),
      SYMBOL(subtype_record_insert),
      SYMBOL(subtype_record_remove),
      SYMBOL(subtype_ref_new),
      SYMBOL(subtype_ref_read),
      SYMBOL(subtype_ref_write),
      SYMBOL(subtype_refill),
      SYMBOL(subtype_run),
      SYMBOL(subtype_show_float),
      SYMBOL(subtype_show_int),
      SYMBOL(subtype_show_string),
      SYMBOL(subtype_string_append),
      SYMBOL(subtype_string_compare),
      SYMBOL(subtype_string_from_c),
      SYMBOL(subtype_string_length),
      SYMBOL(subtype_string_slice),
      SYMBOL(subtype_string_to_c),
      SYMBOL(memrefCopy),
      SYMBOL(__truncsfbf2),
      SYMBOL(__truncdfbf2),
      SYMBOL(__trunctfbf2),
#ifdef __x86_64__
      SYMBOL(__truncxfbf2),
#endif
  };
#undef SYMBOL
  return symbols.lookup(name);
}

static link_map *getLinkMap(void *handle) {
  link_map *map = nullptr;
  dlinfo(handle, RTLD_DI_LINKMAP, &map);
  return map;
}

/// Returns the symbol if the library itself defines it. `dlsym` also looks in
/// the libraries that it depends on.
static void *lookupIn(void *handle, StringRef name) {
  void *address = dlsym(handle, name.str().c_str());
  Dl_info info;
  void *owner = nullptr;
  // A thread-local variable has no owner.
  if (address && dladdr1(address, &info, &owner, RTLD_DL_LINKMAP) &&
      owner != getLinkMap(handle))
    return nullptr;
  return address;
}

static std::string getAbsolutePath(StringRef path) {
  SmallString<128> absolute(path);
  (void)sys::fs::make_absolute(absolute);
  sys::path::remove_dots(absolute);
  return std::string(absolute);
}

static std::string getSoname(const link_map &map) {
  ElfW(Addr) strings = 0;
  std::optional<size_t> offset;
  for (const ElfW(Dyn) *entry = map.l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_STRTAB)
      strings = entry->d_un.d_ptr;
    else if (entry->d_tag == DT_SONAME)
      offset = entry->d_un.d_val;
  }
  // The loader relocates this entry only where the section is writable.
  if (strings < map.l_addr)
    strings += map.l_addr;
  return offset ? reinterpret_cast<const char *>(strings + *offset) : "";
}

Expected<Libraries> Libraries::load(ArrayRef<std::string> names) {
  Libraries libraries;
  void *libc = dlopen("libc.so.6", RTLD_LAZY);
  for (const char *name : {"libgc.so.1", "libm.so.6", "libgcc_s.so.1"})
    if (void *handle = dlopen(name, RTLD_LAZY))
      libraries.system.push_back(handle);
  libraries.system.push_back(libc);

  // A library's calls to itself must not go to the compiler's functions of the
  // same names. But where `malloc` is replaced, as by a sanitizer, all must use
  // the replacement.
  int flags = RTLD_LAZY | RTLD_GLOBAL;
  if (dlsym(libc, "malloc") == dlsym(RTLD_DEFAULT, "malloc"))
    flags |= RTLD_DEEPBIND;
  for (const std::string &name : names) {
    std::string file = sys::fs::exists(name) ? getAbsolutePath(name) : name;
    void *handle = dlopen(file.c_str(), flags);
    if (!handle)
      return createStringError(dlerror());
    const link_map &map = *getLinkMap(handle);
    libraries.user.push_back(
        {handle, sys::fs::exists(name) ? file : getAbsolutePath(map.l_name),
         getSoname(map)});
  }
  return libraries;
}

const void *Libraries::lookupInUserLibraries(StringRef name) const {
  for (const Library &library : user)
    if (void *address = lookupIn(library.handle, name))
      return address;
  return nullptr;
}

const void *Libraries::lookup(StringRef name) const {
  if (const void *address = lookupInRuntime(name))
    return address;
  if (const void *address = lookupInUserLibraries(name))
    return address;
  // The process may have replaced a function of the system, such as `malloc`.
  std::string text = name.str();
  for (void *handle : system)
    if (dlsym(handle, text.c_str()))
      return dlsym(RTLD_DEFAULT, text.c_str());
  return nullptr;
}
