//===- Sarif.cpp - Findings as a SARIF log --------------------------------===//
//
// Clang's SARIF writer needs a source manager that holds each file, which a run
// on summaries does not have.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Report/Output.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

#include <set>

using namespace llvm;
using namespace subtype::qualifiers;

/// The name under which the log gives the project's root.
static constexpr StringLiteral rootName = "SRCROOT";

static json::Object getMessage(StringRef text) {
  return json::Object{
      {"text", json::isUTF8(text) ? text.str() : json::fixUTF8(text)}};
}

static std::string escapePath(StringRef path) {
  std::string uri;
  for (char c : path)
    if (isAlnum(c) || StringRef("/-._~").contains(c))
      uri += c;
    else
      uri += "%" + toHex(StringRef(&c, 1));
  return uri;
}

static json::Object getArtifact(Sources &sources, Id site) {
  StringRef path = sources.getRelativePath(sources.program.sites[site].file);
  if (path.starts_with("/"))
    return json::Object{{"uri", "file://" + escapePath(path)}};
  return json::Object{{"uri", escapePath(path)}, {"uriBaseId", rootName}};
}

static json::Object getLocation(Sources &sources, Id site) {
  auto [line, indent] = sources.getLine(site);
  indent -= count_if(line.take_front(indent),
                     [](char c) { return (c & 0xC0) == 0x80; });
  return json::Object{
      {"physicalLocation",
       json::Object{{"artifactLocation", getArtifact(sources, site)},
                    {"region", json::Object{{"startLine",
                                             sources.program.sites[site].line},
                                            {"startColumn", indent + 1}}}}}};
}

static std::string getWeakness(unsigned cwe) { return "CWE-" + utostr(cwe); }

static json::Object getRule(const CheckResult &check) {
  const Lattice &lattice = check.lattice;
  std::string description = lattice.description;
  if (lattice.name == constCheckName)
    description = "A declaration can be made const";
  else if (description.empty())
    description = "Data reaches a sink of the check '" + lattice.name +
                  "' that does not allow it";
  json::Object rule{{"id", getReportedName(lattice.name)},
                    {"shortDescription", getMessage(description)}};

  // Code scanning services read a rule's weaknesses from tags of this form.
  std::set<unsigned> weaknesses;
  for (const Finding &finding : check.findings)
    if (finding.cwe != 0)
      weaknesses.insert(finding.cwe);
  json::Array tags{"security"};
  for (unsigned cwe : weaknesses)
    tags.push_back("external/cwe/" + StringRef(getWeakness(cwe)).lower());
  if (!weaknesses.empty())
    rule["properties"] = json::Object{{"tags", std::move(tags)}};
  return rule;
}

static json::Object getResult(Sources &sources, const Finding &finding,
                              StringRef fingerprint, bool isError) {
  constexpr int usualRank = 80, doubtfulRank = 30;
  json::Object result{
      {"ruleId", finding.check},
      {"level", isError ? "error" : "warning"},
      {"message", getMessage(finding.warning.message)},
      {"rank", finding.isDoubtful ? doubtfulRank : usualRank},
      {"partialFingerprints", json::Object{{"subtypeQual/v1", fingerprint}}},
      {"locations", json::Array{getLocation(sources, finding.warning.site)}}};
  if (finding.cwe != 0)
    result["taxa"] = json::Array{
        json::Object{{"id", getWeakness(finding.cwe)},
                     {"toolComponent", json::Object{{"name", "CWE"}}}}};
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
                                     ArrayRef<CheckResult> checks,
                                     ArrayRef<Finding> findings,
                                     ArrayRef<std::string> fingerprints,
                                     bool areErrors, bool isComplete,
                                     raw_ostream &stream) {
  json::Array results, rules, taxa;
  for (const CheckResult &check : checks)
    rules.push_back(getRule(check));
  std::set<unsigned> weaknesses;
  for (auto [finding, fingerprint] : zip_equal(findings, fingerprints)) {
    results.push_back(getResult(sources, finding, fingerprint, areErrors));
    if (finding.cwe != 0 && weaknesses.insert(finding.cwe).second)
      taxa.push_back(json::Object{{"id", getWeakness(finding.cwe)}});
  }
  std::string root =
      "file://" + escapePath(StringRef(sources.root).rtrim('/')) + "/";
  json::Object driver{{"name", "subtype-qual"}, {"rules", std::move(rules)}};
  json::Object run{
      {"tool", json::Object{{"driver", std::move(driver)}}},
      {"invocations",
       json::Array{json::Object{{"executionSuccessful", isComplete}}}},
      {"originalUriBaseIds",
       json::Object{{rootName, json::Object{{"uri", root}}}}},
      {"taxonomies", json::Array{json::Object{{"name", "CWE"},
                                              {"organization", "MITRE"},
                                              {"taxa", std::move(taxa)}}}},
      {"columnKind", "unicodeCodePoints"},
      {"results", std::move(results)}};
  json::OStream(stream, /*IndentSize=*/2)
      .value(json::Object{{"version", "2.1.0"},
                          {"runs", json::Array{std::move(run)}}});
  stream << '\n';
}
