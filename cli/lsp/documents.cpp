#include "cli/lsp/documents.hpp"

#include "cli/lsp/uri.hpp"

#include <algorithm>

namespace isocycle::lsp {

void Documents::open(const std::string& uri, std::string text, std::int64_t version) {
    open_[pathOfUri(uri)] = {uri, std::make_shared<const std::string>(std::move(text)), version, ++revision_};
}

void Documents::edit(const std::string& uri, const std::optional<Range>& range, Encoding encoding,
                     std::string_view text, std::int64_t version) {
    const Document* document = find(pathOfUri(uri));
    if (document == nullptr)
        return;
    const std::string_view old = *document->text;
    const std::size_t begin = range ? byteOfPosition(encoding, old, range->start) : 0;
    const std::size_t end = range ? std::max(begin, byteOfPosition(encoding, old, range->end)) : old.size();
    std::string edited;
    edited.reserve(old.size() - (end - begin) + text.size());
    edited.append(old.substr(0, begin)).append(text).append(old.substr(end));
    open(uri, std::move(edited), version);
}

void Documents::close(const std::string& uri) {
    open_.erase(pathOfUri(uri));
}

const Document* Documents::find(const std::filesystem::path& path) const {
    const auto found = open_.find(path);
    return found == open_.end() ? nullptr : &found->second;
}

std::vector<std::filesystem::path> Documents::pathsByRecency() const {
    std::vector<std::filesystem::path> paths;
    for (const auto& entry : open_)
        paths.push_back(entry.first);
    std::sort(paths.begin(), paths.end(),
              [&](const auto& a, const auto& b) { return open_.at(a).revision > open_.at(b).revision; });
    return paths;
}

Overlay Documents::overlay() const {
    Overlay overlay;
    for (const auto& [path, document] : open_)
        overlay.emplace(path, *document.text);
    return overlay;
}

std::string Documents::uriOf(const std::filesystem::path& path) const {
    const Document* document = find(path);
    return document != nullptr ? document->uri : uriOfPath(path);
}

} // namespace isocycle::lsp
