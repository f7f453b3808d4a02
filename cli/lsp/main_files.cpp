#include "cli/lsp/main_files.hpp"

#include "asm/source/text.hpp"
#include "cli/lsp/words.hpp"

#include <deque>
#include <set>

namespace isocycle::lsp {
namespace {

namespace fs = std::filesystem;

// An editor may be started in a home folder, so the search has to end by itself.
constexpr int maxEntriesSearched = 5000;
constexpr int maxWorkspaceDepth = 8;
constexpr std::size_t maxCandidates = 8;

std::string extensionOf(const fs::path& path) {
    return text::lower(path.extension().string());
}

bool isSourceFile(const fs::path& path) {
    constexpr std::string_view extensions[] = {".asm", ".inc", ".a11", ".s", ".mac", ".src"};
    return std::ranges::find(extensions, extensionOf(path)) != std::end(extensions);
}

/// Collects files breadth first, so that the nearest come first.
class FileWalk {
public:
    void add(const fs::path& file) {
        if (seen_.insert(file).second)
            files.push_back(file);
    }

    void addSourcesBelow(const fs::path& top, int depth) {
        for (std::deque<std::pair<fs::path, int>> folders = {{top, depth}}; !folders.empty();
             folders.pop_front()) {
            std::error_code ignored;
            for (const fs::directory_entry& entry : entriesOf(folders.front().first)) {
                const std::string name = entry.path().filename().string();
                if (isSourceFile(name) && entry.is_regular_file(ignored))
                    add(entry.path());
                else if (folders.front().second > 0 && !name.starts_with('.') && name != "node_modules" &&
                         !entry.is_symlink(ignored) && entry.is_directory(ignored))
                    folders.emplace_back(entry.path(), folders.front().second - 1);
            }
        }
    }

    std::set<fs::directory_entry> entriesOf(const fs::path& folder) {
        std::set<fs::directory_entry> entries;
        if (budget_ <= 0)
            return entries;
        std::error_code failure;
        for (fs::directory_iterator at(folder, failure);
             !failure && at != fs::directory_iterator() && budget_-- > 0; at.increment(failure))
            entries.insert(*at);
        return entries;
    }

    std::vector<fs::path> files;

private:
    std::set<fs::path> seen_;
    int budget_ = maxEntriesSearched;
};

std::vector<fs::path> sourcesNear(const fs::path& document, const fs::path& workspace,
                                  const Documents& documents) {
    FileWalk walk;
    for (const fs::path& open : documents.pathsByRecency())
        walk.add(open);
    const fs::path folder = document.parent_path();
    walk.addSourcesBelow(folder, 0);
    walk.addSourcesBelow(folder.parent_path(), 0);
    if (workspace.empty())
        walk.addSourcesBelow(folder.parent_path(), 1);
    else
        walk.addSourcesBelow(workspace, maxWorkspaceDepth);
    return walk.files;
}

/// The inputs whose default timing file this is: sources before an ELF image.
std::vector<fs::path> inputsBeside(const fs::path& timingFile, const Documents& documents) {
    FileWalk walk;
    for (const fs::path& open : documents.pathsByRecency())
        if (isSourceFile(open))
            walk.add(open);
    walk.addSourcesBelow(timingFile.parent_path(), 0);
    std::error_code ignored;
    if (const auto image = fs::path(timingFile).replace_extension(".elf");
        fs::is_regular_file(image, ignored))
        walk.add(image);
    std::erase_if(walk.files,
                  [&](const fs::path& path) { return cli::defaultTimingFile(path) != timingFile; });
    return walk.files;
}

} // namespace

bool isTimingFile(const fs::path& path) {
    return extensionOf(path) == ".timing";
}

std::vector<fs::path> MainFileFinder::candidates(const fs::path& document, const fs::path& workspace,
                                                 const Documents& documents) {
    if (isTimingFile(document))
        return inputsBeside(document, documents);

    std::multimap<std::string, fs::path> includers;
    for (const fs::path& source : sourcesNear(document, workspace, documents))
        for (const std::string& name : includesOf(source, documents))
            includers.emplace(name, source);

    std::vector<fs::path> above = {document};
    std::set<fs::path> seen = {document};
    for (std::size_t next = 0; next < above.size(); ++next) {
        const auto found = includers.equal_range(text::lower(above[next].filename().string()));
        for (auto at = found.first; at != found.second; ++at)
            if (seen.insert(at->second).second)
                above.push_back(at->second);
    }
    above.erase(above.begin());
    // A file that is itself included is only a last resort: what includes that name may mean another file.
    std::stable_partition(above.begin(), above.end(), [&](const fs::path& path) {
        return !includers.contains(text::lower(path.filename().string()));
    });
    above.resize(std::min(above.size(), maxCandidates));
    return above;
}

const std::vector<std::string>& MainFileFinder::includesOf(const fs::path& path, const Documents& documents) {
    Scan& scan = scans_[path];
    if (const FileStamp stamp = FileStamp::of(path, documents); stamp != scan.stamp) {
        scan = {stamp};
        Sources sources;
        std::string unreadable;
        if (const Document* document = documents.find(path))
            scan.includes = includedNames(*document->text);
        else if (const auto file = sources.open(path, unreadable))
            scan.includes = includedNames(sources.file(*file).text);
    }
    return scan.includes;
}

} // namespace isocycle::lsp
