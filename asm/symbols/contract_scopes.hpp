// Program::findSymbol for assembled sources.
#pragma once

#include "asm/scopes.hpp"
#include "asm/symbols/contract_lines.hpp"

namespace isocycle {

struct ContractScopes final : Program::Scopes {
    std::shared_ptr<const SymbolStore> store;
    std::vector<ContractLines::Position> positions; ///< by ContractLine::scope
    std::uint8_t pass = 0;
    CaseRule symbolCase = CaseRule::Exact;
    CaseRule textMacroCase = CaseRule::Exact;

    std::optional<Symbol> find(const Program& program, std::string_view name,
                               std::uint32_t scope) const override;

private:
    EntryId findIn(const NameRecord& record, std::string_view name, ScopeId scope,
                   std::uint32_t module) const;
    EntryId findInAnyModule(const NameRecord& record, std::string_view name) const;
};

} // namespace isocycle
