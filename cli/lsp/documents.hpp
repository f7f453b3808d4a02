// The texts that the editor has open. A copy is cheap, and later edits do not change it.
#pragma once

#include "asm/source/sources.hpp"
#include "cli/lsp/position.hpp"

#include <memory>

namespace isocycle::lsp {

struct Document {
    std::string uri; ///< as the editor spells it
    std::shared_ptr<const std::string> text;
    std::int64_t version = 0;   ///< the editor's count
    std::uint64_t revision = 0; ///< ours: it rises with every change to any document
};

class Documents {
public:
    using ByPath = std::map<std::filesystem::path, Document>;

    void open(const std::string& uri, std::string text, std::int64_t version);
    /// Replaces `range`, or else the whole text. A document that is not open stays so.
    void edit(const std::string& uri, const std::optional<Range>& range, Encoding encoding,
              std::string_view text, std::int64_t version);
    void close(const std::string& uri);

    const Document* find(const std::filesystem::path& path) const;
    const ByPath& all() const { return open_; }
    /// The most recently changed first.
    std::vector<std::filesystem::path> pathsByRecency() const;
    Overlay overlay() const;
    std::string uriOf(const std::filesystem::path& path) const;

private:
    ByPath open_;
    std::uint64_t revision_ = 0;
};

} // namespace isocycle::lsp
