// Positions as editors count them: lines from 0, and columns from 0 in the code units of an encoding that the
// two sides agree on. Every function takes UTF-8 text, and clamps what lies past its end.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace isocycle::lsp {

/// Utf32 counts characters, as a Location does.
enum class Encoding : std::uint8_t { Utf8, Utf16, Utf32 };

struct Position {
    std::uint32_t line = 0;
    std::uint32_t character = 0;

    auto operator<=>(const Position&) const = default; // NOLINT(modernize-use-nullptr): sees a 0 in it
};

struct Range {
    Position start;
    Position end;

    auto operator<=>(const Range&) const = default; // NOLINT(modernize-use-nullptr): sees a 0 in it
    bool touchesLine(std::uint32_t line) const { return start.line <= line && line <= end.line; }
};

std::uint32_t lengthIn(Encoding encoding, std::string_view text);
/// The byte at which the character in that column starts.
std::size_t byteOfColumn(Encoding encoding, std::string_view line, std::uint32_t column);

/// Lines end in LF, CR LF or CR.
std::size_t byteOfPosition(Encoding encoding, std::string_view text, Position position);
/// Without its end.
std::string_view lineOf(std::string_view text, std::uint32_t line);
/// The position after the last character.
Position endOf(Encoding encoding, std::string_view text);

} // namespace isocycle::lsp
