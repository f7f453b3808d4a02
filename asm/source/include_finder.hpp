// Finds included files the way that Windows would: in any case, and with either kind of slash.
#pragma once

#include "asm/source/sources.hpp"

namespace isocycle {

class IncludeFinder {
public:
    IncludeFinder(Sources& sources, std::vector<std::filesystem::path> includePaths,
                  const std::filesystem::path& mainFile);

    struct Result {
        std::optional<FileId> file;
        std::string error; ///< if the file is there, but cannot be read
    };

    /// Looks beside the including file, beside the main file, on the include paths and in the working folder.
    const Result& find(std::string_view name, FileId includer);
    /// A relative one starts at the including file.
    void addPath(std::string_view folder, FileId includer);
    /// The files in the folders searched, for "did you mean".
    std::vector<std::string_view> namesSeen() const;

    /// What follows the last slash of either kind.
    static std::string_view baseName(std::string_view name);

private:
    std::filesystem::path folderOf(FileId file) const;
    std::optional<std::filesystem::path> search(const std::filesystem::path& name, FileId includer);
    std::optional<std::filesystem::path> matchIgnoringCase(std::filesystem::path folder,
                                                           const std::filesystem::path& name);
    const std::vector<std::string>& listing(const std::filesystem::path& folder);

    Sources& sources_;
    std::vector<std::filesystem::path> folders_;
    std::map<std::pair<FileId, std::string>, Result> results_;
    std::map<std::filesystem::path, std::vector<std::string>> listings_;
};

} // namespace isocycle
