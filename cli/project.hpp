// The project file, isocycle.json: which programs there are, and in which variants each is built.
#pragma once

#include "cli/loader.hpp"

namespace isocycle::cli {

inline constexpr std::string_view projectFileName = "isocycle.json";

/// One program in one configuration. Its paths are as the current folder sees them.
struct Variant {
    std::string
        name; ///< "pal", or "display/pal" among several programs; empty if there is nothing to tell apart
    InputOptions input;
    std::optional<std::filesystem::path> output;
    std::string outputSuffix; ///< keeps apart the images of variants that name no `output` of their own
    std::optional<std::filesystem::path> board;
};

struct Project {
    std::filesystem::path file;    ///< empty where the command line named the inputs
    std::vector<Variant> variants; ///< in the file's order; none if it has errors
    std::vector<Diagnostic> diagnostics;
    Sources sources; ///< for showing `diagnostics`
};

/// The nearest project file in `folder` or above it.
std::optional<std::filesystem::path> findProjectFile(const std::filesystem::path& folder);

/// Never throws for bad input. Every variant gets `overlay`.
Project readProject(const std::filesystem::path& file, const Overlay& overlay = {});

} // namespace isocycle::cli
