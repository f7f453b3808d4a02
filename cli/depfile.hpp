// The dependency file that make and Ninja read.
#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace isocycle::cli {

/// Each input also gets an empty rule, so that make goes on when one has been deleted.
std::string dependencyRules(std::span<const std::filesystem::path> targets,
                            std::span<const std::filesystem::path> inputs);

} // namespace isocycle::cli
