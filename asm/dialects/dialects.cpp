#include "asm/dialects/dialects.hpp"

namespace isocycle {

std::span<const DialectEntry* const> dialects() {
    static const std::initializer_list<const DialectEntry*> all{};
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
