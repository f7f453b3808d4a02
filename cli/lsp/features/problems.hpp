// Diagnostics as an editor shows them: by file, with the failing path, and once however many variants agree.
#pragma once

#include "cli/lsp/analysis.hpp"
#include "cli/lsp/locator.hpp"

namespace isocycle::lsp {

using ProblemsByUri = std::map<std::string, std::vector<Problem>>;

/// Where a proof has not ended, only the assembler's diagnostics are in it.
ProblemsByUri problemsOf(const Snapshot& snapshot, Encoding encoding);

struct PlacedProblem {
    std::string uri;
    Problem problem;
};

/// A diagnostic that has no place an editor can show goes to the top of `fallbackUri`.
PlacedProblem problemOf(const Diagnostic& diagnostic, const Locator& locator, const std::string& fallbackUri);

} // namespace isocycle::lsp
