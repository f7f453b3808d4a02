// Gives a Program all that an ELF file knows beyond its bytes: symbols, source lines and their contracts.
#pragma once

#include "asm/images/elf/elf_file.hpp"
#include "asm/images/load_image.hpp"

namespace isocycle {

/// The program has its device and its code.
void describeFromElf(Program& program, const ElfFile& elf, const AssembleOptions& options,
                     SourceContracts contracts);

} // namespace isocycle
