// RUN: %{expect} --check=taint %s -- -std=c++20
// RUN: %if libcxx %{ %{expect} --check=taint %s -- -std=c++20 -stdlib=libc++ %}
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <list>
#include <map>
#include <memory>
#include <queue>
#include <regex>
#include <set>
#include <sstream>
#include <string>
#include <thread>
#include <tuple>
#include <unordered_map>
#include <variant>
#include <vector>

#define INPUT std::getenv("INPUT")
#define RUN(text) std::system((text).c_str())
namespace fs = std::filesystem;
using std::string;

void strings() {
  string s = INPUT, other = "ls", line;
  RUN(string("ls ") + s); // !
  RUN(string(s.begin(), s.end())); // !
  RUN(string(s.rbegin(), s.rend())); // !
  s = s + "!";
  RUN(s); // !
  s.swap(other);
  RUN(s);
  other.clear();
  other += "ls";
  RUN(other);
  std::ifstream file("jobs");
  RUN(string(std::istreambuf_iterator<char>(file), {})); // !
  std::stringstream stream;
  stream << file.rdbuf();
  stream >> line;
  RUN(line); // !
  std::smatch match;
  std::regex_search(line, match, std::regex("a(b)"));
  RUN(match[1].str()); // !
  line = "ls";
  RUN(line);
}

void paths() {
  fs::path path = "/opt", fixed = path / "bin";
  path /= INPUT;
  RUN(path); // !
  RUN(fixed);
  RUN((fixed / INPUT).parent_path().string()); // !
  RUN(fs::absolute(INPUT)); // !
  for (const fs::directory_entry &entry : fs::recursive_directory_iterator("."))
    RUN(entry.path().filename()); // !
}

template <class Sequence> void add(Sequence &bad, Sequence &good) {
  bad.push_back(INPUT);
  good.push_back("ls");
}
void containers() {
  std::deque<string> badDeque, goodDeque;
  add(badDeque, goodDeque);
  RUN(badDeque[0]); // !
  RUN(*(badDeque.begin() + 1)); // !
  RUN(goodDeque[0]);
  std::vector<string> badVector, goodVector;
  add(badVector, goodVector);
  RUN(badVector.back()); // !
  RUN(goodVector.back());
  std::list<string> badList, goodList;
  add(badList, goodList);
  RUN(badList.back()); // !
  RUN(goodList.back());
  std::map<string, std::vector<string>> badMap, goodMap;
  add(badMap["key"], goodMap["key"]);
  RUN(badMap.at("key")[0]); // !
  RUN(badMap.begin()->first);
  RUN(goodMap.at("key")[0]);
  std::unordered_map<int, string> badTable, goodTable;
  badTable[1] = INPUT, goodTable[1] = "ls";
  RUN(badTable.at(1)); // !
  RUN(goodTable.at(1));
  std::set<string> set = {INPUT};
  RUN(*set.begin()); // !
  std::queue<string> queue;
  queue.push(INPUT);
  RUN(queue.front()); // !
}

void wrappers() {
  std::tuple<string, string> tuple(INPUT, "ls");
  RUN(std::get<0>(tuple)); // !
  RUN(std::get<1>(tuple));
  std::variant<int, string> variant = string(INPUT);
  RUN(std::get<string>(variant)); // !
  RUN(*std::make_shared<string>(INPUT)); // !
  RUN(*std::make_unique<string>(INPUT)); // !
  RUN(*std::make_unique<string>("ls"));
}

static void work(const string &command) { RUN(command); } // !
void threads() {
  string command = INPUT;
  std::thread(work, command).join();
  std::thread([&] { RUN(command); }).join(); // !
}
