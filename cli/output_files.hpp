// Writes a command's outputs. A file appears whole or not at all, and never in the place of an input or
// of another output. The name `-` is standard output; a device or a pipe is written as it is.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace isocycle::cli {

class OutputFiles {
public:
    explicit OutputFiles(std::vector<std::filesystem::path> inputs = {}) : inputs_(std::move(inputs)) {}

    void protect(std::filesystem::path input) { inputs_.push_back(std::move(input)); }
    /// Throws CallError, and then leaves the old file as it was.
    void write(const std::filesystem::path& path, std::string_view contents);
    /// Removes what an earlier run left there, unless it is an input. Throws CallError if it cannot.
    void discard(const std::filesystem::path& path) const;

private:
    bool isInput(const std::filesystem::path& path) const;

    std::vector<std::filesystem::path> inputs_;
    std::vector<std::filesystem::path> written_;
};

/// False, with errno set, if the descriptor does not take it all.
bool writeAll(int descriptor, std::string_view bytes);

} // namespace isocycle::cli
