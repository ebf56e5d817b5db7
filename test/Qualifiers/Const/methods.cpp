// RUN: %{expect} --check=const --methods %s -- -std=c++20
// RUN: subtype-qual --check=const %s -- -std=c++20 2>&1 | FileCheck %s
// CHECK: subtype-qual: 0 findings in 1 unit
#include <vector>

struct Node {
  int value;
  int *cell;
  mutable int hits;
  std::vector<int> items;

  int get() { return value; } // !
  int twice() noexcept;
  auto first() -> int { return items[0]; } // !
  int total() { int n = 0; for (int item : items) n += item; return n; } // !
  int captured() { return [this] { return get(); }(); } // !
  int operator[](int index) { return items[index]; } // !

  void set(int n) { value = n; }
  void reset() { set(0); }
  void deep() { *cell = 0; }
  void count() { ++hits; }
  int &place() { return value; }
  Node *self() { return this; }
  void inLambda() { [this] { value = 0; }(); }
  void inGeneric() { [this](auto n) { overloaded(n); }; }
  int inType() { decltype((value)) same = *cell; return same + value; }
  void unlink(Node *node) { if (node != this) node->value = 0; }
  int unused() { return 1; }
  int overloaded(int) { return value; }
  int overloaded(long) const { return -value; }
  int lvalue() & { return value; }
  int pointed() { return value; }
  operator bool() { return value; }
  int operator()() { return value; }
  template <class T> T as() { return value; }
  int configured() {
#ifdef COUNT
    ++value;
#endif
    return value;
  }
};
int Node::twice() noexcept { return get() * 2; } // !
auto pointer = &Node::pointed;

// A parameter can follow the member functions that are called on it.
int read(Node &node) { return node.twice() + node[0]; } // !

struct Shape { int sides; virtual int count() { return sides; } virtual int area() const; };
struct Square : Shape { int area() { return sides; } };
struct Key { int n; bool operator==(const Key &other) { return n == other.n; } }; // !
