// The object file of `gpasm -c`: a few lines of text that name a source and how to assemble it.
#pragma once

#include "cli/loader.hpp"

namespace isocycle::cli {

/// Writes the note and, if asked, the rules for make. Throws CallError. Errors in the source wait for the
/// link.
void writeModuleNote(const InputOptions& input, const std::filesystem::path& path,
                     const std::optional<std::filesystem::path>& depfile);

/// Replaces each note among the inputs by its source, and takes over its settings. A linker script may be
/// among them too. Throws CallError, also if the modules' settings contradict each other.
void readModuleNotes(AssembleOptions& options);

} // namespace isocycle::cli
