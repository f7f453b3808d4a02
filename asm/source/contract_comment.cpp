#include "asm/source/contract_comment.hpp"

#include "asm/source/diagnostic.hpp"
#include "asm/source/text.hpp"

#include <array>

namespace isocycle {
namespace {

constexpr auto contractKeywords =
    std::to_array<std::string_view>({"clock", "event", "routine", "span", "input", "assume", "timer", "limit",
                                     "cycles", "balanced", "first", "last", "count", "gap", "stack"});

bool startsWithKeyword(std::string_view text) {
    const std::string_view word = text::leadingWord(text);
    return std::any_of(contractKeywords.begin(), contractKeywords.end(),
                       [&](std::string_view keyword) { return text::equalFolded(keyword, word); });
}

} // namespace

bool startsContract(std::string_view afterMark) {
    const bool noBreakSpace = afterMark.starts_with("\xC2\xA0") || afterMark.starts_with('\xA0');
    return !afterMark.empty() &&
           (text::isBlank(afterMark.front()) || noBreakSpace || startsWithKeyword(afterMark));
}

bool resemblesContract(std::string_view comment) {
    const std::size_t mark = comment.find('@');
    if (mark == std::string_view::npos)
        return false;
    const std::string_view before = text::trim(comment.substr(1, mark - 1));
    const std::string_view after = text::trimLeft(comment.substr(mark + 1));
    const bool behindRemark =
        before.ends_with(';') && before.find_first_not_of("; \t") != std::string_view::npos;
    return ((before.empty() || behindRemark) && startsWithKeyword(after)) ||
           (mark == 1 && closestWord(text::leadingWord(after), contractKeywords));
}

} // namespace isocycle
