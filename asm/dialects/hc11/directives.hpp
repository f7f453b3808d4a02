// The directives of AS11 and its relatives, in one table.
#pragma once

#include "asm/assembler.hpp"
#include "asm/dialects/hc11/line.hpp"

#include <map>

namespace isocycle::as11 {

/// MiniIDE's sections: each name has a location counter of its own.
struct Sections {
    std::map<std::string, Address> counters;
    std::string current;
};

/// What a directive works with.
struct Call {
    Assembler& assembler;
    Sections& sections;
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
