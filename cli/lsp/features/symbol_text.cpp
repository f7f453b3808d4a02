#include "cli/lsp/features/symbol_text.hpp"

#include <fmt/format.h>

namespace isocycle::lsp {

std::string describeSymbol(const Program& program, const Symbol& symbol) {
    const auto withValue = [&](std::string_view what) {
        if (!symbol.hasValue)
            return std::string(what);
        return symbol.value < 0 ? fmt::format("{} {}", what, symbol.value)
                                : fmt::format("{0} {1} (0x{1:02X})", what, symbol.value);
    };
    switch (symbol.kind) {
    case Symbol::Kind::CodeLabel:
        return fmt::format("label at {}0x{:04X}", program.labelUnit == 1 ? "" : "word ", symbol.value);
    case Symbol::Kind::DataLabel: return fmt::format("data at 0x{:04X}", symbol.value);
    case Symbol::Kind::Constant: return withValue("constant");
    case Symbol::Kind::Variable: return withValue("variable");
    case Symbol::Kind::RegisterAlias: return fmt::format("register r{}", symbol.value);
    case Symbol::Kind::Macro: return "macro";
    case Symbol::Kind::TextMacro: return withValue("define");
    }
    return {};
}

} // namespace isocycle::lsp
