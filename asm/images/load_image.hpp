// The front door for what other toolchains built: ELF, Intel HEX, S-records or raw binary in, a Program out.
#pragma once

#include "asm/assemble.hpp"

namespace isocycle {

/// What to do about the contracts in the sources that an ELF file names.
enum class SourceContracts : std::uint8_t {
    Ignore,
    Read,
    Expect, ///< also warn when a source is out of reach
};

struct ImageOptions {
    /// Of a raw binary. By default it starts at 0, or on a CPU with vectors at the top, ends there.
    std::optional<Address> loadAddress;
    SourceContracts sourceContracts = SourceContracts::Read;
};

/// Goes by the ending, and for an ending that says nothing, by ELF's magic number.
bool isImageFile(const std::filesystem::path& path);

/// Of `options`, it heeds the one input, the target, the device, the include paths (where sources that have
/// moved are looked for), the extended instructions and the overlay. Code labels count bytes. Never throws
/// for bad input: the errors are in Program::diagnostics.
Program loadImage(const AssembleOptions& options, const ImageOptions& imageOptions = {});

} // namespace isocycle
