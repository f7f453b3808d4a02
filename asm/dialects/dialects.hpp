// The list of dialects, and the guess at which one a source is written in.
#pragma once

#include "asm/assemble.hpp"
#include "asm/dialect.hpp"

namespace isocycle {

struct Assembler;

struct DialectEntry {
    Family family;
    DialectTraits traits;
    std::unique_ptr<Dialect> (*make)(Assembler&);
    /// Directives that no other dialect has, in lower case with a blank around each: " fcb fdb ".
    std::string_view tellingWords;
    /// As users type them.
    std::vector<std::string_view> (*directives)() = nullptr;
};

std::span<const DialectEntry* const> dialects();
const DialectEntry* dialectOf(Family family);
std::vector<std::string_view> directiveNames(Family family);

/// From a device that the inputs name, or else from their mnemonics and directives.
const DialectEntry* inferDialect(Sources& sources, std::span<const FileId> inputs,
                                 const AssembleOptions& options);

} // namespace isocycle
