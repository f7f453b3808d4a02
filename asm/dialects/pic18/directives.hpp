// The table of MPASM's directives, and the handlers that it names. Each group has a file of its own.
#pragma once

#include "asm/dialects/pic18/context.hpp"

namespace isocycle::pic18 {

using Handler = void(Context&, const Line&);

struct Directive {
    enum Flag : std::uint8_t {
        OwnsLabel = 1U << 0,  ///< the label is the handler's to define; otherwise it marks the address
        NeedsLabel = 1U << 1, ///< so the word before it is a name, even one that is also an operation
        Verbatim = 1U << 2,   ///< gets its operands before any substitution
        InBlock = 1U << 3,    ///< stays a directive between cblock and endc
    };
    Handler* handler = nullptr;
    unsigned flags = 0;
    Structure structure = Structure::None;

    constexpr bool is(Flag flag) const { return (flags & flag) != 0; }
};

const Directive* findDirective(std::string_view word);
std::vector<std::string_view> directiveWords();

namespace directives {

// control.cpp
Handler beginIf, beginIfDefined, beginIfUndefined, elseIf, elseIfDefined, elseIfUndefined, beginElse, endIf;
Handler beginMacro, exitMacro, beginWhile, endBody, include, define, undefine, end;

// names.cpp
Handler equate, set, constant, variable, local, beginBlock, endBlock, exportNames, importNames;
Handler assign;       ///< `x = 1`, `x += 1`, `x++`
Handler blockEntries; ///< the names on a line of a cblock

// data.cpp
Handler bytes, words, returnTable, moveTable, fill, reserve;
/// A list of numbers and strings, unpadded.
std::vector<std::uint8_t> readBytes(Context& context, const Line& line);

// memories.cpp
Handler origin, section, configSettings, configByte, idLocation, idLocationList;

// settings.cpp
Handler list, processor, radix, errorLevel, message, error, ignore;

// instructions.cpp
Handler selectBank, tableAccess;

} // namespace directives

} // namespace isocycle::pic18
