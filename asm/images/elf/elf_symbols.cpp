#include "asm/images/elf/elf_symbols.hpp"

#include "asm/scopes.hpp"

#include <algorithm>
#include <cstdlib>
#include <cxxabi.h>

namespace isocycle {
namespace {

/// "Strip::show(int)" for "_ZN5Strip4showEi".
std::string demangled(const std::string& name) {
    constexpr std::size_t longestMangled = 1024;
    if (!name.starts_with("_Z") || name.size() > longestMangled)
        return name;
    const std::unique_ptr<char, void (*)(void*)> text(
        abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), &std::free);
    return text ? text.get() : name;
}

/// "Strip::show" for "Strip::show(int) const", and "send<3>" for "void send<3>()".
std::string withoutSignature(std::string_view name) {
    std::size_t start = 0;
    std::size_t end = name.size();
    int depth = 0;
    for (std::size_t at = 0; at < name.size(); ++at) {
        if (depth == 0 && name[at] == '(')
            end = at;
        else if (depth == 0 && name[at] == ':')
            end = name.size(); // that was the function around a static variable
        else if (depth == 0 && name[at] == ' ' && end == name.size())
            start = at + 1;
        depth += name[at] == '(' || name[at] == '<' ? 1 : name[at] == ')' || name[at] == '>' ? -1 : 0;
    }
    return std::string(name.substr(start, end - start));
}

/// "show" for "Strip::show", "send<3>" and the compiler's clone "show.constprop.0".
std::string bareName(std::string_view name) {
    if (const std::size_t scope = name.rfind("::"); scope != std::string_view::npos)
        name.remove_prefix(scope + 2);
    return std::string(name.substr(0, name.find_first_of(".<", 1)));
}

class ElfScopes final : public Program::Scopes {
public:
    using Names = std::multimap<std::string, std::uint32_t, std::less<>>;
    Names exact;
    Names loose;

    std::optional<Symbol> find(const Program& program, std::string_view name,
                               std::uint32_t file) const override {
        const auto [first, last] = (exact.contains(name) ? exact : loose).equal_range(name);
        const Symbol* found = nullptr;
        bool ambiguous = false;
        const auto nearness = [file](const Symbol& symbol) { return symbol.place.file == file; };
        for (auto entry = first; entry != last; ++entry) {
            const Symbol& symbol = program.symbols[entry->second];
            if (found == nullptr || nearness(symbol) > nearness(*found)) {
                found = &symbol;
                ambiguous = false;
            } else if (nearness(symbol) == nearness(*found) && symbol.value != found->value) {
                ambiguous = true;
            }
        }
        return found != nullptr && !ambiguous ? std::optional(*found) : std::nullopt;
    }
};

/// Lower is the better name for an address. The linker and the libraries mark many with two underscores.
int rankOf(const ElfSymbol& symbol) {
    if (symbol.kind == ElfSymbol::Kind::Function)
        return 0;
    const bool marker = symbol.name.starts_with("__") && symbol.name != "__vectors" && symbol.size == 0;
    return marker || symbol.name.starts_with(".L") ? 3 : symbol.weak ? 2 : 1;
}

Symbol symbolFrom(const Program& program, const ElfSymbol& source) {
    Symbol symbol{.name = withoutSignature(demangled(source.name)), .value = source.value};
    const bool avr = program.device.family == Family::Avr;
    if (avr && source.value >= avrDataBase && source.value < avrEepromEnd) {
        symbol.kind = Symbol::Kind::DataLabel;
        symbol.value &= 0xFFFF;
    } else if (source.inCode && program.code.at(source.value)) {
        symbol.kind = Symbol::Kind::CodeLabel;
        symbol.local = rankOf(source) > 1;
    } else if (!avr && !source.inCode && source.kind != ElfSymbol::Kind::Absolute) {
        symbol.kind = Symbol::Kind::DataLabel;
    }
    return symbol;
}

} // namespace

void addElfSymbols(Program& program, std::span<const ElfSymbol> symbols,
                   const std::map<Address, SourcePlace>& placeOf) {
    std::vector<const ElfSymbol*> ranked;
    for (const ElfSymbol& symbol : symbols)
        if (!symbol.name.empty() &&
            std::ranges::none_of(symbol.name, [](char c) { return c > 0 && c < ' '; }))
            ranked.push_back(&symbol); // the assembler's own labels have a control character
    std::ranges::stable_sort(ranked, {}, [](const ElfSymbol* symbol) { return rankOf(*symbol); });

    auto scopes = std::make_shared<ElfScopes>();
    for (const ElfSymbol* source : ranked) {
        const auto index = static_cast<std::uint32_t>(program.symbols.size());
        Symbol& symbol = program.symbols.emplace_back(symbolFrom(program, *source));
        if (const auto place = placeOf.find(source->value); source->inCode && place != placeOf.end())
            symbol.place = place->second;
        scopes->exact.emplace(source->name, index);
        scopes->exact.emplace(demangled(source->name), index);
        scopes->exact.emplace(symbol.name, index);
        scopes->loose.emplace(bareName(symbol.name), index);
    }
    // Overloads keep their signatures, to tell them apart.
    for (std::size_t index = 0; index < ranked.size(); ++index)
        if (Symbol& symbol = program.symbols[index];
            ranked[index]->name != symbol.name && !scopes->find(program, symbol.name, ContractLine{}.scope))
            symbol.name = demangled(ranked[index]->name);
    program.scopes = std::move(scopes);
}

} // namespace isocycle
