// The directives of AS11 and its relatives, in one table.
#pragma once

#include "asm/assembler.hpp"
#include "asm/dialects/hc11/line.hpp"

#include <map>

namespace isocycle::as11 {

/// What directives set for the lines after them, besides what the core keeps.
struct Settings {
    std::map<std::string, Address> sections; ///< MiniIDE's: each has a location counter of its own
    std::string section;
    bool spacedOperands = false; ///< A09's: blanks may stand around an operator or before a comma
};

/// What a directive works with.
struct Call {
    Assembler& assembler;
    Settings& settings;
    const Line& line;
};

struct Directive {
    void (*run)(const Call&);
    Structure structure = Structure::None;
    bool ownsLabel = false;    ///< the label is its operand, and names no address
    bool mayNameLabel = false; ///< it takes any text, so its word in column one is surely a label
};

/// A leading `#` or `.` makes no difference.
const Directive* findDirective(std::string_view word);
std::vector<std::string_view> directiveWords();

} // namespace isocycle::as11
