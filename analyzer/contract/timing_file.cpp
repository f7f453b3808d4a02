#include "analyzer/verify.hpp"
#include "asm/limits.hpp"
#include "asm/source/text.hpp"

#include <fmt/format.h>

namespace isocycle {

void addTimingFile(Program& program, const std::filesystem::path& path) {
    std::string error;
    const std::optional<FileId> id = program.sources.open(path, error);
    if (!id) {
        program.diagnostics.push_back({.code = "file",
                                       .message = fmt::format("cannot read the contracts: {}", error),
                                       .location = {.file = path.string()}});
        return;
    }
    const SourceFile& file = program.sources.file(*id);
    bool hasStatement = false;
    for (std::uint32_t number = 1; number <= file.lineStarts.size(); ++number) {
        const std::string_view line = file.line(number);
        std::string_view statement = text::trimLeft(line);
        // Lines pasted from a source keep their prefix.
        if (statement.starts_with(";@"))
            statement.remove_prefix(2);
        const auto column = [&](std::size_t offset) {
            return static_cast<std::uint16_t>(std::min<std::size_t>(offset + 1, UINT16_MAX));
        };
        hasStatement = hasStatement || (!statement.empty() && !statement.starts_with('#'));
        if (program.contracts.size() > limits::contracts) {
            program.diagnostics.push_back(diagnose(
                program.sources, Severity::Error, "limit", program.contracts.back().place,
                fmt::format("the number of contract lines exceeds the limit of {}", limits::contracts)));
            return;
        }
        if (!statement.empty())
            program.contracts.push_back(
                {.text = std::string(statement),
                 .place = {*id, number, column(line.size() - statement.size()), column(line.size())}});
    }
    if (!hasStatement)
        program.diagnostics.push_back({.severity = Severity::Warning,
                                       .code = "no-contracts",
                                       .message = "this file holds no contract, so it checks nothing",
                                       .location = {.file = file.name}});
}

} // namespace isocycle
