// Lines kept to be read again: the body of a macro or a loop.
#pragma once

#include "asm/source/sources.hpp"

#include <forward_list>
#include <span>

namespace isocycle {

struct BodyLine {
    std::string_view text;
    std::string_view written; ///< in its file; `text` differs if the body was itself made by a macro
    FileId file = 0;
    std::uint32_t number = 0;
};

struct Body {
    std::vector<BodyLine> lines; ///< the closing line too, which may hold a label or a contract
    std::forward_list<std::string> pastedText;
};

struct Macro {
    std::string name;
    std::vector<std::string> parameters; ///< empty in dialects that number them
    Body body;
};

struct MacroCall {
    const Macro& macro;
    std::span<const std::string_view> arguments;
    std::uint32_t serial = 0; ///< counts the calls of a pass, from 1
};

} // namespace isocycle
