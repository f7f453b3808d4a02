// Between the editor's URIs and absolute normal paths.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace isocycle::lsp {

/// A document that is no file (`untitled:1`) gets a path in a folder that does not exist.
std::filesystem::path pathOfUri(std::string_view uri);
std::string uriOfPath(const std::filesystem::path& path);

std::filesystem::path normalPath(const std::filesystem::path& path);

} // namespace isocycle::lsp
