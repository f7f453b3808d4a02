#include "asm/program.hpp"

#include "asm/scopes.hpp"
#include "targets/cpu.hpp"

#include <algorithm>

namespace isocycle {

std::optional<Symbol> Program::findSymbol(std::string_view name, const ContractLine& at) const {
    if (scopes) {
        if (auto symbol = scopes->find(*this, name, at.scope))
            return symbol;
    } else {
        for (const Symbol& symbol : symbols)
            if (symbol.name == name)
                return symbol;
    }
    if (const auto value = device.symbol(name))
        return Symbol{.name = std::string(name), .value = *value};
    return std::nullopt;
}

CodeMap::CodeMap(const Program& program) : program_(&program) {
    for (const Statement& statement : program.statements)
        if (statement.space == Space::Code && statement.size != 0)
            statements_.push_back(&statement);
    const auto byAddress = [](const Statement* a, const Statement* b) { return a->address < b->address; };
    if (!std::is_sorted(statements_.begin(), statements_.end(), byAddress))
        std::stable_sort(statements_.begin(), statements_.end(), byAddress);

    for (const Symbol& symbol : program.symbols)
        if (symbol.kind == Symbol::Kind::CodeLabel)
            labels_.push_back(&symbol);
    std::stable_sort(labels_.begin(), labels_.end(), [](const Symbol* a, const Symbol* b) {
        return a->value != b->value ? a->value < b->value : !a->local && b->local;
    });
}

const Statement* CodeMap::statementAt(Address address) const {
    auto candidate = std::partition_point(statements_.begin(), statements_.end(),
                                          [&](const Statement* s) { return s->address <= address; });
    // Where statements overlap, the image holds the one that comes last in the source.
    constexpr int lookBack = 8;
    const Statement* found = nullptr;
    for (int i = 0; i < lookBack && candidate != statements_.begin(); ++i) {
        const Statement* statement = *--candidate;
        if (address - statement->address >= statement->size)
            continue;
        const auto rank = [](const Statement* s) {
            return std::pair(s->kind != Statement::Kind::Reserve, s);
        };
        if (found == nullptr || rank(statement) > rank(found))
            found = statement;
    }
    return found;
}

const Symbol* CodeMap::labelAt(Address address) const {
    if (address % program_->labelUnit != 0)
        return nullptr;
    const std::int64_t value = address / program_->labelUnit;
    const auto found = std::partition_point(labels_.begin(), labels_.end(),
                                            [&](const Symbol* s) { return s->value < value; });
    return found != labels_.end() && (*found)->value == value ? *found : nullptr;
}

std::optional<Instruction> CodeMap::decode(Address address) const {
    CodeWindow window;
    window.fill(0xFF);
    std::size_t programmed = 0;
    for (; programmed < window.size(); ++programmed) {
        const auto byte = program_->code.at(address + static_cast<Address>(programmed));
        if (!byte)
            break;
        window[programmed] = *byte;
    }
    const auto instruction = cpuOf(program_->device.family).decode(program_->device, address, window);
    return instruction && instruction->size <= programmed ? instruction : std::nullopt;
}

} // namespace isocycle
