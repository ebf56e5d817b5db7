// REQUIRES: fmt
// RUN: %{expect} --check=taint %s -- -std=c++20
#include <cstdlib>
#include <fmt/format.h>

void formats() {
  const char *input = std::getenv("INPUT");
  std::string text = input, appended;
  std::system(fmt::format("ls {}", input).c_str()); // !
  std::system(fmt::format("ls {}", text).c_str()); // !
  std::system(fmt::format("sleep {}", std::atoi(input)).c_str());
  fmt::format_to(std::back_inserter(appended), "ls {}", input);
  std::system(appended.c_str()); // !
  fmt::memory_buffer buffer;
  fmt::format_to(std::back_inserter(buffer), "ls {}", input);
  std::system(fmt::to_string(buffer).c_str()); // !
  fmt::print(fmt::runtime(text)); // !
  fmt::print("{}", text);
}
