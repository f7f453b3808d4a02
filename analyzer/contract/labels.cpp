// Where a LABEL stands: a symbol, an address, an expression in brackets, or FILE:LINE.
#include "analyzer/contract/expression_parser.hpp"
#include "asm/source/text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>
#include <utility>

namespace isocycle::proof {

namespace {

bool namesFile(std::string_view path, std::string_view ending) {
    return path == ending || (path.ends_with(ending) && path[path.size() - ending.size() - 1] == '/');
}

} // namespace

std::optional<Address> ExpressionParser::lineAddress(std::string_view label) const {
    const std::size_t colon = label.rfind(':');
    std::uint32_t line = 0;
    if (colon == std::string_view::npos ||
        std::from_chars(label.data() + colon + 1, label.end(), line).ptr != label.end())
        return std::nullopt;

    const auto isOnLine = [&](SourcePlace place) {
        for (; place.file != 0; place = program_.sources.expansion(place.expansion).from) {
            if (place.line == line &&
                namesFile(program_.sources.file(place.file).name, label.substr(0, colon)))
                return true;
            if (place.expansion == 0)
                break;
        }
        return false;
    };
    std::set<Address> starts;
    std::set<Address> ends;
    for (const Statement& statement : program_.statements)
        if (statement.kind == Statement::Kind::Instruction && isOnLine(statement.place)) {
            starts.insert(statement.address);
            ends.insert(statement.address + statement.size);
        }
    std::erase_if(starts, [&](Address start) { return ends.contains(start); });
    if (starts.empty())
        throw ContractError{fmt::format("no instruction comes from {}", label), label};
    if (starts.size() > 1)
        throw ContractError{fmt::format("{} has code in {} places ({:#x}); name one by its address", label,
                                        starts.size(), fmt::join(starts, ", ")),
                            label};
    return *starts.begin();
}

Address ExpressionParser::label() {
    const std::string_view mark = scanner_.rest();
    std::int64_t address = 0;
    const std::string_view word = scanner_.takeLabelText();
    if (const std::optional<Symbol> symbol = program_.findSymbol(word, scanner_.line())) {
        if (symbol->kind != Symbol::Kind::CodeLabel && symbol->kind != Symbol::Kind::Constant &&
            symbol->kind != Symbol::Kind::Variable && !cpu_.codeInDataSpace())
            throw ContractError{fmt::format("'{}' is not a label in the code", word), word};
        address = std::clamp<std::int64_t>(symbol->value, -1, UINT32_MAX) * program_.labelUnit;
    } else if (const std::optional<Address> atLine = lineAddress(word)) {
        address = *atLine;
    } else if (mark.empty()) {
        scanner_.expected("a label");
    } else {
        scanner_.rewind(mark);
        const bool before = std::exchange(symbolsOnly_, true);
        std::vector<Input>* inputs = std::exchange(inputs_, nullptr);
        if (!word.empty() && text::leadingWord(word) == word && !text::isDigit(word[0]))
            undefined(word);
        const Expression parsed = primary();
        symbolsOnly_ = before;
        inputs_ = inputs;
        address = constantOf(parsed, scanner_.since(mark)) * program_.labelUnit;
    }
    if (address < 0 || address >= program_.device.codeSize || address % cpu_.codeAlignment() != 0)
        throw ContractError{
            fmt::format("no instruction of the {} can start at address {:#x}", program_.device.name, address),
            scanner_.since(mark)};
    return static_cast<Address>(address);
}

std::optional<Address> resolveLabel(const Program& program, std::string_view label, std::string& error) {
    const ContractLine line{.text = std::string(label)};
    Scanner scanner(line);
    const std::optional<Quantity> noClock;
    std::vector<Diagnostic> warnings;
    try {
        const Address address = ExpressionParser(program, scanner, noClock, nullptr, warnings).label();
        scanner.expectEnd();
        return address;
    } catch (const ContractError& failure) {
        error = failure.message;
        return std::nullopt;
    }
}

} // namespace isocycle::proof
