// Where no project file says so, finds the main files that a document may belong to. It goes by file names in
// include directives, so only assembling a candidate shows whether it really reads the document.
#pragma once

#include "cli/lsp/analysis.hpp"

namespace isocycle::lsp {

bool isTimingFile(const std::filesystem::path& path);

class MainFileFinder {
public:
    /// The likeliest first. It looks in the document's folder, the one above, and `workspace` if not empty.
    std::vector<std::filesystem::path> candidates(const std::filesystem::path& document,
                                                  const std::filesystem::path& workspace,
                                                  const Documents& documents);

private:
    struct Scan {
        FileStamp stamp;
        std::vector<std::string> includes;
    };

    const std::vector<std::string>& includesOf(const std::filesystem::path& path, const Documents& documents);

    std::map<std::filesystem::path, Scan> scans_;
};

} // namespace isocycle::lsp
