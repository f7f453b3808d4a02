// What the editor has chosen, at the start or later.
#pragma once

#include "cli/lsp/position.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace isocycle::lsp {

/// Stands in for a project file where there is none.
struct WorkspaceSettings {
    std::vector<std::filesystem::path> folders;
    std::string target;
    std::string device;
    std::vector<std::filesystem::path> includePaths; ///< may be relative to the workspace's folder

    bool operator==(const WorkspaceSettings&) const = default;
};

struct Settings {
    enum class Hints : std::uint8_t { Key, All, Off };
    Hints hints = Hints::Key;
    std::string variant; ///< the one that hints and hovers show
    Encoding encoding = Encoding::Utf16;
    WorkspaceSettings workspace;
};

} // namespace isocycle::lsp
