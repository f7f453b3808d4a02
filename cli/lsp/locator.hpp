// Turns places in a program's sources into the editor's URIs and ranges.
#pragma once

#include "cli/lsp/documents.hpp"
#include "cli/lsp/protocol.hpp"

namespace isocycle::lsp {

/// Keeps references to what it is given.
class Locator {
public:
    Locator(const Sources& sources, const Documents& documents, Encoding encoding)
        : sources_(&sources), documents_(&documents), encoding_(encoding) {}

    /// Nothing where the editor could not show the file: built-in text, or the command line.
    std::optional<Place> place(const Location& location) const;
    std::optional<Place> place(const SourcePlace& place) const {
        return this->place(sources_->locate(place));
    }
    Range range(const SourcePlace& place) const { return range(sources_->locate(place)); }
    /// In UTF-8.
    std::string lineText(const Location& location) const;

private:
    struct File {
        const SourceFile* source = nullptr;
        std::string uri; ///< empty if it cannot be shown
    };

    Range range(const Location& location) const;
    const File& fileNamed(const std::string& name) const;

    const Sources* sources_;
    const Documents* documents_;
    Encoding encoding_;
    mutable std::map<std::string, File> files_;
};

} // namespace isocycle::lsp
