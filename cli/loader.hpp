// The one way from files to a Program and its Report. Every command and the language server go through it.
#pragma once

#include "analyzer/verify.hpp"
#include "asm/assemble.hpp"
#include "cli/warnings.hpp"

namespace isocycle::cli {

/// All that decides what a program is and how it is proved.
struct InputOptions {
    AssembleOptions assemble;
    /// By default, NAME.timing beside each input, where there is one.
    std::optional<std::vector<std::filesystem::path>> timingFiles;
    std::optional<Address> loadAddress; ///< of a raw binary
    std::optional<int> eepromReadStall;
    std::vector<AddressRange> io; ///< of peripherals on an external bus
    WarningPolicy warnings;

    bool noVerify = false;
    std::optional<bool> gccAbi; ///< by default, whether avr-gcc made the input
    VerifyOptions verify;       ///< its `gccAbi` and `rebuild` are filled in by this module
};

/// Assembles the sources or reads the image, and adds the timing files. The -W switches have been applied
/// to its diagnostics. Never throws for bad input.
Program loadProgram(const InputOptions& input);

/// False if loading stopped before the chip was settled, so that Program::device is only a stand-in.
bool knowsDevice(const Program& program);

/// Proves the contracts, unless the program has errors. The report holds the program's diagnostics too.
Report checkProgram(const InputOptions& input, const Program& program);
/// The same for timeRoutines.
Report timeProgram(const InputOptions& input, const Program& program, std::span<const std::string> labels);

std::filesystem::path defaultTimingFile(const std::filesystem::path& input);
std::vector<std::filesystem::path> timingFilesOf(const InputOptions& input);
/// Every file that the program was made from, each once.
std::vector<std::filesystem::path> filesRead(const InputOptions& input, const Program& program);

} // namespace isocycle::cli
