#include "asm/expressions/escapes.hpp"

namespace isocycle {

std::uint8_t takeEscapedCharacter(std::string_view& text) {
    const auto next = [&] {
        const char c = text.front();
        text.remove_prefix(1);
        return static_cast<std::uint8_t>(c);
    };
    const auto digits = [&](int base, int most) {
        int code = 0;
        for (; most > 0 && !text.empty() && digitValue(text.front()) < base; --most)
            code = code * base + digitValue(static_cast<char>(next()));
        return static_cast<std::uint8_t>(code);
    };
    const std::uint8_t first = next();
    if (first != '\\' || text.empty())
        return first;
    if (digitValue(text.front()) < 8)
        return digits(8, 3);
    const std::uint8_t letter = next();
    if ((letter | 0x20) == 'x' && !text.empty() && digitValue(text.front()) < 16)
        return digits(16, 2);
    constexpr std::string_view letters = "abfnrtv";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v";
    const std::size_t index = letters.find(static_cast<char>(letter));
    return index == std::string_view::npos ? letter : static_cast<std::uint8_t>(meanings[index]);
}

} // namespace isocycle
