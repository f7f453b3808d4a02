#include "analyzer/symbolic/truth_tables.hpp"

namespace isocycle::proof {

namespace {

/// 64 MiB of columns.
constexpr std::size_t mostColumns = 32768;
/// A test of a pin is no deeper. Its columns are quick to make again, and seldom wanted.
constexpr int fleetingDepth = 2;

} // namespace

const Term* TruthTables::soleVariable(Value value) {
    if (value.isConstant() || !value.term().support.isSingle())
        return nullptr;
    const Term& variable = value.term().pool->byId(value.term().support.newest());
    return variable.range.high < rows ? &variable : nullptr;
}

const TruthTables::Column& TruthTables::of(Value value) {
    if (columns_.size() > mostColumns)
        columns_.clear();
    for (const std::uint32_t id : fleeting_)
        columns_.erase(id);
    fleeting_.clear();
    const Interval range = soleVariable(value)->range;
    const auto compute = [&](const Term& term) {
        auto column = std::make_unique_for_overwrite<Column>();
        std::array<const Column*, 3> from{};
        const std::array<Value, 3> operands = term.operands();
        for (std::size_t index = 0; index < operands.size(); ++index)
            if (!operands[index].isConstant())
                from[index] = columns_.at(operands[index].term().id).get();
        for (std::int64_t row = range.low; row <= range.high; ++row) {
            const auto at = [&](std::size_t index) {
                return from[index] != nullptr ? (*from[index])[row] : operands[index].constant();
            };
            (*column)[row] = term.op == Op::Variable ? row : term.pool->apply(term, at(0), at(1), at(2));
        }
        columns_[term.id] = std::move(column);
        if (value.term().depth <= fleetingDepth)
            fleeting_.push_back(term.id);
        ++computed_;
    };
    walkTerms(
        value, [&](const Term& term) { return columns_.contains(term.id); }, compute);
    return *columns_.at(value.term().id);
}

Value TruthTables::asTestOfVariable(Value condition) {
    const Term* variable = soleVariable(condition);
    if (variable == nullptr || variable->pool->membership(condition).subject.is(Value::of(variable)))
        return condition;
    const auto [entry, isNew] = tests_.try_emplace(condition.term().id);
    if (isNew) {
        const Column& column = of(condition);
        NumberSet set;
        for (std::int64_t row = variable->range.low; row <= variable->range.high; ++row)
            if (column[row] != 0)
                set.add({row, row});
        entry->second = isIn(Value::of(variable), set);
    }
    return entry->second;
}

} // namespace isocycle::proof
