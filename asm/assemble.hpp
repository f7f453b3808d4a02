// The assembler's front door: text in, a Program out.
#pragma once

#include "asm/program.hpp"

#include <utility>

namespace isocycle {

struct AssembleOptions {
    std::vector<std::filesystem::path> inputs;
    std::optional<Family> target;      ///< inferred from the source when absent
    std::optional<std::string> device; ///< likewise
    std::vector<std::filesystem::path> includePaths;
    std::vector<std::pair<std::string, std::string>> defines; ///< name, value
    std::vector<std::string> preIncludes;
    std::optional<int> radix;
    bool cPrecedence = false;          ///< HC11
    bool extendedInstructions = false; ///< PIC18
    bool packEeprom = false;           ///< PIC18: leave odd EEPROM lines unpadded, as gpasm does
    bool linkAsMplink = false;         ///< PIC18: link even an absolute source, as MPLAB X does
    std::optional<std::filesystem::path> linkerScript; ///< PIC18
    std::optional<bool> caseSensitive;                 ///< overrides the dialect
    bool recordUses = false;
    Overlay overlay;
};

/// Never throws for bad input: the errors are in Program::diagnostics, beside all that could be made out.
Program assemble(const AssembleOptions& options);

} // namespace isocycle
