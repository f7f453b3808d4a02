// The arithmetic that instruction semantics are written in, for plain integers. The prover's symbolic
// value has the same functions and operators: + - * & | ^, and << >> by a plain number. Values are
// mathematical integers that never wrap by themselves; a condition is 0 or 1.
#pragma once

#include <cstdint>

namespace isocycle {

using Integer = std::int32_t;

template <class Value>
struct Sum {
    Value value;
    Value carry; ///< the borrow, after a subtraction
};

/// `count` bits of the two's complement, from bit `low` up.
constexpr Integer bits(Integer value, int low, int count) {
    return (value >> low) & ((1 << count) - 1);
}
constexpr Integer bit(Integer value, int index) {
    return bits(value, index, 1);
}
/// `low` has at most `lowBits` bits.
constexpr Integer join(Integer high, Integer low, int lowBits = 8) {
    return (high << lowBits) | low;
}
constexpr Integer isEqual(Integer a, Integer b) {
    return a == b ? 1 : 0;
}
constexpr Integer isLess(Integer a, Integer b) {
    return a < b ? 1 : 0;
}
constexpr Integer logicalNot(Integer condition) {
    return condition ^ 1;
}
constexpr Integer choose(Integer condition, Integer whenTrue, Integer whenFalse) {
    return condition != 0 ? whenTrue : whenFalse;
}
/// Rounds toward zero; 0 for a divisor of 0.
constexpr Integer quotient(Integer a, Integer b) {
    return b == 0 ? 0 : a / b;
}
/// `a` for a divisor of 0.
constexpr Integer modulo(Integer a, Integer b) {
    return b == 0 ? a : a % b;
}

/// Semantics add and subtract through these two, because the prover recognises a carry that is handed
/// on and rebuilds the wide sum. `a` and `b` have at most `width` bits.
constexpr Sum<Integer> addWithCarry(Integer a, Integer b, Integer carry, int width) {
    const Integer sum = a + b + carry;
    return {bits(sum, 0, width), bit(sum, width)};
}
constexpr Sum<Integer> subtractWithBorrow(Integer a, Integer b, Integer borrow, int width) {
    const Integer difference = a - b - borrow;
    return {bits(difference, 0, width), bit(difference, width)};
}

} // namespace isocycle
