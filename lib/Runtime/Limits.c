//===- Limits.c - How much memory this process may use --------------------===//

#include "lib/Runtime/Internal.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/// Lowers `limit` to the number in the file `name` of the control group `group`
/// and of each group above it, since all of them apply. A container sees its
/// own group at the top, whatever `group` says.
static size_t applyGroups(size_t limit, const char *root, const char *mount,
                          char *group, const char *name) {
  for (;;) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s%s%s/%s", root, mount, group, name);
    FILE *file = fopen(path, "re");
    if (file) {
      // A group without a limit says `max`.
      size_t bytes;
      if (fscanf(file, "%zu", &bytes) == 1 && bytes < limit)
        limit = bytes;
      fclose(file);
    }
    char *slash = strrchr(group, '/');
    if (!slash)
      return limit;
    *slash = 0;
  }
}

size_t subtype_find_memory_limit(const char *root) {
  size_t limit = (size_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  char line[PATH_MAX];
  snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
  FILE *groups = fopen(line, "re");
  if (!groups)
    return limit;
  // Each line is `number:controllers:group`. Version 2 names no controllers.
  while (fgets(line, sizeof line, groups)) {
    char *rest = line;
    strsep(&rest, ":");
    char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
    if (!group)
      continue;
    if (!*controllers)
      limit = applyGroups(limit, root, "/sys/fs/cgroup", group, "memory.max");
    else if (strstr(controllers, "memory"))
      limit = applyGroups(limit, root, "/sys/fs/cgroup/memory", group,
                          "memory.limit_in_bytes");
  }
  fclose(groups);
  return limit;
}
