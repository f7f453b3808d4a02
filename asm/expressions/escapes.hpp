// C's backslash escapes.
#pragma once

#include <cstdint>
#include <string_view>

namespace isocycle {

/// Removes one character or escape (`\n`, `\101`, `\x7e`) from `text`, which is not empty, and gives its
/// code.
std::uint8_t takeEscapedCharacter(std::string_view& text);

/// The value of a digit in any base up to 36, or 36 for anything else.
constexpr int digitValue(char c) {
    const int letter = (c | 0x20) - 'a';
    return c >= '0' && c <= '9' ? c - '0' : letter >= 0 && letter < 26 ? letter + 10 : 36;
}

} // namespace isocycle
