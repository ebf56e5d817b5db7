// RUN: subtype-qual %s -- 2>&1 | FileCheck %s --implicit-check-not=warning:

extern "C" char *getenv(const char *);
extern "C" int system(const char *);

// CHECK: :[[#@LINE+1]]:16: warning: parameter 'n' of 'twice' can refer to const
int twice(int &n) { return n + n; }

// A template may take the address of whichever overload fits, so this one stays.
int peek(char *s) { return *s; }
template <class T> int use(T t) {
  int (*f)(T) = peek;
  return f(t);
}

// CHECK: :[[#@LINE+1]]:[[#]]: warning: tainted data reaches a command in 'system'
static int run(const char *command) { return system(command); }
int (*hook)(const char *) = run;
// CHECK: :[[#@LINE+1]]:[[#]]: note: passed to a function through a pointer
int main() { return hook(getenv("COMMAND")); }
