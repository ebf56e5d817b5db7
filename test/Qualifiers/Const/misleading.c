// RUN: %{expect} --check=const %s --
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

// A parameter that is not used may be an output to come.
int stub(int *out) { (void)out; return -1; }
int ignored(int *out) { return -1; }
int checked(int *out, int *also) { return out == NULL || !also ? -1 : -2; }
int viaStub(int *out) { return stub(out); }

// The const would be lost on the way.
char *extension(char *name) { return strrchr(name, '.'); }
char *viaLocal(char *name) { char *dot = strchr(name, '.'); return dot ? dot + 1 : 0; }
void viaOutput(char *name, char **dot) { *dot = strstr(name, ".."); }
long parse(char *text, char **end) { return strtol(text, end, 10); }
char *rest(char *text) { char *end; strtol(text, &end, 10); return end; }
void keep(pthread_key_t key, void *value) { pthread_setspecific(key, value); }

// Here it is not.
const char *suffix(char *name) { return strrchr(name, '.'); } // !
int stem(char *name) { char *dot = strchr(name, '.'); return dot - name; } // !
char *copy(char *name) { return strdup(name); } // !
static char *clone(const char *s) { return strcpy(malloc(strlen(s) + 1), s); }
char *cloned(char *name) { return clone(name); } // !
int isNumber(char *text) { char *end; strtol(text, &end, 10); return !*end; } // !
long number(char *text) { return strtol(text, NULL, 10); } // !

// The two ends of a range change together, or not at all.
void wipe(char *begin, char *end) { while (end != begin) *--end = 0; }
void fill(char *begin, char *end) { for (char *p = begin; p < end; ++p) *p = 0; }
void clear(char *begin, char *end) { memset(begin, 0, end - begin); }
void cursor(char **next, char *end) { while (*next < end) *(*next)++ = 0; }
void bytes(char *begin, void *end) { while (begin < (char *)end) *begin++ = 0; }
int sum(int *begin, int *end) { int n = 0; while (begin != end) n += *begin++; return n; } // !!
void assign(int *to, int *from) { if (to != from) *to = *from; } // !

// Clang ignores GCC's `access`, and seldom gets to see it.
#if defined(__GNUC__) && !defined(__clang__)
#define OUT(n) __attribute__((access(write_only, n)))
#else
#define OUT(n)
#endif
__attribute__((access(write_only, 1))) int direct(int *out);
int direct(int *out) { return *out; }
OUT(2) int wrapped(int *in, int *out) { return *in + *out; } // !
int trailing(int *out) __attribute__((access(read_write, 1)));
int trailing(int *out) { return *out; }
__attribute__((access(read_only, 1))) int input(int *in) { return *in; } // !
