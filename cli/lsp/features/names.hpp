// What the name under the cursor means, and where else it stands.
#pragma once

#include "cli/lsp/features/contract_words.hpp"

namespace isocycle::lsp {

/// Holds a symbol or a contract's name, never both.
struct Name {
    SourcePlace place; ///< under the cursor
    std::optional<Symbol> symbol;
    std::optional<ContractName> declared;
};

std::optional<Name> nameAt(const View& view, const Cursor& cursor);
/// Nothing for a name that the device brings.
std::optional<SourcePlace> definitionOf(const View& view, const Name& name);
/// In code and in contracts. It may hold the definition, and a place more than once.
std::vector<SourcePlace> usesOf(const View& view, const Name& name);

/// Narrows a place to the name. One that a macro got as an argument is found at the call.
std::optional<SourcePlace> spellingOf(const Sources& sources, SourcePlace place, std::string_view name);

} // namespace isocycle::lsp
