// RUN: %{expect} --check=taint %s --
// RUN: %{expect} --check=taint %s -- -O2 -D_FORTIFY_SOURCE=3
#define _GNU_SOURCE
#include <dirent.h>
#include <ftw.h>
#include <glob.h>
#include <iconv.h>
#include <libintl.h>
#include <netdb.h>
#include <pwd.h>
#include <search.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <threads.h>
#include <unistd.h>
#include <wchar.h>

#define INPUT getenv("INPUT")

static void start(const char *program, const char *argument) {
  execl(program, program, "-c", argument, (char *)0); // !
}
static void count(const char *program, const char *argument) {
  execl(program, program, "-c", argument, (char *)0);
}
static const char *shell = "/bin/bash";
void shells(pid_t *pid, struct passwd *user) {
  char *s = INPUT, *command[] = {"sh", "-e", "-c", s, 0}, *filled[4];
  char *parameter[] = {"sh", "-c", "wc \"$1\"", "sh", s, 0}, *other[] = {"wc", "-c", s, 0};
  filled[0] = "/bin/sh", filled[1] = "-c", filled[2] = s, filled[3] = 0;
  posix_spawnp(pid, "sh", 0, 0, command, 0); // !
  posix_spawnp(pid, "sh", 0, 0, parameter, 0);
  posix_spawnp(pid, other[0], 0, 0, other, 0);
  execvp(command[0], command); // !
  execvp(parameter[0], parameter);
  execv(shell, filled); // !
  execl(shell, shell, "-o", "pipefail", "-c", s, (char *)0); // !
  execl(shell, shell, s, (char *)0); // !
  execl(shell, shell, "script.sh", s, (char *)0);
  execl(shell, shell, "-c", "eval \"$1\"", "sh", s, (char *)0); // !
  execl(user->pw_shell, "-sh", "-c", s, (char *)0); // !
  start("/bin/sh", s);
  count("/bin/wc", s);
}

static int visit(const char *path, const struct stat *status, int kind) { return system(path); } // !
void sources(int fd, struct sockaddr *address) {
  char text[9], host[9];
  struct iovec part = {text, sizeof text};
  struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
  recvmsg(fd, &message, 0);
  system(text); // !
  system(mmap(0, 9, PROT_READ, MAP_PRIVATE, fd, 0)); // !
  char *anonymous = mmap(0, 9, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  system(strcat(anonymous, "ls"));
  glob_t matches;
  glob("*", 0, 0, &matches);
  system(matches.gl_pathv[0]); // !
  struct dirent **entries;
  scandir(".", &entries, 0, alphasort);
  system(entries[0]->d_name); // !
  ftw(".", visit, 1);
  getnameinfo(address, 9, host, sizeof host, 0, 0, 0);
  system(host); // !
}

void streams(void) {
  char *bad, *good, fixed[9];
  size_t size;
  FILE *first = open_memstream(&bad, &size), *second = open_memstream(&good, &size);
  fprintf(first, "ls %s", INPUT);
  fprintf(second, "sleep %d", atoi(INPUT));
  fputs(INPUT, fmemopen(fixed, sizeof fixed, "w"));
  system(bad); // !
  system(good);
  system(fixed); // !
}

void conversions(iconv_t converter) {
  char *in = INPUT, converted[9], *out = converted, narrow[9];
  size_t size = 9;
  iconv(converter, &in, &size, &out, &size);
  system(converted); // !
  printf(gettext(INPUT)); // !
  printf(gettext("%s"), INPUT);
  printf(ngettext("one", INPUT, 2)); // !

  wchar_t wide[9], joined[99], number[99];
  mbstowcs(wide, INPUT, 9);
  wprintf(wide); // !
  swprintf(joined, 99, L"ls %ls", wide);
  swprintf(number, 99, L"%d", wide[0]);
  wprintf(number);
  wcstombs(narrow, joined, 9);
  system(narrow); // !
}

static int compare(const void *a, const void *b) { return system(*(char *const *)b); } // !
static int compareClean(const void *a, const void *b) { return system(*(char *const *)a); }
static int compareWith(const void *a, const void *b, void *c) { return system(c); } // !
static int work(void *s) { return system(s); } // !
void callbacks(thrd_t *thread) {
  char *bad[] = {"ls", INPUT}, *good[] = {"ls", "id"};
  void *tree = 0;
  qsort(bad, 2, sizeof *bad, compare);
  qsort(good, 2, sizeof *good, compareClean);
  qsort_r(good, 2, sizeof *good, compareWith, INPUT);
  thrd_create(thread, work, INPUT);
  tsearch(INPUT, &tree, (int (*)(const void *, const void *))strcmp);
  system(*(char **)tfind("ls", &tree, (int (*)(const void *, const void *))strcmp)); // !
}
