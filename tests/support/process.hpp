// Runs another program, such as a peer assembler, from a test.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace isocycle::test {

struct ProcessResult {
    int status = 0; ///< 128 plus the signal, if one ended it
    std::string out;
    std::string err;
};

/// Runs `command` in `folder`, with no shell, and ends it after a minute. Throws if the program is not
/// installed, so that a missing peer fails the test.
ProcessResult runProcess(const std::vector<std::string>& command, const std::filesystem::path& folder = ".",
                         const std::string& input = {});

/// The standard output of a command that must succeed. Throws, with all that it said, if it does not.
std::string outputOf(const std::vector<std::string>& command, const std::filesystem::path& folder = ".");

} // namespace isocycle::test
