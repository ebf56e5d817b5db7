//===- Command.cpp - From a build's command to a parse --------------------===//

#include "tools/subtype-qual/Command.h"

#include "tools/subtype-qual/Parse.h"

#include "clang/Driver/ToolChain.h"
#include "clang/Driver/Types.h"
#include "clang/Options/Options.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/Path.h"

#include <map>
#include <set>

using namespace clang::options;
using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;
using clang::driver::ToolChain;
namespace path = llvm::sys::path;
namespace types = clang::driver::types;

namespace {
/// An option with its values, as the command spells them.
using CompilerFlag = std::vector<std::string>;

/// A compiler's command, taken apart.
struct Command {
  explicit Command(const Job &job);

  std::string compiler;
  /// How the command names the job's file.
  std::string spelling;
  /// What the compiler's name implies, and the `-x` that covers the file.
  CompilerFlag target, language;
  /// Each with whether it has to stay, whatever Clang thinks of it.
  std::vector<std::pair<CompilerFlag, bool>> flags;
  std::vector<Input> inputs;
};
} // namespace

static types::ID getType(StringRef file) {
  return types::lookupTypeForExtension(path::extension(file).substr(1));
}

static bool isSource(types::ID type) {
  return is_contained({types::TY_C, types::TY_CXX, types::TY_PP_C,
                       types::TY_PP_CXX, types::TY_CXXModule},
                      type);
}

bool qualifiers::hasSourceExtension(StringRef path) {
  return isSource(getType(path));
}

/// Skips launchers such as `icecc` and `env CCACHE_DISABLE=1 ccache`.
static ArrayRef<std::string> skipLaunchers(ArrayRef<std::string> words) {
  auto isCompiler = [](StringRef word) {
    return !word.starts_with("-") && !word.contains('=') &&
           getType(word) == types::TY_INVALID &&
           !ToolChain::getTargetAndModeFromProgramName(word).ModeSuffix.empty();
  };
  ArrayRef<std::string> rest = words.drop_until(isCompiler);
  // After the first option of the compiler, such a word is a value.
  if (rest.empty() || any_of(words.drop_back(rest.size()), [](StringRef word) {
        return word.size() > 1 && word[0] == '-' &&
               StringRef("cIDo").contains(word[1]);
      }))
    return words;
  while (rest.size() > 1 && isCompiler(rest[1]))
    rest = rest.drop_front();
  return rest;
}

static bool matchesAny(const opt::Option &option,
                       std::initializer_list<ID> ids) {
  return any_of(ids, [&](ID id) { return option.matches(id); });
}

Command::Command(const Job &job) {
  ArrayRef<std::string> words =
      job.isFromDatabase ? skipLaunchers(job.command) : ArrayRef(job.command);
  compiler = words.consume_front();
  auto name = ToolChain::getTargetAndModeFromProgramName(compiler);
  if (Triple(name.TargetPrefix).getArch() != Triple::UnknownArch)
    target = {"--target=" + name.TargetPrefix};
  constexpr StringLiteral clMode = "--driver-mode=cl";
  bool isCl = is_contained(words, clMode) ||
              (name.DriverMode && name.DriverMode == clMode);

  SmallVector<const char *> pointers;
  for (const std::string &word : words)
    pointers.push_back(word.c_str());
  opt::InputArgList list(pointers.begin(), pointers.end());
  std::string chosen;
  for (unsigned next = 0; next < words.size();) {
    unsigned first = next;
    std::unique_ptr<opt::Arg> argument =
        words[first].empty()
            ? nullptr
            : clang::getDriverOptTable().ParseOneArg(
                  list, next, opt::Visibility(isCl ? CLOption : ClangOption));
    if (!argument) {
      // The option lacks its value, which Clang will say if that matters.
      if (!words[first].empty() && !job.isFromDatabase)
        flags.push_back({{words[first]}, false});
      next = first + 1;
      continue;
    }
    const opt::Option &option = argument->getOption();
    if (option.matches(OPT_x)) {
      chosen = argument->getValue();
    } else if (matchesAny(option, {OPT_INPUT, OPT__DASH_DASH})) {
      bool isChosen = !chosen.empty() && chosen != "none";
      for (StringRef input : argument->getValues()) {
        inputs.push_back({getRealPath(input, job.directory),
                          isSource(isChosen ? types::lookupTypeForTypeSpecifier(
                                                  chosen.c_str())
                                            : getType(input))});
        if (inputs.back().path == job.file) {
          spelling = input;
          language = isChosen ? CompilerFlag{"-x", chosen} : CompilerFlag();
        }
      }
    } else if (!matchesAny(option, {OPT_o, OPT_M_Group, OPT_save_temps_EQ,
                                    OPT_v, OPT_H, OPT__HASH_HASH_HASH,
                                    OPT_gen_cdb_fragment_path, OPT_fplugin_EQ,
                                    OPT_fplugin_arg, OPT_Action_Group})) {
      flags.push_back(
          {CompilerFlag(words.begin() + first, words.begin() + next),
           matchesAny(option, {OPT_D, OPT_U, OPT_I, OPT_isystem, OPT_iquote,
                               OPT_include, OPT_Xclang})});
    }
  }
}

std::vector<Input> qualifiers::getInputs(const Job &job) {
  return Command(job).inputs;
}

/// Finds which of `flags` Clang refuses after `start`, by trying them. No list
/// could keep up with every compiler's options and their values.
static std::set<CompilerFlag> findRefused(const Job &job,
                                          ArrayRef<std::string> start,
                                          ArrayRef<CompilerFlag> flags,
                                          ArrayRef<std::string> end) {
  std::set<CompilerFlag> refused;
  auto works = [&] {
    Job trial{job.file, job.directory, start.vec()};
    for (const CompilerFlag &flag : flags)
      if (!refused.contains(flag))
        append_range(trial.command, flag);
    append_range(trial.command, end);
    return acceptsCommand(trial);
  };
  if (works())
    return refused;
  refused.insert(flags.begin(), flags.end());
  if (!works())
    return {};
  // One flag may need another that follows it.
  for (size_t count = SIZE_MAX; count != refused.size();) {
    count = refused.size();
    for (const CompilerFlag &flag : flags)
      if (refused.erase(flag) && !works())
        refused.insert(flag);
  }
  return refused;
}

std::vector<std::string>
qualifiers::adjustCommands(MutableArrayRef<Job> jobs,
                           ArrayRef<GlobPattern> droppedFlags,
                           ArrayRef<std::string> extraFlags) {
  std::map<std::vector<CompilerFlag>, std::set<CompilerFlag>> verdicts;
  std::set<std::string> ignored;
  for (Job &job : jobs) {
    Command command(job);
    erase_if(command.flags, [&](const auto &entry) {
      return any_of(droppedFlags, [&](const GlobPattern &pattern) {
        return pattern.match(entry.first.front()) ||
               pattern.match(join(entry.first, " "));
      });
    });
    command.flags.insert(command.flags.begin(), {command.target, false});
    CompilerFlag end = command.language;
    append_values(end, "--",
                  command.spelling.empty() ? job.file : command.spelling);

    std::set<CompilerFlag> refused;
    if (job.isFromDatabase) {
      std::vector<CompilerFlag> doubtful;
      for (const auto &[flag, mustStay] : command.flags)
        if (!mustStay && !flag.empty())
          doubtful.push_back(flag);
      std::vector<CompilerFlag> key = doubtful;
      append_values(key, command.language,
                    CompilerFlag{command.compiler, job.directory,
                                 path::extension(job.file).str()});
      auto [verdict, isNew] = verdicts.try_emplace(key);
      if (isNew)
        verdict->second = findRefused(job, command.compiler, doubtful, end);
      refused = verdict->second;
    }

    job.command = {command.compiler};
    for (const auto &[flag, mustStay] : command.flags)
      if (refused.contains(flag))
        ignored.insert(join(flag, " "));
      else
        append_range(job.command, flag);
    append_range(job.command, extraFlags);
    append_range(job.command, end);
  }
  return {ignored.begin(), ignored.end()};
}
