#include "analyzer/symbolic/logic.hpp"

namespace isocycle::proof {

namespace {

/// A set that repeats more often than this is left as a test of the slice.
constexpr std::int64_t mostPeriods = 4;
/// How far a test is pushed into a choice or a bitwise operation; each level may double the work.
constexpr int deepestTest = 4;

Value testWithin(Value value, const NumberSet& wanted, int depth);

bool repeatsSeldom(Interval range, std::int64_t period) {
    return floorDivide(range.high, period) - floorDivide(range.low, period) < mostPeriods;
}

std::optional<Value> testOfSlice(const Term& slice, const NumberSet& set, int depth) {
    const auto low = static_cast<int>(slice.b.constant());
    const std::int64_t period = std::int64_t{1} << (low + slice.c.constant());
    if (!repeatsSeldom(slice.a.range(), period))
        return std::nullopt;
    NumberSet widened;
    for (const Interval& part : set.parts())
        widened.add({part.low << low, part.high << low | lowMask(low)});
    return testWithin(slice.a, widened.repeated(period, slice.a.range()), depth);
}

/// Only where the set is one number, or all but one.
std::optional<Value> testOfBitwise(const Term& term, const NumberSet& set, int depth) {
    const NumberSet others = set.complementIn(term.range);
    const bool negated = set.count() != 1;
    if (negated && others.count() != 1)
        return std::nullopt;
    const std::int64_t number = (negated ? others : set).hull().low;
    std::optional<Value> equal;
    if (term.op == Op::Xor && term.b.isConstant())
        equal = testWithin(term.a, {number ^ term.b.constant(), number ^ term.b.constant()}, depth + 1);
    else if (term.op == Op::Or && number == 0)
        equal = testWithin(term.a, {0, 0}, depth + 1) & testWithin(term.b, {0, 0}, depth + 1);
    return equal && negated ? logicalNot(*equal) : equal;
}

std::optional<Value> testThrough(const Term& term, const NumberSet& set, int depth) {
    switch (term.op) {
    case Op::In: return testWithin(term.a, term.set->complementIn(term.a.range()), depth);
    case Op::Add:
        if (term.b.isConstant())
            return testWithin(term.a, set.shifted(-term.b.constant()), depth);
        break;
    case Op::Multiply:
        if (term.b.isConstant())
            return testWithin(term.a, set.dividedBy(term.b.constant()), depth);
        break;
    case Op::Slice: return testOfSlice(term, set, depth);
    case Op::Xor:
    case Op::Or:
        if (depth < deepestTest && !isCondition(Value::of(&term)))
            return testOfBitwise(term, set, depth);
        break;
    case Op::Choose:
        if (depth < deepestTest && (term.b.isConstant() || term.c.isConstant()))
            return choose(term.a, testWithin(term.b, set, depth + 1), testWithin(term.c, set, depth + 1));
        break;
    default: break;
    }
    return std::nullopt;
}

Value testWithin(Value value, const NumberSet& wanted, int depth) {
    if (value.isConstant())
        return wanted.contains(value.constant()) ? 1 : 0;
    const Term& term = value.term();
    const NumberSet set = wanted.intersected(NumberSet(term.range));
    if (set.empty() || set.parts().front() == term.range)
        return set.empty() ? 0 : 1;
    if (term.range == Interval{0, 1} && set.contains(1))
        return value;
    if (const std::optional<Value> simpler = testThrough(term, set, depth))
        return *simpler;
    return term.pool->make(Op::In, value, 0, 0, &set);
}

/// Both tests as one, where `narrow` is about the low bits of what `wide` is about: the zero flag of a
/// comparison that goes byte by byte.
std::optional<Value> foldLowBits(const Membership& wide, const Membership& narrow) {
    const Term* word = termOf(wide.subject, Op::Join);
    while (word != nullptr && !word->b.is(narrow.subject))
        word = termOf(word->b, Op::Join);
    int count = word != nullptr ? static_cast<int>(word->c.constant()) : 0;
    Displaced low{wide.subject, 0};
    if (const Term* slice = termOf(narrow.subject, Op::Slice); slice != nullptr && slice->b.is(0)) {
        low = splitOffset(slice->a);
        count = low.base.is(wide.subject) ? static_cast<int>(slice->c.constant()) : 0;
    }
    if (count == 0)
        return std::nullopt;
    NumberSet both;
    const NumberSet moved = wide.set.shifted(low.offset);
    for (const Interval& part : moved.parts()) {
        if (!repeatsSeldom(part, std::int64_t{1} << count))
            return std::nullopt;
        both = both.united(narrow.set.repeated(std::int64_t{1} << count, part));
    }
    return isIn(wide.subject, both.shifted(-low.offset));
}

} // namespace

Value isIn(Value value, const NumberSet& set) {
    return testWithin(value, set, 0);
}

Value conjunction(Value a, Value b) {
    TermPool& pool = poolOf(a);
    const Membership left = pool.membership(a);
    const Membership right = pool.membership(b);
    if (left.subject.is(right.subject))
        return isIn(left.subject, left.set.intersected(right.set));
    if (const std::optional<Value> folded = foldLowBits(left, right))
        return *folded;
    if (const std::optional<Value> folded = foldLowBits(right, left))
        return *folded;
    return pool.make(Op::And, a, b);
}

Value disjunction(Value a, Value b) {
    TermPool& pool = poolOf(a);
    const Membership left = pool.membership(a);
    const Membership right = pool.membership(b);
    if (left.subject.is(right.subject))
        return isIn(left.subject, left.set.united(right.set));
    return pool.make(Op::Or, a, b);
}

Value build::choice(Value condition, Value whenTrue, Value whenFalse) {
    if (const Term* inner = termOf(whenTrue, Op::Choose); inner != nullptr && inner->a.is(condition))
        return choose(condition, inner->b, whenFalse);
    if (const Term* inner = termOf(whenFalse, Op::Choose); inner != nullptr && inner->a.is(condition))
        return choose(condition, whenTrue, inner->c);
    if (isCondition(whenTrue) && isCondition(whenFalse)) {
        if (whenTrue.isConstant())
            return whenTrue.is(1) ? condition | whenFalse : logicalNot(condition) & whenFalse;
        if (whenFalse.isConstant())
            return whenFalse.is(0) ? condition & whenTrue : logicalNot(condition) | whenTrue;
    }
    if (const std::optional<Value> carried = carriedChoice(condition, whenTrue, whenFalse))
        return *carried;
    if (const std::optional<SharedStart> start = sharedStart(whenTrue, whenFalse))
        return start->shared + choose(condition, start->restOfA, start->restOfB);
    return poolOf(condition).make(Op::Choose, condition, whenTrue, whenFalse);
}

bool takesWholeRange(Value value) {
    const Term& term = value.term();
    const auto fills = [](Value part, std::int64_t width) {
        return part.range() == Interval{0, lowMask(static_cast<int>(width))};
    };
    if (term.op == Op::Slice)
        return term.a.term().op == Op::Variable && fills(term.a, widthOf(term.a)) &&
               term.b.constant() + term.c.constant() <= widthOf(term.a);
    if (term.op != Op::Join)
        return term.op == Op::Variable;
    const std::int64_t shift = term.c.constant();
    return fills(term.b, shift) && term.range.low == term.a.range().low << shift &&
           term.range.high >> shift == term.a.range().high &&
           !term.a.term().support.overlaps(term.b.term().support) && takesWholeRange(term.a) &&
           takesWholeRange(term.b);
}

} // namespace isocycle::proof
