#include "cli/lsp/position.hpp"

#include <algorithm>

namespace isocycle::lsp {
namespace {

/// A character's units are all counted at its first byte.
std::uint32_t unitsOfByte(Encoding encoding, char byte) {
    const auto bits = static_cast<unsigned char>(byte);
    if (encoding == Encoding::Utf8)
        return 1;
    if ((bits & 0xc0) == 0x80)
        return 0;
    return encoding == Encoding::Utf16 && bits >= 0xf0 ? 2 : 1;
}

std::size_t lineEnd(std::string_view text, std::size_t from) {
    const auto isBreak = [](char c) { return c == '\n' || c == '\r'; };
    return std::find_if(text.begin() + from, text.end(), isBreak) - text.begin();
}

std::size_t pastBreak(std::string_view text, std::size_t end) {
    return std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
}

} // namespace

std::uint32_t lengthIn(Encoding encoding, std::string_view text) {
    std::uint32_t units = 0;
    for (const char byte : text)
        units += unitsOfByte(encoding, byte);
    return units;
}

std::size_t byteOfColumn(Encoding encoding, std::string_view line, std::uint32_t column) {
    std::uint32_t units = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        units += unitsOfByte(encoding, line[at]);
        if (units > column)
            return at;
    }
    return line.size();
}

std::string_view lineOf(std::string_view text, std::uint32_t line) {
    std::size_t start = 0;
    for (; line > 0 && start < text.size(); --line)
        start = pastBreak(text, lineEnd(text, start));
    return text.substr(start, lineEnd(text, start) - start);
}

std::size_t byteOfPosition(Encoding encoding, std::string_view text, Position position) {
    const std::string_view line = lineOf(text, position.line);
    return line.data() - text.data() + byteOfColumn(encoding, line, position.character);
}

Position endOf(Encoding encoding, std::string_view text) {
    std::uint32_t line = 0;
    std::size_t start = 0;
    for (auto end = lineEnd(text, 0); end < text.size(); end = lineEnd(text, start)) {
        start = pastBreak(text, end);
        ++line;
    }
    return {line, lengthIn(encoding, text.substr(start))};
}

} // namespace isocycle::lsp
