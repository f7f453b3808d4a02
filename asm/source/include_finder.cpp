#include "asm/source/include_finder.hpp"

#include "asm/source/text.hpp"

namespace isocycle {
namespace {

std::filesystem::path withForwardSlashes(std::string_view name) {
    std::string result(name);
    std::replace(result.begin(), result.end(), '\\', '/');
    return result;
}

} // namespace

IncludeFinder::IncludeFinder(Sources& sources, std::vector<std::filesystem::path> includePaths,
                             const std::filesystem::path& mainFile)
    : sources_(sources), folders_(std::move(includePaths)) {
    folders_.insert(folders_.begin(), mainFile.parent_path());
    folders_.emplace_back();
}

std::string_view IncludeFinder::baseName(std::string_view name) {
    return name.substr(name.find_last_of("/\\") + 1);
}

std::filesystem::path IncludeFinder::folderOf(FileId file) const {
    return file == 0 ? folders_.front() : std::filesystem::path(sources_.file(file).name).parent_path();
}

void IncludeFinder::addPath(std::string_view folder, FileId includer) {
    constexpr std::size_t mostFolders = 256;
    for (auto path : {folderOf(includer) / withForwardSlashes(folder), withForwardSlashes(folder)})
        if (folders_.size() < mostFolders &&
            std::find(folders_.begin(), folders_.end(), path) == folders_.end()) {
            folders_.push_back(std::move(path));
            std::erase_if(results_, [](const auto& result) { return !result.second.file; });
        }
}

const std::vector<std::string>& IncludeFinder::listing(const std::filesystem::path& folder) {
    const auto [known, isNew] = listings_.try_emplace(folder);
    if (isNew) {
        std::error_code error;
        for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
             !error && entry != end; entry.increment(error))
            known->second.push_back(entry->path().filename().string());
        std::sort(known->second.begin(), known->second.end());
    }
    return known->second;
}

std::optional<std::filesystem::path> IncludeFinder::matchIgnoringCase(std::filesystem::path folder,
                                                                      const std::filesystem::path& name) {
    for (const std::filesystem::path& part : name) {
        if (part == ".")
            continue;
        if (part == ".." || part.has_root_directory()) {
            folder /= part;
            continue;
        }
        const std::string wanted = part.string();
        const auto& names = listing(folder);
        auto found = std::find(names.begin(), names.end(), wanted);
        if (found == names.end())
            found = std::find_if(names.begin(), names.end(),
                                 [&](auto& n) { return text::equalFolded(n, wanted); });
        if (found == names.end())
            return std::nullopt;
        folder /= *found;
    }
    return sources_.exists(folder) ? std::optional(folder) : std::nullopt;
}

std::optional<std::filesystem::path> IncludeFinder::search(const std::filesystem::path& name,
                                                           FileId includer) {
    std::vector<std::filesystem::path> folders{folderOf(includer)};
    for (const auto& folder : folders_)
        if (std::find(folders.begin(), folders.end(), folder) == folders.end())
            folders.push_back(folder);
    for (const auto& folder : folders) {
        if (sources_.exists(folder / name))
            return folder / name;
        if (auto path = matchIgnoringCase(folder, name))
            return path;
    }
    return std::nullopt;
}

const IncludeFinder::Result& IncludeFinder::find(std::string_view name, FileId includer) {
    const auto [known, isNew] = results_.try_emplace({includer, std::string(name)});
    constexpr std::size_t longestPath = 4096;
    if (!isNew || name.size() > longestPath)
        return known->second;
    auto path = search(withForwardSlashes(name), includer);
    if (const std::string unicode = toUtf8(name); !path && unicode != name)
        path = search(withForwardSlashes(unicode), includer);
    // A path with a drive letter leads into its author's machine; the file may still be at hand.
    if (!path && name.size() > 2 && name[1] == ':')
        path = search(baseName(name), includer);
    if (path) {
        const std::filesystem::path tidy = path->lexically_normal();
        std::error_code ignored; // `..` after a symbolic link leads elsewhere than the tidy form
        const bool same = tidy == *path || std::filesystem::equivalent(tidy, *path, ignored);
        known->second.file = sources_.open(same ? tidy : *path, known->second.error);
    }
    return known->second;
}

std::vector<std::string_view> IncludeFinder::namesSeen() const {
    std::vector<std::string_view> result;
    for (const auto& [folder, names] : listings_)
        result.insert(result.end(), names.begin(), names.end());
    return result;
}

} // namespace isocycle
