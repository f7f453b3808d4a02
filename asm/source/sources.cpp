#include "asm/source/sources.hpp"

#include "asm/source/encoding.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

namespace isocycle {
namespace {

constexpr std::size_t maxFileMebibytes = 64;

std::filesystem::path absoluteNormal(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::absolute(path, ignored).lexically_normal();
}

std::optional<std::string> readWholeFile(const std::filesystem::path& path, std::string& error) {
    constexpr std::size_t limit = maxFileMebibytes << 20;
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.string().c_str(), "rb"),
                                                                 &std::fclose);
    if (!stream) {
        error = std::strerror(errno);
        return std::nullopt;
    }
    std::error_code unknownSize; // as that of a pipe
    const std::uintmax_t size = std::filesystem::file_size(path, unknownSize);
    std::string bytes(unknownSize ? 4096 : std::min<std::uintmax_t>(size, limit) + 1, '\0');
    std::size_t filled = 0;
    while ((filled += std::fread(&bytes[filled], 1, bytes.size() - filled, stream.get())) == bytes.size()) {
        if (filled > limit) {
            error = "it is larger than the limit of " + std::to_string(maxFileMebibytes) + " MiB";
            return std::nullopt;
        }
        bytes.resize(std::min(filled * 2, limit + 1));
    }
    if (std::ferror(stream.get()) != 0) {
        error = std::strerror(errno);
        return std::nullopt;
    }
    bytes.resize(filled);
    return bytes;
}

std::uint32_t characterColumn(std::string_view line, std::size_t byteColumn) {
    const std::size_t bytes = std::min(byteColumn - 1, line.size());
    const std::string text = toUtf8(line.substr(0, bytes));
    const auto characters =
        std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
    return static_cast<std::uint32_t>(characters + (byteColumn - bytes));
}

} // namespace

std::string_view SourceFile::line(std::uint32_t number) const {
    if (number == 0 || number > lineStarts.size())
        return {};
    const std::size_t begin = lineStarts[number - 1];
    const std::size_t next = number < lineStarts.size() ? lineStarts[number] : text.size();
    return std::string_view(text).substr(begin, next - 1 - begin);
}

Sources::Sources(Overlay overlay) : overlay_(std::move(overlay)) {}

std::optional<FileId> Sources::open(const std::filesystem::path& path, std::string& error) {
    std::filesystem::path key = absoluteNormal(path);
    if (const auto known = opened_.find(key); known != opened_.end())
        return known->second;
    const auto edited = overlay_.find(key);
    auto contents = edited != overlay_.end() ? edited->second : readWholeFile(path, error);
    if (!contents)
        return std::nullopt;
    const FileId id = add(path.string(), std::move(*contents));
    opened_.emplace(std::move(key), id);
    return id;
}

FileId Sources::add(std::string name, std::string contents) {
    SourceFile& file = files_.emplace_back(SourceFile{std::move(name), normalizeText(std::move(contents))});
    const std::string_view text = file.text;
    file.lineStarts.reserve(text.size() / 8); // address space only, until it is used
    for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1)
        file.lineStarts.push_back(static_cast<std::uint32_t>(start));
    return static_cast<FileId>(files_.size());
}

bool Sources::exists(const std::filesystem::path& path) const {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) ||
           (!overlay_.empty() && overlay_.contains(absoluteNormal(path)));
}

const SourceFile* Sources::fileNamed(std::string_view name) const {
    const auto found =
        std::find_if(files_.begin(), files_.end(), [&](auto& file) { return file.name == name; });
    return found == files_.end() ? nullptr : &*found;
}

std::uint32_t Sources::addExpansion(Expansion expansion) {
    expansions_.push_back(std::move(expansion));
    return static_cast<std::uint32_t>(expansions_.size());
}

Location Sources::locate(const SourcePlace& place) const {
    if (place.file == 0)
        return {};
    const SourceFile& source = file(place.file);
    if (place.line == 0)
        return {source.name};
    std::uint32_t number = place.line;
    std::string_view line = source.line(number);
    std::size_t column = place.column;
    std::size_t endColumn = std::max(place.endColumn, place.column);
    // A statement may go on in the next line, after a backslash.
    for (; column > line.size() + 1 && number < source.lineStarts.size(); line = source.line(++number)) {
        column -= line.size() + 1;
        endColumn -= line.size() + 1;
    }
    endColumn = std::min(endColumn, std::max(line.size() + 1, column));
    if (column == 0) {
        const std::size_t first = line.find_first_not_of(" \t");
        column = first == std::string_view::npos ? 1 : first + 1;
        endColumn = line.find_last_not_of(" \t") + 2;
    }
    return {source.name, number, characterColumn(line, column), characterColumn(line, endColumn)};
}

} // namespace isocycle
