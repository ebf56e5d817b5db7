// Constant arguments rule out branches in C++ too. See flags.c.
// RUN: %{expect} --check=taint %s -- -std=c++20 -w
extern "C" char *getenv(const char *);
extern "C" int system(const char *);
#define INPUT getenv("INPUT")

struct Options { bool dry = true; };
static void byDefault(char *s, bool dry = true) { if (!dry) system(s); }
static void byReference(char *s, const Options &o) { if (!o.dry) system(s); }
static void byPointer(char *s, void *log) { if (log) system(s); }
struct Runner {
  bool dry;
  void run(char *s) const { if (!dry) system(s); }
  void runIf(char *s, bool wanted) { if (wanted) system(s); }
};
void ruledOut(Runner &other) {
  Options options{};
  Runner runner{true};
  byDefault(INPUT);
  byReference(INPUT, options);
  byPointer(INPUT, nullptr);
  runner.run(INPUT);
  other.runIf(INPUT, false);
}

static void captured(char *s, bool dry) { [&] { dry = false; }(); if (!dry) system(s); } // !
static void bound(char *s, bool dry) { bool &same = dry; same = false; if (!dry) system(s); } // !
static void copied(char *s, bool dry) { [=]() mutable { dry = false; if (!dry) system(s); }(); } // !
struct Once {
  mutable bool dry;
  void run(char *s) const { dry = false; if (!dry) system(s); } // !
};
struct Countdown {
  mutable int left;
  void run(char *s) const { --left; if (!left) system(s); } // !
};
struct Resets {
  bool dry;
  void reset() { *this = {}; }
  void run(char *s) const { if (!dry) system(s); } // !
};
struct Job {
  void operator()(char *s, bool dry, bool wanted) { if (wanted) system(s); } // !
};
void possible() {
  captured(INPUT, true);
  bound(INPUT, true);
  copied(INPUT, true);
  Once once{true};
  once.run(INPUT);
  Countdown countdown{1};
  countdown.run(INPUT);
  Resets resets{true};
  resets.reset();
  resets.run(INPUT);
  Job()(INPUT, false, true);
}
