// RUN: %{expect} --check=const %s -- -std=c++20
#include <compare>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

// `using` makes overloads of lambdas, and of the members of a base.
struct Doc { int n; };
template <class... F> struct Any : F... { using F::operator()...; };
int visited(std::variant<Doc, int> v) {
  return std::visit(Any{[](Doc &d) { return d.n; }, [](auto &) { return -1; }}, v);
}
struct Base { int take(Doc &d) { return d.n; } };
struct Derived : Base { using Base::take; template <class T> int take(T &) { return -1; } };
struct Built { int n; explicit Built(Doc &d) : n(d.n) {} };
struct Inherits : Built { using Built::Built; template <class T> explicit Inherits(T &t) : Built(t) { n = -1; } };

// Functions of different scopes meet in a call, whichever of them it chose.
namespace app { struct Msg { int id; }; int encode(Msg &m) { return m.id; } }
template <class T> int encode(T &) { return -1; }
int send() { app::Msg m{7}; return encode(m); }
namespace one { int pick(int *p) { return *p; } }
namespace two { int pick(const void *) { return -1; } }
int picked(const int *p) { using one::pick; using two::pick; return pick(p); }
namespace app { int weigh(Msg &m) { return m.id; } } // !
template <class T> int weigh(const T &, int) { return -1; }
int weighed() { app::Msg m{7}; return weigh(m) + weigh(m, 1); }
int size(std::vector<long> &v) { return -v.size(); }
int measured(const std::vector<long> &v) { return size(v); }
std::ostream &operator<<(std::ostream &out, Doc &d) { return out << d.n << ' '; } // !
void log(std::ostream &out, Doc &d) { out << d; } // !

// A reference to const also takes what converts to its type.
int show(std::string &s) { return s.size(); }
int show(std::string_view) { return -1; }
int print(std::string &s) { return s.size(); } // !
int print(int) { return -1; }
int zero(long &n) { return n; }
int zero(const void *) { return -1; }
struct Pair { int a, b; };
struct Span { int from, to; };
int braces(Pair &p) { return p.a; }
int braces(Span s) { return s.from; }
int braced() { return braces({1, 2}); }

// Conversions.
struct View { int n; View(Doc &d) : n(d.n) {} };
struct Copy { int n; explicit Copy(Doc &d) : n(d.n) {} }; // !
struct Number { int n; operator int() const { return n; } };
int operator+(Number &a, int b) { return a.n - b; }

// Traits.
struct Asked { int n; explicit Asked(Doc &d) : n(d.n) {} };
static_assert(!std::is_constructible_v<Asked, const Doc &>);
struct Builtin { int n; explicit Builtin(Doc &d) : n(d.n) {} };
static_assert(!__is_constructible(Builtin, Doc));
int probed(Doc &d) { return d.n; }
template <class T> concept Probed = requires(T t) { probed(t); };
static_assert(!Probed<const Doc>);
int call(std::function<int(Doc &)>);
int call(std::function<int(const Doc &)>);
int called() { return call([](Doc &d) { return d.n; }); }
int stored() { return std::function<int(Doc &)>([](Doc &d) { return d.n; }) != nullptr; } // !

// Comparisons are also tried in reverse.
struct Left { int n; bool operator==(Left &other) { return n == other.n; } };
struct Key { int n; };
bool operator==(Key &a, Key &b) { return a.n++ == b.n; }
struct Cell { int n; };
bool operator==(Cell &a, Pair &b) { return a.n == b.a; }
bool operator==(const Pair &, const Cell &);

// The const twin of an accessor has to take the same call.
struct Row {
  int x;
  int &at(int i = 0) { return x; }
  const int &at(int i) const { return x; }
  int &by(int i = 0) { return x; }
  const int &by(int i = 1) const { return x; }
  int &on(int i = 0) { return x; }
  const int &on(int i = 0) const { return x; }
  int &of() & { return x; }
  const int &of() const && { return x; }
};
int omitted(Row &r) { return r.at(); }
int given(Row &r) { return r.at(1); } // !
int otherDefault(Row &r) { return r.by(); }
int sameDefault(Row &r) { return r.on(); } // !
int qualified(Row &r) { return r.of(); }

// A reference that is kept must not take a temporary.
struct Lexer { std::string_view rest; explicit Lexer(std::string &text) : rest(text) {} };
struct Holder { const Doc &doc; explicit Holder(Doc &d) : doc(d) {} };
struct Owner { std::string name; explicit Owner(std::string &s) : name(s) {} }; // !
struct Index {
  const int *first;
  std::vector<std::string_view> words;
  std::vector<std::string> copies;
  void point(Doc &d) { const int *p = &d.n; first = p; }
  void add(std::string &word) { words.push_back(word); }
  void copy(std::string &word) { copies.push_back(word); } // !
};
std::string_view head(std::string &s) { return std::string_view(s).substr(0, 1); }
auto later(Doc &d) { return [&] { return d.n; }; }
int local(std::string &s) { std::string_view v = s; return v.size(); } // !
struct Labelled { const char *label; };
const char *label(Labelled &l) { return l.label; } // !
static const Doc *current;
static void choose(const Doc *d) { current = d; }
void viaCallee(Doc &d) { choose(&d); }
struct Counter {
  const char *name;
  int n;
  void add(const std::string &s) { n += s.size(); }
  void twice(std::string &s) { add(s); add(s); } // !
};
