// RUN: %{expect} --check=const %s -- -std=c++20
#include <cstring>
#include <map>
#include <memory>
#include <new>
#include <string>
#include <vector>

struct Box {
  int value;
  mutable int hits;
  int get() const { return value; }
  int plain() { return value; }
  int &at() { return value; }
  const int &at() const { return value; }
  int side() { return 1; }
  int side() const { return 2; }
  explicit Box(int *from = nullptr) : value(*from) {} // !
  int plus(Box &other) const; // Declared here, reported below.
  static int peek(Box *box) { return box->value; } // !
  friend bool operator==(Box &a, Box &b) { return a.value == b.value; } // !!
};
int Box::plus(Box &other) const { return value + other.get(); } // !

int viaAccessor(Box &box) { return box.at(); } // !
void setViaAccessor(Box &box) { box.at() = 1; }
int nonConstMethod(Box &box) { return box.plain(); }
int otherOverload(Box &box) { return box.side(); }
void mutableMember(Box &box) { ++box.hits; }
Box copy(Box &box) { return box; } // !
int reference(Box &box) { Box &same = box; auto &again = same; return again.value; } // !
int deduced(int *p) { auto q = p; auto *r = q + 1; return *r; } // !
int assignedLater(int *p) { int n = 0; auto q = &n; q = p; return *q; }
int casted(void *p) { return *static_cast<int *>(p); } // !
void constCasted(int *p) { const int *q = p; *const_cast<int *>(q) = 0; }
int declaredType(int *p) { decltype(p) q = new int; return *q = *p; }
void unnamed(int *) {}
void deleted(int *p) { delete p; }
void thrown(int *p) { throw p; }
void placed(void *p) { new (p) int; }
void bound(std::pair<int, int> &p) { auto &[a, b] = p; a = b; }
void rebound(int *&p) { p = nullptr; }
Box moved(Box &box) { return std::move(box); }

int size(std::vector<int> &v) { return v.size() + v[0] + v.front(); } // !
int sum(std::vector<int> &v) { int s = 0; for (int x : v) s += x; return s; } // !
int sumByReference(std::vector<int> &v) { int s = 0; for (auto &x : v) s += x; return s; } // !
void reset(std::vector<int> &v) { for (auto &x : v) x = 0; }
void flags(std::vector<bool> &v) { for (auto x : v) x = true; }
void push(std::vector<int> &v) { v.push_back(1); }
int lookUp(std::map<int, int> &m) { return m[0]; }
char initial(std::string &s) { return s.empty() ? ' ' : s[0]; } // !
void capitalise(std::string &s) { s[0] = 'A'; }
std::string joined(std::string &s, char *t) { return s + t; } // !!
bool slash(char *s) { return std::strchr(s, '/'); } // !
void cut(char *s) { *std::strchr(s, '/') = 0; }
void owner(std::unique_ptr<Box> &box) { box->value = 0; }

int lambdas(int *in, // !
            int *out) {
  int calls = 0;
  auto read = [](int *p) { return *p; }; // !
  int (*pointer)(int *) = [](int *p) { return *p; };
  [&] { *out = read(in) + pointer(out) + ++calls; }();
  return [=] { return *in; }();
}
void initCapture(int *p) { [q = p] { *q = 0; }(); }

int distinct(int *p) { return *p; } // !
int distinct(double *p) { return *p; } // !
int text(char *s) { return *s; }
int text(const std::string &s) { return s[1]; }
struct Base { virtual int visit(const int *p) { return *p; } };
struct Hider : Base { int visit(int *p) { return *p; } };
struct Member { int read(int *p) { return *p; } };
auto member = &Member::read;

template <class T> T scaled(int *p, T factor) { int n = *p; return n * factor; } // !
int useScaled(int *p) { return scaled(p, 2) + scaled(p, 2.0); } // !
template <class T> T front(T *p) { return *p; }
int useFront(int *p) { return front(p); }
template <class T> int special(int *p) { return *p; }
template <> int special<char>(int *p) { return *p; }
template <class T> struct Holder { int read(int *p) { return *p; } };
template struct Holder<int>;
template <class T> void apply(int *p, T t) { t(p); }
void useApply(int *p) { apply(p, [](const int *) {}); special<int>(p); }
