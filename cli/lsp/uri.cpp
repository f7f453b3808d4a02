#include "cli/lsp/uri.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <fmt/format.h>

namespace isocycle::lsp {
namespace {

std::string percentDecoded(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char* digits = text.data() + at + 1;
        unsigned byte = 0;
        const bool escape = text[at] == '%' && at + 2 < text.size() &&
                            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        result += escape ? static_cast<char>(byte) : text[at];
        at += escape ? 2 : 0;
    }
    return result;
}

} // namespace

std::filesystem::path pathOfUri(std::string_view uri) {
    constexpr std::string_view scheme = "file:";
    if (!uri.starts_with(scheme)) {
        std::string name(uri);
        std::replace(name.begin(), name.end(), '/', '_');
        return "/(editor)/" + name;
    }
    uri.remove_prefix(scheme.size());
    if (uri.starts_with("//"))
        uri.remove_prefix(std::min(uri.find('/', 2), uri.size()));
    return normalPath(percentDecoded(uri));
}

std::string uriOfPath(const std::filesystem::path& path) {
    std::string uri = "file://";
    for (const unsigned char c : path.native()) {
        if (std::isalnum(c) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos)
            uri += static_cast<char>(c);
        else
            uri += fmt::format("%{:02X}", c);
    }
    return uri;
}

std::filesystem::path normalPath(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::absolute(path, ignored).lexically_normal();
}

} // namespace isocycle::lsp
