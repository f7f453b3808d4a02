// An ELF file's symbols as a Program's: demangled, and found by any of the names that a user may give them.
#pragma once

#include "asm/images/elf/elf_file.hpp"
#include "asm/program.hpp"

namespace isocycle {

/// Fills Program::symbols and scopes. A ContractLine's scope is then the FileId of its source, so that it
/// finds that file's static functions. `placeOf` gives the line where the code at an address starts.
void addElfSymbols(Program& program, std::span<const ElfSymbol> symbols,
                   const std::map<Address, SourcePlace>& placeOf);

} // namespace isocycle
