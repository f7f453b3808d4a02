// The rule that tells a contract from a plain comment.
#pragma once

#include <string_view>

namespace isocycle {

/// For the text after `;@`: a blank or a keyword makes it a contract.
bool startsContract(std::string_view afterMark);
/// For a whole comment that is no contract: whether its author probably meant it as one. A second `;` in
/// front is how people switch a contract off on purpose, so that does not count.
bool resemblesContract(std::string_view comment);

} // namespace isocycle
