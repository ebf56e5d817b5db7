// RUN: %{expect} --check=const %s --
#include <stdlib.h>

int all(char *s) { return *s; } // NOLINT
int named(char *s) { return *s; } /* NOLINT(other, subtype-const) */
int glob(char *s) { return *s; } // NOLINT(subtype-*): a reason
int other(char *s) { return *s; } /* NOLINT(subtype-taint) */ // !
int quoted(char *s) { return *s + *"NOLINT"; } // !
// NOLINTNEXTLINE
int next(char *s) { return *s; }
int after(char *s) { return *s; } // !
// NOLINTBEGIN(subtype-const)
int inside(char *s) { return *s; }
// NOLINTEND(subtype-const)
int outside(char *s) { return *s; } // !

// A parameter that stays keeps its callers' as they are.
int caller(char *s) { return all(s); }

// RUN: subtype-qual --check=taint %s -- 2>&1 | FileCheck --implicit-check-not=warning: %s
void run(void) {
  system(getenv("A")); // NOLINT(subtype-taint)
  // CHECK: nolint.c:[[@LINE+1]]:3: warning:
  system(getenv("B")); // NOLINT(subtype-const)
}

// A comment in the definition of a macro covers its uses, and only those.
#define TRUSTED(text) system(text) // NOLINT(subtype-taint)
#define OUTER(text) TRUSTED(text)
#define PLAIN(text) system(text)
void expand(void) {
  TRUSTED(getenv("A"));
  OUTER(getenv("B"));
  PLAIN(0 + TRUSTED(getenv("C")) ? "a" : "b");
  // CHECK: nolint.c:[[@LINE+1]]:25: warning:
  TRUSTED(getenv("D")); PLAIN(getenv("E"));
}
