// A rough reading of source text, the same for all dialects. It serves where the assembler cannot: on
// half-typed lines, in contracts, and in files that have not been assembled.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isocycle::lsp {

struct Word {
    std::string_view text;
    std::size_t begin = 0; ///< byte in the line, from 0

    std::size_t end() const { return begin + text.size(); }
    bool touches(std::size_t byte) const { return begin <= byte && byte <= end(); }
};

/// The names in a line, without numbers.
std::vector<Word> wordsOf(std::string_view line);
/// The name that holds this byte or ends just before it.
std::optional<Word> wordAt(std::string_view line, std::size_t byte);
/// The first place, from byte `from` on, where `name` stands by itself in any case.
std::optional<Word> findName(std::string_view line, std::string_view name, std::size_t from = 0);

/// Where a source line's comment starts; the line's size if it has none.
std::size_t commentStart(std::string_view line);

/// The last part of the path that an include directive on this line names, in lower case.
std::optional<std::string> includedName(std::string_view line);
/// The same for every line of a text.
std::vector<std::string> includedNames(std::string_view source);

} // namespace isocycle::lsp
