#include "asm/images/elf/source_scan.hpp"

#include "asm/source/text.hpp"

namespace isocycle {
namespace {

/// Where the literal that opens `text` ends: at its closing quote, or with the line.
std::size_t closingQuote(std::string_view text) {
    std::size_t at = 1;
    while (at < text.size() && text[at] != text.front())
        at += text[at] == '\\' ? 2 : 1;
    return std::min(at, text.size());
}

ScannedLine scanLine(std::string_view rest, bool assembler, bool& inBlockComment) {
    ScannedLine line;
    while (!rest.empty()) {
        std::size_t length = 1;
        if (inBlockComment) {
            const std::size_t end = rest.find("*/");
            inBlockComment = end == std::string_view::npos;
            line.comments.push_back(text::trim(rest.substr(0, end)));
            length = inBlockComment ? rest.size() : end + 2;
        } else if (rest.starts_with("/*")) {
            inBlockComment = true;
            length = 2;
        } else if (rest.starts_with("//") || (assembler && rest.front() == ';')) {
            line.comments.push_back(rest);
            break;
        } else if (rest.front() == '"') {
            length = closingQuote(rest) + 1;
            line.strings.push_back(rest.substr(1, length - 2));
        } else if (rest.front() == '\'') {
            // An assembler's character needs no closing quote, and C++ has quotes between digits.
            constexpr std::size_t longestCharacter = 5;
            const std::size_t end = closingQuote(rest.substr(0, longestCharacter + 1));
            length = end < rest.size() && rest[end] == '\'' ? end + 1 : 2;
        } else {
            line.code += rest.front();
        }
        rest.remove_prefix(std::min(length, rest.size()));
    }
    return line;
}

} // namespace

ScannedSource scanSource(const SourceFile& file) {
    const std::string ending = text::lower(std::filesystem::path(file.name).extension().string());
    ScannedSource source{.assembler =
                             ending == ".s" || ending == ".sx" || ending == ".asm" || ending == ".inc"};
    bool inBlockComment = false;
    for (std::uint32_t number = 1; number <= file.lineStarts.size(); ++number)
        source.lines.push_back(scanLine(file.line(number), source.assembler, inBlockComment));
    return source;
}

std::string_view takeLabel(std::string_view& statement) {
    const std::string_view start = text::trimLeft(statement);
    const auto inName = [](char c) { return text::isWordCharacter(c) || c == '.' || c == '%' || c == '='; };
    const std::string_view name(start.begin(), std::ranges::find_if_not(start, inName));
    std::string_view rest = start.substr(name.size());
    if (name.empty() || !text::take(rest, ':'))
        return {};
    statement = rest;
    return name;
}

} // namespace isocycle
