//===- Sarif.cpp - Findings as a SARIF log --------------------------------===//
//
// Clang's SARIF writer needs a source manager that holds each file, which a run
// on summaries does not have.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Report/Output.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using namespace subtype::qualifiers;

// Clang's SARIF writer needs a source manager that holds each file, which a run
// on summaries does not have.

static json::Object getMessage(StringRef text) {
  return json::Object{
      {"text", json::isUTF8(text) ? text.str() : json::fixUTF8(text)}};
}

static json::Object getLocation(Sources &sources, Id site) {
  std::string uri = "file://";
  for (char c : sources.program.getPath(site))
    if (isAlnum(c) || StringRef("/-._~").contains(c))
      uri += c;
    else
      uri += "%" + toHex(StringRef(&c, 1));
  auto [line, indent] = sources.getLine(site);
  indent -= count_if(line.take_front(indent),
                     [](char c) { return (c & 0xC0) == 0x80; });
  return json::Object{
      {"physicalLocation",
       json::Object{{"artifactLocation", json::Object{{"uri", uri}}},
                    {"region", json::Object{{"startLine",
                                             sources.program.sites[site].line},
                                            {"startColumn", indent + 1}}}}}};
}

static json::Object getResult(Sources &sources, const Finding &finding,
                              bool isError) {
  json::Object result{
      {"ruleId", finding.check},
      {"level", isError ? "error" : "warning"},
      {"message", getMessage(finding.warning.message)},
      {"locations", json::Array{getLocation(sources, finding.warning.site)}}};
  if (finding.notes.empty())
    return result;

  // The notes of a finding with edits are the other edits; all others a path.
  json::Array related, path;
  auto add = [&](const Remark &remark) {
    json::Object location = getLocation(sources, remark.site);
    location["message"] = getMessage(remark.message);
    if (finding.edits.empty())
      path.push_back(json::Object{{"location", std::move(location)}});
    else
      related.push_back(std::move(location));
  };
  for (const Remark &note : finding.notes)
    add(note);
  if (!finding.edits.empty()) {
    result["relatedLocations"] = std::move(related);
    return result;
  }
  add(finding.warning);
  result["codeFlows"] = json::Array{json::Object{
      {"threadFlows",
       json::Array{json::Object{{"locations", std::move(path)}}}}}};
  return result;
}

void subtype::qualifiers::writeSarif(Sources &sources,
                                     ArrayRef<Finding> findings, bool areErrors,
                                     bool isComplete, raw_ostream &stream) {
  SetVector<StringRef> checks;
  json::Array results, rules;
  for (const Finding &finding : findings) {
    if (checks.insert(finding.check))
      rules.push_back(json::Object{{"id", finding.check}});
    results.push_back(getResult(sources, finding, areErrors));
  }
  json::Object driver{{"name", "subtype-qual"}, {"rules", std::move(rules)}};
  json::Object run{{"tool", json::Object{{"driver", std::move(driver)}}},
                   {"invocations", json::Array{json::Object{
                                       {"executionSuccessful", isComplete}}}},
                   {"columnKind", "unicodeCodePoints"},
                   {"results", std::move(results)}};
  json::OStream(stream, /*IndentSize=*/2)
      .value(json::Object{{"version", "2.1.0"},
                          {"runs", json::Array{std::move(run)}}});
  stream << '\n';
}
