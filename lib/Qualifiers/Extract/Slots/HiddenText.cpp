//===- HiddenText.cpp - Text that the parser never saw --------------------===//

#include "lib/Qualifiers/Extract/Slots/HiddenText.h"

#include "lib/Qualifiers/Extract/RawTokens.h"

#include "clang/Lex/MacroArgs.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace subtype::qualifiers;

class HiddenText::Callbacks : public PPCallbacks {
public:
  Callbacks(Preprocessor &preprocessor, std::shared_ptr<HiddenText> text)
      : preprocessor(preprocessor), sources(preprocessor.getSourceManager()),
        text(std::move(text)) {}

  void LexedFileChanged(FileID file, LexedFileChangeReason reason,
                        SrcMgr::CharacteristicKind kind, FileID,
                        SourceLocation) override {
    if (reason == LexedFileChangeReason::EnterFile && !SrcMgr::isSystem(kind) &&
        sources.getFileEntryRefForID(file))
      text->inclusions.push_back(file);
  }
  void SourceRangeSkipped(SourceRange range, SourceLocation) override {
    if (!sources.isInSystemHeader(range.getBegin()))
      text->addSkipped(preprocessor, range);
  }
  void MacroExpands(const Token &name, const MacroDefinition &definition,
                    SourceRange, const MacroArgs *arguments) override {
    if (!sources.isInSystemHeader(name.getLocation()))
      text->addExpansion(preprocessor, name, *definition.getMacroInfo(),
                         arguments);
  }

private:
  Preprocessor &preprocessor;
  const SourceManager &sources;
  std::shared_ptr<HiddenText> text;
};

std::shared_ptr<HiddenText> HiddenText::watch(Preprocessor &preprocessor) {
  auto text = std::make_shared<HiddenText>();
  preprocessor.addPPCallbacks(std::make_unique<Callbacks>(preprocessor, text));
  return text;
}

//===----------------------------------------------------------------------===//
// Skipped text
//===----------------------------------------------------------------------===//

/// `definition` is what follows `#define`.
void HiddenText::addAlternative(ArrayRef<Token> definition) {
  StringRef name = getWord(definition.consume_front());
  Alternative &alternative = alternatives[name].emplace_back();
  alternative.omission = segments.size() - 1;
  if (!definition.empty() && definition.front().is(tok::l_paren) &&
      !definition.front().hasLeadingSpace()) {
    while (!definition.empty() && definition.front().isNot(tok::r_paren))
      if (StringRef word = getWord(definition.consume_front()); !word.empty())
        alternative.parameters.push_back(word);
    definition = definition.drop_front(!definition.empty());
  }
  alternative.body = definition;
  for (auto [index, token] : llvm::enumerate(definition))
    if (StringRef word = getWord(token);
        !word.empty() && !isMemberName(definition, index) &&
        !llvm::is_contained(alternative.parameters, word))
      alternative.freeNames.push_back(word);
}

/// `tokens` are those of the last segment.
void HiddenText::addSignatures(ArrayRef<Token> tokens) {
  llvm::DenseSet<const char *> places;
  findSignatureUses(tokens, [&](StringRef scope, StringRef name) {
    segments.back().names.push_back(name == "*" ? scope : name);
    places.insert(name.data());
  });
  for (size_t index = 0; index + 1 < tokens.size(); ++index) {
    StringRef name = getWord(tokens[index]);
    if (tokens[index + 1].isNot(tok::l_paren) || !places.contains(name.data()))
      continue;
    size_t position = 0, depth = 0;
    // Whether the last `*`, `&` or `[` of the parameter had no const before it.
    bool isConst = false, isMutable = false;
    for (const Token &token : tokens.drop_front(index + 1)) {
      depth += token.is(tok::l_paren) - token.is(tok::r_paren);
      isConst |= getWord(token) == "const";
      if (token.isOneOf(tok::star, tok::amp, tok::l_square))
        isMutable = !std::exchange(isConst, false);
      if (depth > 1 || (depth == 1 && token.isNot(tok::comma)))
        continue;
      if (isMutable)
        otherCallees[{name, position}].push_back(segments.size() - 1);
      if (depth == 0)
        break;
      ++position;
      isConst = isMutable = false;
    }
  }
}

SmallVector<Id, 1> HiddenText::findOtherCallees(StringRef function,
                                                size_t position) const {
  SmallVector<Id, 1> omissions = otherCallees.lookup({function, position});
  auto knowsNoMacro = [](StringRef) { return SmallVector<MacroText, 1>(); };
  if (auto found = alternatives.find(function); found != alternatives.end())
    for (const Alternative &other : found->second)
      if (findUse({other.parameters, other.body}, position, knowsNoMacro) >
          TextUse::Read)
        omissions.push_back(other.omission);
  return omissions;
}

void HiddenText::addSkipped(const Preprocessor &preprocessor,
                            SourceRange range) {
  std::vector<Token> all = lexRaw(preprocessor.getSourceManager(),
                                  preprocessor.getLangOpts(), range);
  auto isConditional = [](StringRef directive) {
    return directive.starts_with("if") || directive.starts_with("el") ||
           directive == "endif";
  };
  for (ArrayRef<Token> rest = all; !rest.empty();) {
    if (isConditional(getDirective(rest))) {
      (void)takeLine(rest);
      continue;
    }
    Id omission = segments.size();
    segments.push_back({rest.front().getLocation()});
    ArrayRef<Token> start = rest;
    while (!rest.empty() && !isConditional(getDirective(rest))) {
      bool defines = getDirective(rest) == "define";
      ArrayRef<Token> line = takeLine(rest);
      if (defines && line.size() > 2)
        addAlternative(line.drop_front(2));
      for (auto [index, token] : llvm::enumerate(line))
        if (!getWord(token).empty() && !isMemberName(line, index))
          mentions.push_back({token.getLocation(), getWord(token), omission});
    }
    addSignatures(start.drop_back(rest.size()));
  }
}

//===----------------------------------------------------------------------===//
// Macros
//===----------------------------------------------------------------------===//

/// Whether `macro` does no more with `parameter` than silence a warning about
/// an unused variable.
static bool drops(const MacroInfo &macro, const IdentifierInfo *parameter) {
  ArrayRef<Token> body = macro.tokens();
  return llvm::all_of(llvm::seq(body.size()), [&](size_t index) {
    if (body[index].getIdentifierInfo() != parameter)
      return true;
    ArrayRef<Token> before = body.take_front(index);
    ArrayRef<Token> after = body.drop_front(index + 1);
    while (!before.empty() && before.back().is(tok::l_paren) &&
           !after.empty() && after.front().is(tok::r_paren)) {
      before = before.drop_back();
      after = after.drop_front();
    }
    bool isDiscarded = before.size() >= 2 && before.back().is(tok::r_paren) &&
                       before.drop_back().back().is(tok::kw_void);
    return isDiscarded &&
           (after.empty() ||
            after.front().isOneOf(tok::r_paren, tok::semi, tok::comma));
  });
}

/// Notes the names that another definition of `macro` may write through.
void HiddenText::addArgument(const Preprocessor &preprocessor, StringRef macro,
                             ArrayRef<Token> tokens, size_t position,
                             bool isDropped) {
  auto found = alternatives.find(macro);
  if (!isDropped && found == alternatives.end())
    return;
  auto lookUp = [&](StringRef name) {
    SmallVector<MacroText, 1> definitions;
    const IdentifierTable &names = preprocessor.getIdentifierTable();
    if (auto known = names.find(name); known != names.end()) {
      if (const MacroInfo *active = preprocessor.getMacroInfo(known->second)) {
        definitions.push_back({{}, active->tokens()});
        for (const IdentifierInfo *parameter :
             active->params().drop_back(active->isVariadic()))
          definitions.back().parameters.push_back(parameter->getName());
      }
    }
    if (auto others = alternatives.find(name); others != alternatives.end())
      for (const Alternative &other : others->second)
        definitions.push_back({other.parameters, other.body});
    return definitions;
  };
  // In C++ even a comparison or an index may call what is not const.
  bool isC = !preprocessor.getLangOpts().CPlusPlus;
  for (auto [index, token] : llvm::enumerate(tokens)) {
    if (!token.isOneOf(tok::identifier, tok::kw_this) ||
        isMemberName(tokens, index))
      continue;
    Mention mention{
        preprocessor.getSourceManager().getFileLoc(token.getLocation()),
        getWord(token), noId};
    TextUse use = isC ? findUse(tokens, index, lookUp) : TextUse::Other;
    if (use == TextUse::Read || (use == TextUse::Result && isAssertion(macro)))
      continue;
    if (isDropped &&
        (index + 1 == tokens.size() || tokens[index + 1].isNot(tok::l_paren)))
      droppedAddresses.try_emplace(mention.name, mention.location);
    if (found == alternatives.end()) {
      mentions.push_back(mention);
      continue;
    }
    for (const Alternative &other : found->second) {
      TextUse inOther =
          findUse({other.parameters, other.body}, position, lookUp);
      mention.omission = other.omission;
      if (inOther == TextUse::Other ||
          (isDropped && inOther >= (use == TextUse::Other ? TextUse::Read
                                                          : TextUse::Result)))
        mentions.push_back(mention);
    }
  }
}

void HiddenText::addExpansion(const Preprocessor &preprocessor,
                              const Token &name, const MacroInfo &macro,
                              const MacroArgs *arguments) {
  if (auto found = alternatives.find(getWord(name));
      found != alternatives.end())
    for (const Alternative &other : found->second)
      for (StringRef word : other.freeNames)
        mentions.push_back(
            {preprocessor.getSourceManager().getFileLoc(name.getLocation()),
             word, other.omission});
  if (!arguments)
    return;
  for (auto [position, parameter] : llvm::enumerate(macro.params())) {
    const Token *first = arguments->getUnexpArgument(position);
    addArgument(preprocessor, getWord(name),
                {first, MacroArgs::getArgLength(first)}, position,
                drops(macro, parameter));
  }
}

//===----------------------------------------------------------------------===//
// Attributes
//===----------------------------------------------------------------------===//

/// Reads the raw text, since such an attribute is usually in a macro that is
/// empty for Clang.
void HiddenText::findWriteAccesses(const ASTContext &context) {
  const SourceManager &sources = context.getSourceManager();
  if (llvm::none_of(inclusions, [&](FileID file) {
        StringRef text = sources.getBufferData(file);
        return text.contains("write_only") || text.contains("read_write");
      }))
    return;
  std::vector<std::vector<Token>> files;
  for (FileID file : inclusions)
    files.push_back(lexRaw(sources, context.getLangOpts(), file));

  llvm::StringSet<> markers = {"write_only", "__write_only__", "read_write",
                               "__read_write__"};
  auto isMarker = [&](const Token &token) {
    return markers.contains(getWord(token));
  };
  for (size_t known = 0; known != markers.size();) {
    known = markers.size();
    for (ArrayRef<Token> rest : files) {
      while (!rest.empty()) {
        bool defines = getDirective(rest) == "define";
        ArrayRef<Token> line = takeLine(rest);
        if (defines && llvm::any_of(line, isMarker))
          markers.insert(getWord(line[2]));
      }
    }
  }

  for (ArrayRef<Token> rest : files) {
    SourceLocation begin;
    size_t firstOpen = writeAccesses.size();
    while (!rest.empty()) {
      bool isDirective = !getDirective(rest).empty();
      ArrayRef<Token> line = takeLine(rest);
      for (; !isDirective && !line.empty(); line = line.drop_front()) {
        SourceLocation location = line.front().getLocation();
        if (begin.isInvalid())
          begin = location;
        if (isMarker(line.front())) {
          unsigned parameter = 0;
          if (line.size() > 2 && line[2].is(tok::numeric_constant))
            (void)StringRef(line[2].getLiteralData(), line[2].getLength())
                .getAsInteger(10, parameter);
          writeAccesses.push_back({begin, location, parameter});
        } else if (line.front().isOneOf(tok::semi, tok::l_brace,
                                        tok::r_brace)) {
          for (; firstOpen < writeAccesses.size(); ++firstOpen)
            writeAccesses[firstOpen].declaration.setEnd(location);
          begin = SourceLocation();
        }
      }
    }
  }
}

SourceLocation HiddenText::findWriteAccess(SourceLocation location,
                                           unsigned parameter) const {
  for (const WriteAccess &access : writeAccesses)
    if (access.declaration.fullyContains(location) &&
        (access.parameter == 0 || access.parameter == parameter))
      return access.location;
  return {};
}

//===----------------------------------------------------------------------===//
// Results
//===----------------------------------------------------------------------===//

void HiddenText::finish(SummaryBuilder &builder) {
  if (builder.originals) {
    // The compiler's own preprocessor has run already, unwatched.
    inclusions = builder.originals->files;
    for (const Token &token : builder.originals->lostWords) {
      mentions.push_back({token.getLocation(), getWord(token), noId});
      droppedAddresses.try_emplace(getWord(token), token.getLocation());
    }
  }
  for (FileID file : inclusions)
    builder.summary.compilations.front().inclusions.push_back(
        {builder.getFile(file)});
  for (Segment &segment : segments) {
    llvm::sort(segment.names);
    segment.names.erase(llvm::unique(segment.names), segment.names.end());
    builder.summary.omissions.push_back({builder.addSite(
        segment.begin, Step::None, llvm::join(segment.names, " "))});
  }
  llvm::sort(mentions, [](const Mention &first, const Mention &second) {
    return std::tie(first.location, first.name, first.omission) <
           std::tie(second.location, second.name, second.omission);
  });
  findWriteAccesses(builder.context);
}

ArrayRef<HiddenText::Mention> HiddenText::getMentions(SourceRange range) const {
  auto begin = llvm::partition_point(mentions, [&](const Mention &mention) {
    return mention.location < range.getBegin();
  });
  return ArrayRef(mentions)
      .drop_front(begin - mentions.begin())
      .take_while([&](const Mention &mention) {
        return mention.location <= range.getEnd();
      });
}
