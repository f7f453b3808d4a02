// The shape of AVRASM text: comments, joined lines, labels and a macro's arguments.
#pragma once

#include "asm/macros/macro.hpp"
#include "asm/macros/workspace.hpp"

namespace isocycle::avrasm {

/// Where the `;` or `//` comment starts, or the line's length.
std::size_t codeLength(std::string_view line);
/// The length of the string or character constant that starts `text`; 1 for a lone apostrophe.
std::size_t quotedLength(std::string_view text);
std::optional<std::string> blankCommentsAndJoins(std::string_view text);
bool pasteArguments(std::string_view line, const MacroCall& call, const Workspace& workspace,
                    std::string& out);

/// The start of a statement. At most one of the three is set.
struct Head {
    std::string_view label;
    std::string_view directive; ///< with its `.` or `#`
    std::string_view operation;
};
/// Removes it from `text`, with the blanks before it.
Head takeHead(std::string_view& text);
/// Removes blanks, and then letters, digits and underscores.
std::string_view takeWord(std::string_view& text);

} // namespace isocycle::avrasm
