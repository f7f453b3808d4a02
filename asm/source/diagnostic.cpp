#include "asm/source/diagnostic.hpp"

#include "asm/source/text.hpp"

#include <array>

namespace isocycle {
namespace {

constexpr std::size_t longestCompared = 63;

/// Insertions, deletions, replacements and swaps of neighbours, without regard to case.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::array<std::array<std::size_t, longestCompared + 1>, 3> rows; // NOLINT: each cell is set before use
    for (std::size_t i = 0; i <= a.size(); ++i) {
        auto& row = rows[i % 3];
        const auto& above = rows[(i + 2) % 3];
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            const char x = text::lower(a[i - 1]);
            const char y = text::lower(b[j - 1]);
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (x == y ? 0 : 1)});
            if (i > 1 && j > 1 && x == text::lower(b[j - 2]) && y == text::lower(a[i - 2]))
                row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a.size() % 3][b.size()];
}

/// A deep backtrace keeps its two ends.
void shortenBacktrace(std::vector<Note>& notes) {
    constexpr std::ptrdiff_t keptAtEachEnd = 3;
    const std::ptrdiff_t hidden = std::ssize(notes) - 2 * keptAtEachEnd;
    if (hidden < 3)
        return;
    notes.erase(notes.begin() + keptAtEachEnd + 1, notes.end() - keptAtEachEnd);
    notes[keptAtEachEnd] = {{}, "(" + std::to_string(hidden) + " more levels are not shown)"};
}

} // namespace

Diagnostic diagnose(const Sources& sources, Severity severity, std::string code, const SourcePlace& place,
                    std::string message) {
    message = toUtf8(message);
    Diagnostic result{severity, std::move(code), std::move(message), sources.locate(place)};
    for (std::uint32_t id = place.expansion; id != 0;) {
        const Expansion& step = sources.expansion(id);
        if (step.from.file != 0)
            result.notes.push_back(
                {sources.locate(step.from), step.kind == Expansion::Kind::Macro
                                                ? "in the macro '" + toUtf8(step.name) + "', called here"
                                                : "in the file included here"});
        id = step.from.expansion;
    }
    shortenBacktrace(result.notes);
    return result;
}

bool hasErrors(std::span<const Diagnostic> diagnostics) {
    return std::any_of(diagnostics.begin(), diagnostics.end(),
                       [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; });
}

std::optional<std::string> closestWord(std::string_view word, std::span<const std::string_view> candidates) {
    if (word.size() > longestCompared)
        return std::nullopt;
    std::size_t toBeat = (word.size() < 3 ? 0 : word.size() < 6 ? 1 : word.size() < 12 ? 2 : 3) + 1;
    std::optional<std::string> best;
    for (const std::string_view candidate : candidates) {
        const std::size_t longer = std::max(word.size(), candidate.size());
        if (candidate == word || longer > longestCompared ||
            longer - std::min(word.size(), candidate.size()) >= toBeat)
            continue;
        if (const std::size_t distance = editDistance(word, candidate); distance < toBeat) {
            toBeat = distance;
            best = candidate;
        }
    }
    return best;
}

} // namespace isocycle
