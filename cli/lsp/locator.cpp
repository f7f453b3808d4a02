#include "cli/lsp/locator.hpp"

#include "cli/lsp/uri.hpp"

#include <algorithm>

namespace isocycle::lsp {

std::optional<Place> Locator::place(const Location& location) const {
    const std::string& uri = fileNamed(location.file).uri;
    return uri.empty() ? std::nullopt : std::optional(Place{uri, range(location)});
}

std::string Locator::lineText(const Location& location) const {
    const SourceFile* source = fileNamed(location.file).source;
    return source != nullptr ? toUtf8(source->line(location.line)) : "";
}

Range Locator::range(const Location& location) const {
    const std::string text = lineText(location);
    const auto position = [&](std::uint32_t column) {
        const std::size_t byte = byteOfColumn(Encoding::Utf32, text, std::max(column, 1U) - 1);
        return Position{std::max(location.line, 1U) - 1,
                        lengthIn(encoding_, std::string_view(text).substr(0, byte))};
    };
    const auto pastTheLine = static_cast<std::uint32_t>(text.size() + 1);
    const std::uint32_t end =
        location.column == 0 ? pastTheLine : std::max(location.column, location.endColumn);
    return {position(location.column), position(end)};
}

const Locator::File& Locator::fileNamed(const std::string& name) const {
    const auto [entry, isNew] = files_.try_emplace(name);
    if (isNew && !name.empty()) {
        entry->second.source = sources_->fileNamed(name);
        const std::filesystem::path path = normalPath(name);
        std::error_code ignored;
        if (documents_->find(path) != nullptr || std::filesystem::is_regular_file(path, ignored))
            entry->second.uri = documents_->uriOf(path);
    }
    return entry->second;
}

} // namespace isocycle::lsp
