#include "analyzer/symbolic/model.hpp"

namespace isocycle::proof {

std::int64_t Model::operator()(Value value) const {
    const auto known = [&](Value operand) {
        return operand.isConstant() ? operand.constant() : computed_.at(operand.term().id);
    };
    walkTerms(
        value, [&](const Term& term) { return computed_.contains(term.id); },
        [&](const Term& term) {
            const auto chosen = term.op == Op::Variable ? assigned_.find(term.id) : assigned_.end();
            computed_[term.id] = chosen != assigned_.end()
                                     ? chosen->second
                                     : term.pool->apply(term, known(term.a), known(term.b), known(term.c));
        });
    return known(value);
}

} // namespace isocycle::proof
