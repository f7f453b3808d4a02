#include "asm/dialects/dialects.hpp"

#include <array>

namespace isocycle {

extern const DialectEntry avrDialect;
extern const DialectEntry pic18Dialect;
extern const DialectEntry hc11Dialect;

std::span<const DialectEntry* const> dialects() {
    static constexpr std::array all{
        &pic18Dialect,
        &avrDialect,
        &hc11Dialect,
    };
    return all;
}

const DialectEntry* dialectOf(Family family) {
    for (const DialectEntry* entry : dialects())
        if (entry->family == family)
            return entry;
    return nullptr;
}

std::vector<std::string_view> directiveNames(Family family) {
    const DialectEntry* entry = dialectOf(family);
    return entry != nullptr && entry->directives != nullptr ? entry->directives()
                                                            : std::vector<std::string_view>();
}

} // namespace isocycle
