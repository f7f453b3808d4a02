// The range and the known bits of a term. The circuit takes its widths from these, so each must hold every
// value that the term can take.
#include "analyzer/symbolic/term.hpp"

#include <algorithm>

namespace isocycle::proof {

namespace {

std::int64_t magnitude(Interval range) {
    return std::max(-range.low, range.high);
}

std::int64_t maskCovering(std::int64_t number) {
    const int width = std::bit_width(static_cast<std::uint64_t>(number));
    return width >= 63 ? -1 : lowMask(width);
}

int trailingZeros(Value value) {
    return std::min(60, std::countr_zero(static_cast<std::uint64_t>(possibleBits(value))));
}

Interval productRange(Interval a, Interval b) {
    const auto [low, high] = std::minmax({checkedProduct(a.low, b.low), checkedProduct(a.low, b.high),
                                          checkedProduct(a.high, b.low), checkedProduct(a.high, b.high)});
    return {low, high};
}

Interval bitwiseRange(Op op, Interval a, Interval b) {
    const std::int64_t mask = maskCovering(std::max(magnitude(a), magnitude(b)));
    if (a.low < 0 || b.low < 0)
        return {-mask - 1, mask};
    if (op == Op::And)
        return {0, std::min(a.high, b.high)};
    return {op == Op::Or ? std::max(a.low, b.low) : 0, mask};
}

Interval sliceRange(Interval whole, int low, int count) {
    if (whole.low >> low >> count != whole.high >> low >> count)
        return {0, lowMask(count)};
    return {whole.low >> low & lowMask(count), whole.high >> low & lowMask(count)};
}

Interval codeRange(const TermPool& pool, Interval addresses) {
    if (addresses.high - addresses.low > 256)
        return {0, 0xFF};
    Interval range{0xFF, 0};
    for (std::int64_t address = addresses.low; address <= addresses.high; ++address) {
        const std::int64_t byte = pool.codeAt(address);
        range = {std::min(range.low, byte), std::max(range.high, byte)};
    }
    return range;
}

Interval rangeOf(const Term& term) {
    const Interval a = term.a.range();
    const Interval b = term.b.range();
    const Interval c = term.c.range();
    switch (term.op) {
    case Op::Add: return {a.low + b.low, a.high + b.high};
    case Op::Multiply: return productRange(a, b);
    case Op::And:
    case Op::Or:
    case Op::Xor: return bitwiseRange(term.op, a, b);
    case Op::Quotient:
        if (a.low >= 0 && b.low > 0)
            return {a.low / b.high, a.high / b.low};
        return {a.low >= 0 && b.low >= 0 ? 0 : -magnitude(a), magnitude(a)};
    case Op::Modulo:
        return {std::min<std::int64_t>(a.low, 0),
                std::max<std::int64_t>(0, b.low > 0 ? std::min(a.high, b.high - 1) : a.high)};
    case Op::Slice: return sliceRange(a, static_cast<int>(b.low), static_cast<int>(c.low));
    case Op::Join: {
        const Interval high = productRange(a, {std::int64_t{1} << c.low, std::int64_t{1} << c.low});
        return {high.low + b.low, high.high + b.high};
    }
    case Op::Choose: return {std::min(b.low, c.low), std::max(b.high, c.high)};
    case Op::In: return {0, 1};
    case Op::Code: return codeRange(*term.pool, a);
    case Op::Variable: break;
    }
    return term.range;
}

struct KnownBits {
    std::int64_t possible = -1;
    std::int64_t certain = 0;
};

KnownBits knownBitsOf(const Term& term) {
    const KnownBits a{possibleBits(term.a), certainBits(term.a)};
    const KnownBits b{possibleBits(term.b), certainBits(term.b)};
    const KnownBits c{possibleBits(term.c), certainBits(term.c)};
    switch (term.op) {
    case Op::Add:
        if ((a.possible & b.possible) == 0)
            return {a.possible | b.possible, a.certain | b.certain};
        return {~lowMask(std::min(trailingZeros(term.a), trailingZeros(term.b))), 0};
    case Op::Multiply:
        if (term.b.isConstant() && b.certain > 0 && (b.certain & (b.certain - 1)) == 0)
            return {a.possible << trailingZeros(term.b), a.certain << trailingZeros(term.b)};
        return {~lowMask(std::min(60, trailingZeros(term.a) + trailingZeros(term.b))), 0};
    case Op::And: return {a.possible & b.possible, a.certain & b.certain};
    case Op::Or: return {a.possible | b.possible, a.certain | b.certain};
    case Op::Xor:
        return {(a.possible | b.possible) & ~(a.certain & b.certain),
                (a.certain & ~b.possible) | (b.certain & ~a.possible)};
    case Op::Slice: {
        const std::int64_t mask = lowMask(static_cast<int>(c.certain));
        return {a.possible >> b.certain & mask, a.certain >> b.certain & mask};
    }
    case Op::Join: return {a.possible << c.certain | b.possible, a.certain << c.certain | b.certain};
    case Op::Choose: return {b.possible | c.possible, b.certain & c.certain};
    default: return {};
    }
}

} // namespace

void deriveBounds(Term& term) {
    Interval range = rangeOf(term);
    KnownBits known = knownBitsOf(term);
    if (known.possible >= 0)
        range = {std::max(range.low, known.certain), std::min(range.high, known.possible)};
    if (range.low < -valueLimit || range.high > valueLimit)
        throw ValueTooLarge{};
    if (range.low >= 0) {
        const std::int64_t varying = maskCovering(range.low ^ range.high);
        known = {known.possible & (range.high | varying), known.certain | (range.low & ~varying)};
    }
    term.range = known.possible == known.certain ? Interval{known.certain, known.certain} : range;
    term.possibleBits = known.possible;
    term.certainBits = known.certain;
}

} // namespace isocycle::proof
