// The `//@ ` and `;@ ` comments in a source that an image names, tied to the image's labels.
#pragma once

#include "asm/images/elf/source_scan.hpp"
#include "asm/program.hpp"

namespace isocycle {

/// Appends to Program::contracts, and gives how many. The program's symbols and statements must be complete.
std::size_t addSourceContracts(Program& program, FileId file, const ScannedSource& source);

} // namespace isocycle
