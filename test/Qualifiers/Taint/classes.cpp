// RUN: %{expect} --check=taint %s -- -std=c++17
// RUN: %{expect} --check=taint %s -- -std=c++20
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <iostream>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#define INPUT std::getenv("INPUT")
using std::string;

void strings() {
  string bad = INPUT, good = "ls", appended = good, line, word;
  appended += bad;
  std::system(bad.c_str()); // !
  std::system(good.c_str());
  std::system(appended.data()); // !
  std::system((good + " " + bad.substr(1)).c_str()); // !
  std::system((good + std::to_string(std::stoi(bad)) + std::to_string(bad.size())).c_str());
  std::string_view view = bad;
  std::system(string(view).c_str()); // !
  string copied;
  for (char c : bad)
    copied.push_back(c);
  std::system(copied.c_str()); // !

  std::vector<char> bytes(bad.begin(), bad.end());
  std::system(string(bytes.begin(), bytes.end()).c_str()); // !

  std::ifstream file("jobs");
  std::getline(file, line);
  std::cin >> word;
  std::system(line.c_str()); // !
  std::system(word.c_str()); // !
  int number;
  std::cin >> number;
  std::ostringstream dirty, clean;
  dirty << "ls " << bad;
  clean << "sleep " << number << good;
  std::system(dirty.str().c_str()); // !
  std::system(clean.str().c_str());
}

class Job {
public:
  Job(string user, const string &command) : user(std::move(user)), command(command) {}
  const string &getUser() const { return user; }
  const string &getCommand() const { return command; }

private:
  string user, command;
};
static void assign(const char *&to, const char *from) { to = from; }
template <class T> T identity(T value) { return value; }
struct AtExit {
  const char *command;
  ~AtExit() { std::system(command); } // !
};
void objects() {
  Job a(INPUT, "ls"), b("root", INPUT), c = b;
  std::system(a.getUser().c_str()); // !
  std::system(a.getCommand().c_str());
  std::system(c.getUser().c_str());
  std::system(c.getCommand().c_str()); // !
  const char *s;
  assign(s, INPUT);
  std::system(s); // !
  std::system(identity(INPUT)); // !
  std::system(identity(string("ls")).c_str());
  AtExit guard{INPUT};
  auto [first, second] = std::pair<const char *, const char *>(INPUT, "ls");
  std::system(first); // !
  std::system(second);
}

struct Action { virtual void run(const char *) = 0; };
struct Shell : Action { void run(const char *s) override { std::system(s); } }; // !
struct Other { void run(const char *s) { std::system(s); } };
struct Pointed { void run(const char *s) { std::system(s); } }; // !
void dispatch(Action &action, Other &other, Pointed &pointed) {
  action.run(INPUT);
  other.run("ls");
  auto method = &Pointed::run;
  (pointed.*method)(INPUT);
}

void lambdas() {
  const char *bad = INPUT, *good = "ls", *later = "ls";
  [=] {
    std::system(bad); // !
    std::system(good);
  }();
  [&] { later = bad; }();
  std::system(later); // !
  auto same = [](auto s) { return s; };
  std::system(same(good));
  std::system(same(bad)); // !
  std::function<void(const char *)> held = [](const char *s) { std::system(s); }; // !
  held(bad);
  void (*plain)(const char *) = [](const char *s) { std::system(s); }; // !
  plain(bad);
}

void containers() {
  std::vector<string> bad, good = {"ls"};
  bad.push_back(INPUT);
  std::system(bad[0].c_str()); // !
  std::system(good[0].c_str());
  std::for_each(bad.begin(), bad.end(), [](const string &s) { std::system(s.c_str()); }); // !
  std::map<string, string> map;
  map["key"] = INPUT;
  std::system(map.at("key").c_str()); // !
  std::unordered_map<int, string> table;
  table[1] = INPUT;
  std::system(table.find(1)->second.c_str()); // !
  std::list<const char *> list = {INPUT};
  std::system(list.front()); // !
  auto unique = std::make_unique<Job>("root", INPUT);
  std::system(unique->getCommand().c_str()); // !
  std::system(unique->getUser().c_str());
  auto shared = std::make_shared<string>(INPUT);
  std::system(shared->c_str()); // !
  std::optional<string> optional = INPUT;
  std::system(optional->c_str()); // !
}

void exceptions() {
  const char *s = "ls";
  try {
    s = INPUT;
    throw std::runtime_error(s);
  } catch (const std::exception &error) {
    std::system(s); // !
    std::system(error.what()); // !
  }
}

int main(int argc, char **argv) {
  std::vector<string> arguments(argv + 1, argv + argc);
  for (const string &argument : arguments)
    std::system(argument.c_str()); // !
}
