#include "analyzer/verify.hpp"

namespace isocycle {

void addTimingFile(Program&, const std::filesystem::path&) {}

Report verify(const Program& program, const VerifyOptions&) {
    Report report;
    if (!program.contracts.empty())
        report.verdict = Verdict::Unproven;
    return report;
}

Report timeRoutines(const Program&, std::span<const std::string>, const VerifyOptions&) {
    return Report{.verdict = Verdict::Unproven};
}

std::vector<std::string> pinnedContract(const BlockReport&) {
    return {};
}

} // namespace isocycle
