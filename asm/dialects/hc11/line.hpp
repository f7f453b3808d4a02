// The fields of a line in Motorola's layout: a label in column one, an operation, and an operand that ends at
// the first blank. Only the operation knows where its operand ends, so the rest stays in one piece.
#pragma once

#include "asm/source/text.hpp"

#include <optional>

namespace isocycle::as11 {

struct Line {
    std::string_view label;     ///< without its colon
    std::string_view operation; ///< with a leading `#` or `.`
    std::string_view repeats;   ///< the 4 of `lsra:4`
    std::string_view rest;      ///< from the next character that is no blank
    bool hasColon = false;

    /// From the operation up to `unread`, which is what is left of `rest`.
    std::string_view statementBefore(std::string_view unread) const {
        return text::trim({operation.data(), static_cast<std::size_t>(unread.data() - operation.data())});
    }
};

Line splitLine(std::string_view source);
/// Reads `source` as if it were indented.
Line splitOperation(std::string_view source);

/// Removes the name that starts `source`, if any.
std::string_view takeName(std::string_view& source);
/// Removes a comma and the blanks after it.
bool takeComma(std::string_view& source);
/// Removes text up to a blank, a `;` or, with `stopAtComma`, a comma. Those do not count inside quotes or
/// brackets.
std::string_view takeField(std::string_view& source, bool stopAtComma);
/// Removes a string whose first character is its delimiter, and gives what is inside.
std::optional<std::string_view> takeDelimited(std::string_view& source);

/// `source` without the blanks that stand around an operator, or before a comma, in `operand`, which ends it.
/// The result is `source` itself, or is made in `buffer`.
std::string_view closeUp(std::string_view source, std::string_view operand, std::string& buffer);

inline bool atFieldEnd(std::string_view source) {
    return source.empty() || source.front() == ';' || text::isBlank(source.front());
}
inline bool atItemEnd(std::string_view source) {
    return atFieldEnd(source) || source.front() == ',';
}

} // namespace isocycle::as11
