#include "cli/lsp/features/names.hpp"

#include "asm/source/text.hpp"
#include "cli/lsp/main_files.hpp"

namespace isocycle::lsp {
namespace {

/// A macro's local label is one name in all its expansions, and a variable in all its assignments.
bool isSameName(const Symbol& a, const Symbol& b) {
    const bool reassignable = a.kind == Symbol::Kind::Variable || a.kind == Symbol::Kind::RegisterAlias;
    return a.kind == b.kind && text::equalFolded(a.name, b.name) &&
           (reassignable || (a.place.file == b.place.file && a.place.line == b.place.line));
}

/// By the assembler's own record, which knows scopes and names that hold punctuation.
std::optional<Name> recordedNameAt(const View& view, const Cursor& cursor) {
    const auto match = [&](const Symbol& symbol, const SourcePlace& place) -> std::optional<Name> {
        if (place.line != cursor.line && view.siteOf(place).line != cursor.line)
            return std::nullopt;
        const auto spelled = spellingOf(view.program.sources, place, symbol.name);
        if (!spelled || spelled->file != view.file || spelled->line != cursor.line ||
            cursor.byte + 1 < spelled->column || cursor.byte + 1 > spelled->endColumn)
            return std::nullopt;
        return Name{*spelled, symbol};
    };
    for (const Symbol& symbol : view.program.symbols)
        if (auto name = match(symbol, symbol.place))
            return name;
    for (const SymbolUse& use : view.program.uses)
        if (auto name = match(view.program.symbols[use.symbol], use.place))
            return name;
    return std::nullopt;
}

std::optional<Symbol> macroNamed(const Program& program, std::string_view name) {
    for (const Symbol& symbol : program.symbols)
        if ((symbol.kind == Symbol::Kind::Macro || symbol.kind == Symbol::Kind::TextMacro) &&
            text::equalFolded(symbol.name, name))
            return symbol;
    return std::nullopt;
}

/// Each place in these contracts where the name stands, behind the statement's keyword.
std::vector<std::pair<const ContractLine*, SourcePlace>>
mentionsIn(std::span<const ContractLine> contracts, const Sources& sources, std::string_view name) {
    std::vector<std::pair<const ContractLine*, SourcePlace>> mentions;
    for (const ContractLine& contract : contracts) {
        if (contract.place.file == 0)
            continue;
        const SourceFile& file = sources.file(contract.place.file);
        const std::string_view line = file.line(contract.place.line);
        const auto bytes = contractTextOf(line, isTimingFile(file.name)).value_or(ContractText{});
        const std::size_t keyword = std::min(line.find_first_not_of(" \t", bytes.begin), line.size());
        for (auto word = findName(line, name, keyword + 1); word && word->end() <= bytes.end;
             word = findName(line, name, word->end()))
            mentions.emplace_back(&contract, placeOfWord(contract.place.file, contract.place.line, *word));
    }
    return mentions;
}

/// The assembler records no use of a name that a macro pastes in, so the calls are searched for it.
void addMacroArguments(std::vector<SourcePlace>& places, const Program& program, std::string_view name) {
    for (const SymbolUse& use : program.uses) {
        if (program.symbols[use.symbol].kind != Symbol::Kind::Macro)
            continue;
        std::string_view line = program.sources.file(use.place.file).line(use.place.line);
        line = line.substr(0, commentStart(line));
        for (auto word = findName(line, name, use.place.endColumn); word;
             word = findName(line, name, word->end()))
            places.push_back(placeOfWord(use.place.file, use.place.line, *word));
    }
}

const ContractName* declaredAt(std::span<const ContractName> names, std::string_view word,
                               const ContractLine* at) {
    const auto found = std::ranges::find_if(
        names, [&](const ContractName& name) { return name.name == word && name.isVisibleAt(at); });
    return found == names.end() ? nullptr : &*found;
}

} // namespace

std::optional<Name> nameAt(const View& view, const Cursor& cursor) {
    const bool inContract = contractTextAt(view, cursor).has_value();
    if (!inContract && (isTimingFile(view.path) || cursor.byte > commentStart(cursor.text)))
        return std::nullopt;
    if (auto name = inContract ? std::nullopt : recordedNameAt(view, cursor))
        return name;
    const auto word = wordAt(cursor.text, cursor.byte);
    if (!word)
        return std::nullopt;

    Name name{view.placeOf(cursor, *word)};
    const ContractLine* contract = inContract ? contractNear(view, cursor.line) : nullptr;
    const auto names = contractNames(view.program);
    if (const ContractName* declared = inContract ? declaredAt(names, word->text, contract) : nullptr) {
        name.declared = *declared;
        return name;
    }
    name.symbol = view.program.findSymbol(word->text, contract != nullptr ? *contract : ContractLine{});
    if (!name.symbol)
        name.symbol = macroNamed(view.program, word->text);
    return name.symbol ? std::optional(name) : std::nullopt;
}

std::optional<SourcePlace> definitionOf(const View& view, const Name& name) {
    const Sources& sources = view.program.sources;
    if (name.declared)
        return spellingOf(sources, name.declared->line->place, name.declared->name);
    if (name.symbol->place.file == 0)
        return std::nullopt;
    return spellingOf(sources, name.symbol->place, name.symbol->name).value_or(name.symbol->place);
}

std::vector<SourcePlace> usesOf(const View& view, const Name& name) {
    const Program& program = view.program;
    std::vector<SourcePlace> places;
    if (name.declared) {
        for (const auto& mention : mentionsIn(name.declared->scope, program.sources, name.declared->name))
            if (view.textAt(mention.second) == name.declared->name)
                places.push_back(mention.second);
        return places;
    }

    const Symbol& symbol = *name.symbol;
    const auto add = [&](const SourcePlace& place) {
        if (const auto spelled = spellingOf(program.sources, place, symbol.name))
            places.push_back(*spelled);
    };
    for (const Symbol& other : program.symbols)
        if (isSameName(other, symbol))
            add(other.place);
    for (const SymbolUse& use : program.uses)
        if (isSameName(program.symbols[use.symbol], symbol))
            add(use.place);
    if (!symbol.local)
        addMacroArguments(places, program, symbol.name);
    const auto names = contractNames(program);
    for (const auto& [contract, place] : mentionsIn(program.contracts, program.sources, symbol.name)) {
        const auto meant = program.findSymbol(view.textAt(place), *contract);
        if (meant && isSameName(*meant, symbol) && declaredAt(names, view.textAt(place), contract) == nullptr)
            places.push_back(place);
    }
    return places;
}

std::optional<SourcePlace> spellingOf(const Sources& sources, SourcePlace place, std::string_view name) {
    while (place.file != 0) {
        const std::string_view line = sources.file(place.file).line(place.line);
        auto word = findName(line, name, std::max<std::size_t>(place.column, 1) - 1);
        if (!word)
            word = findName(line.substr(0, commentStart(line)), name);
        if (word)
            return placeOfWord(place.file, place.line, *word);
        if (place.expansion == 0 || sources.expansion(place.expansion).kind != Expansion::Kind::Macro)
            break;
        place = sources.expansion(place.expansion).from;
    }
    return std::nullopt;
}

} // namespace isocycle::lsp
