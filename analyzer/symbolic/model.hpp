// One choice of a value for every variable, and what terms come to under it.
#pragma once

#include "analyzer/symbolic/term.hpp"

namespace isocycle::proof {

class Model {
public:
    void assign(const Term& variable, std::int64_t number) {
        assigned_[variable.id] = number;
        computed_.clear();
    }
    /// Whether the choice of this variable mattered. Any other has the lowest value of its range.
    bool assigns(Value variable) const { return assigned_.contains(variable.term().id); }

    std::int64_t operator()(Value value) const;

private:
    std::unordered_map<std::uint32_t, std::int64_t> assigned_;
    mutable std::unordered_map<std::uint32_t, std::int64_t> computed_;
};

} // namespace isocycle::proof
