// Just enough of C, C++ and GNU assembler syntax to tell code, strings and comments apart.
#pragma once

#include "asm/source/sources.hpp"

namespace isocycle {

/// One line, in views of the file's text.
struct ScannedLine {
    std::string code;                       ///< without strings and comments
    std::vector<std::string_view> strings;  ///< without their quotes, escapes as written
    std::vector<std::string_view> comments; ///< with the `//` or `;` that opens one
};

struct ScannedSource {
    bool assembler = false;
    std::vector<ScannedLine> lines; ///< line 1 is at index 0
};

ScannedSource scanSource(const SourceFile& file);

/// Removes a leading `name:` from an assembler statement, and gives the name. Empty if there is none.
std::string_view takeLabel(std::string_view& statement);

} // namespace isocycle
