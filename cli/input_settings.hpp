// The settings that make up InputOptions. One table serves the command line and the project file.
#pragma once

#include "cli/loader.hpp"

namespace isocycle::cli {

struct InputSetting {
    /// The plural ones add up when they are given again.
    enum class Kind : std::uint8_t { Flag, Text, Texts, Path, Paths };
    Kind kind = Kind::Text;
    std::string_view key;      ///< in the project file; empty if it has no place there
    std::string_view spelling; ///< on the command line, as OptionParser takes it
    std::string_view help;
    /// Throws CallError for a bad value. A flag gets an empty one to set it, and any other to clear it.
    void (*apply)(InputOptions& input, std::string_view value) = nullptr;
};

std::span<const InputSetting> inputSettings();

/// A file that ends in .lkr is the linker script. Throws CallError if there is no other.
void setInputFiles(InputOptions& input, std::span<const std::string> files);

} // namespace isocycle::cli
