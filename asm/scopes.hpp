// How a Program remembers what each name meant at each contract line.
#pragma once

#include "asm/program.hpp"

namespace isocycle {

struct Program::Scopes {
    virtual ~Scopes() = default;

    /// One of the program's own symbols, with the value that it has at ContractLine::scope.
    virtual std::optional<Symbol> find(const Program& program, std::string_view name,
                                       std::uint32_t scope) const = 0;
};

} // namespace isocycle
