// Assemble, prove, write: the work of `build` and `check`, and of the commands that stand in for other
// assemblers. Images appear only with status 0; any other status removes those of an earlier run.
#pragma once

#include "cli/image_files.hpp"
#include "cli/results.hpp"

namespace isocycle::cli {

/// A further product, such as a map file, that is treated as the images are.
struct ExtraOutput {
    std::filesystem::path path;
    std::function<std::string(const Analysis&)> contents;
};

struct BuildOptions {
    bool writeImages = true;
    std::optional<std::filesystem::path> output; ///< by default the variant's, or named after the source
    std::optional<ImageFormat> format;           ///< by default, what the image's ending says
    /// Written even if it is empty. By default `.eep` beside the image, and only if there is EEPROM data.
    std::optional<std::filesystem::path> eeprom;
    ImageFormat eepromFormat = ImageFormat::IntelHex;
    std::vector<ExtraOutput> extraOutputs;
    std::optional<std::filesystem::path> depfile;

    bool quiet = false;   ///< no verdicts on standard output
    bool verbose = false; ///< each requirement and assumption there too
    ReportOptions reports;
};

/// Prints its messages and returns the exit status.
int build(const InputOptions& input, const BuildOptions& options);

/// Adds the options that `build` and `check` share to the command's own, reads the call, and does the same.
int buildAsCalled(OptionParser& parser, Arguments arguments, BuildOptions& options);

} // namespace isocycle::cli
