// Random arithmetic is done twice, on terms and on plain integers. The simplifier, the ranges, the truth
// tables and the circuit must all agree with the integers.
#include "analyzer/symbolic/word_tests.hpp"

#include <doctest/doctest.h>

#include <random>

namespace isocycle::proof {
namespace {

constexpr std::size_t sampleCount = 6;

/// A term beside its true value for each of a few choices of the variables.
struct Twin {
    Value term;
    std::array<std::int64_t, sampleCount> truth{};
};

class RandomArithmetic {
public:
    explicit RandomArithmetic(unsigned seed) : random_(seed), pool_(image_) {
        std::vector<std::uint8_t> table(300);
        for (std::uint8_t& byte : table)
            byte = static_cast<std::uint8_t>(below(256));
        image_.write(0, table);
        for (const int width : {8, 8, 8, 1, 16}) {
            Twin variable{pool_.variable(width)};
            for (std::size_t sample = 0; sample < sampleCount; ++sample) {
                variable.truth[sample] = edgeValue() & lowMask(width);
                models[sample].assign(variable.term.term(), variable.truth[sample]);
            }
            variables.push_back(variable);
            values.push_back(variable);
        }
        while (values.size() < 60)
            grow();
    }

    std::vector<Twin> variables;
    std::vector<Twin> values;
    std::array<Model, sampleCount> models;

private:
    std::int64_t below(std::int64_t limit) { return static_cast<std::int64_t>(random_() % limit); }
    std::int64_t edgeValue() {
        constexpr std::array<std::int64_t, 8> edges{0, 1, 2, 0x7F, 0x80, 0xFF, 0x100, 0xFFFF};
        return below(2) == 0 ? edges[below(edges.size())] : below(0x10000);
    }

    Twin any() {
        if (below(4) != 0)
            return values[values.size() - 1 - below(below(static_cast<std::int64_t>(values.size())) + 1)];
        Twin constant{edgeValue()};
        constant.truth.fill(constant.term.constant());
        return constant;
    }

    template <class OnTerms, class OnIntegers>
    static Twin apply(const Twin& a, const Twin& b, const Twin& c, OnTerms onTerms, OnIntegers onIntegers) {
        Twin result{onTerms(a.term, b.term, c.term)};
        for (std::size_t sample = 0; sample < sampleCount; ++sample)
            result.truth[sample] = onIntegers(a.truth[sample], b.truth[sample], c.truth[sample]);
        return result;
    }

    static Twin cut(const Twin& a, int low, int count) {
        return apply(
            a, a, a, [&](Value x, Value, Value) { return bits(x, low, count); },
            [&](std::int64_t x, std::int64_t, std::int64_t) { return x >> low & lowMask(count); });
    }

    /// One byte of a wide sum or difference; gives the carry.
    Twin carryStep(const Twin& a, const Twin& b, const Twin& carry, int sign) {
        const auto symbolic = [&](Value x, Value y, Value c) {
            return sign > 0 ? addWithCarry(x, y, c, 8) : subtractWithBorrow(x, y, c, 8);
        };
        const auto part = [&](bool wantsCarry) {
            return apply(
                a, b, carry,
                [&](Value x, Value y, Value c) {
                    return wantsCarry ? symbolic(x, y, c).carry : symbolic(x, y, c).value;
                },
                [&](std::int64_t x, std::int64_t y, std::int64_t c) {
                    const std::int64_t total = x + sign * (y + c);
                    return wantsCarry ? total >> 8 & 1 : total & 0xFF;
                });
        };
        values.push_back(part(false));
        return part(true);
    }

    void growWide() {
        const int sign = below(2) == 0 ? 1 : -1;
        const Twin word = any();
        Twin carry = below(2) == 0 ? Twin{} : cut(any(), 0, 1);
        Twin zero{1};
        zero.truth.fill(1);
        for (int byte = 0; byte < 2 + below(2); ++byte) {
            carry = carryStep(cut(word, 8 * byte, 8), cut(any(), 0, 8), carry, sign);
            zero = apply(
                values.back(), zero, zero, [](Value x, Value z, Value) { return isEqual(x, 0) & z; },
                [](std::int64_t x, std::int64_t z, std::int64_t) { return x == 0 ? z : 0; });
        }
        values.insert(values.end(), {carry, zero});
    }

    /// A carry that is handed on by a skip, and near misses of that.
    void growSkippedCarry() {
        const Twin word = any();
        const auto sign = [&] { return below(2) == 0 ? 1 : -1; };
        const Twin flag = carryStep(cut(word, 0, 8), cut(any(), 0, 8), Twin{}, sign());
        Twin step{1 + below(4) / 3};
        step.truth.fill(step.term.constant());
        const Twin upper = cut(below(4) == 0 ? any() : word, 8, 8);
        const Twin flagAfter = carryStep(upper, step, Twin{}, sign());
        const Twin counted = values.back();
        const auto negate = [](auto x, auto, auto) { return x ^ 1; };
        const auto orInverse = [&](const Twin& bit) {
            return below(2) == 0 ? bit : apply(bit, bit, bit, negate, negate);
        };
        const Twin condition = orInverse(flag);
        const auto addChoice = [&](const Twin& a, const Twin& b) {
            const bool swapped = below(2) == 0;
            values.push_back(apply(
                swapped ? b : a, swapped ? a : b, condition,
                [](Value x, Value y, Value c) { return choose(c, x, y); },
                [](std::int64_t x, std::int64_t y, std::int64_t c) { return c != 0 ? x : y; }));
        };
        addChoice(counted, upper);
        const Twin flagBefore = orInverse(flag);
        addChoice(orInverse(flagAfter), flagBefore);
    }

    void grow() {
        using I = std::int64_t;
        const Twin a = any();
        const Twin b = any();
        const Twin flag = cut(any(), static_cast<int>(below(8)), 1);
        const int shift = static_cast<int>(below(9));
        const auto add = [&](const Twin& x, const Twin& y, auto onTerms, auto onIntegers) {
            const Twin result = apply(x, y, flag, onTerms, onIntegers);
            const bool large = result.term.range().high > 1 << 24 || result.term.range().low < -(1 << 24);
            values.push_back(large ? cut(result, 0, 16) : result);
        };
        const auto same = [&](auto operation) { add(a, b, operation, operation); };
        switch (below(19)) {
        case 0: return same([](auto x, auto y, auto) { return x + y; });
        case 1: return same([](auto x, auto y, auto) { return x - y; });
        case 2: return same([](auto x, auto y, auto) { return x & y; });
        case 3: return same([](auto x, auto y, auto) { return x | y; });
        case 4: return same([](auto x, auto y, auto) { return x ^ y; });
        case 5: return same([&](auto x, auto, auto) { return x << shift; });
        case 6: return same([&](auto x, auto, auto) { return x >> shift; });
        case 7: return same([](auto x, auto y, auto) { return x * y; });
        case 8: return values.push_back(cut(a, shift, 1 + static_cast<int>(below(12))));
        case 9:
            return add(
                cut(a, 8, 8), cut(below(2) == 0 ? a : b, 0, 8),
                [](Value x, Value y, Value) { return join(x, y); }, [](I x, I y, I) { return x * 256 + y; });
        case 10:
            return add(
                a, b, [](Value x, Value y, Value) { return isEqual(x, y); },
                [](I x, I y, I) { return x == y; });
        case 11:
            return add(
                a, b, [](Value x, Value y, Value) { return isLess(x, y); },
                [](I x, I y, I) { return x < y; });
        case 12:
            return add(
                a, b, [](Value x, Value y, Value c) { return choose(c, x, y); },
                [](I x, I y, I c) { return c != 0 ? x : y; });
        case 13:
            return add(
                a, b, [](Value x, Value y, Value) { return quotient(x, y); },
                [](I x, I y, I) { return y == 0 ? 0 : x / y; });
        case 14:
            return add(
                a, b, [](Value x, Value y, Value) { return modulo(x, y); },
                [](I x, I y, I) { return y == 0 ? x : x % y; });
        case 15:
            return add(
                cut(a, 0, 1 + shift), b, [&](Value x, Value, Value) { return pool_.codeByte(x); },
                [&](I x, I, I) { return image_.at(static_cast<Address>(x)).value_or(0xFF); });
        case 16: return growSkippedCarry();
        default: return growWide();
        }
    }

    std::mt19937 random_;
    Image image_;
    TermPool pool_;
};

TEST_CASE("simplified terms keep their values, within their ranges and known bits") {
    for (unsigned seed = 0; seed < 3000; ++seed) {
        const RandomArithmetic arithmetic(seed);
        int wrong = 0;
        for (const Twin& twin : arithmetic.values)
            for (std::size_t sample = 0; sample < sampleCount; ++sample) {
                const std::int64_t truth = twin.truth[sample];
                const bool right =
                    arithmetic.models[sample](twin.term) == truth && twin.term.range().contains(truth) &&
                    (truth & ~possibleBits(twin.term)) == 0 && (certainBits(twin.term) & ~truth) == 0;
                wrong += right ? 0 : 1;
            }
        REQUIRE_MESSAGE(wrong == 0, "seed ", seed);
    }
}

TEST_CASE("with every variable fixed, the solver allows the true value and no other") {
    for (unsigned seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const RandomArithmetic arithmetic(seed);
        Solver solver(10);
        PathCondition path;
        for (const Twin& variable : arithmetic.variables)
            path.add(isEqual(variable.term, variable.truth[0]));
        for (const Twin& twin : arithmetic.values) {
            const Value isTrue = isEqual(twin.term, twin.truth[0]);
            REQUIRE(solver.check(path, isTrue, Solver::Effort::Verdict) == Answer::Yes);
            REQUIRE(solver.check(path, logicalNot(isTrue), Solver::Effort::Verdict) == Answer::No);
            // find() always goes through the circuit.
            Model model;
            REQUIRE(solver.find(path, isTrue, model) == Answer::Yes);
            REQUIRE(solver.find(path, logicalNot(isTrue), model) == Answer::No);
        }
    }
}

TEST_CASE("tests of a word and of its halves are decided as trying every value decides them") {
    const Image image;
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        TermPool pool(image);
        const Value low = pool.variable(3);
        const Value high = pool.variable(3);
        const auto someOf = [&](std::int64_t count) {
            NumberSet set;
            for (int part = 0; part < 2; ++part) {
                const auto first = static_cast<std::int64_t>(random() % count);
                set.add({first, first + static_cast<std::int64_t>(random() % (count / 4))});
            }
            return set;
        };
        const Value word = join(high, low, 3);
        const std::int64_t highest = 5 + round % 3;
        pool.narrow(high, {0, highest});
        const NumberSet words = someOf(64);
        const NumberSet highs = round % 2 == 0 ? someOf(8) : NumberSet(1, 7);
        const NumberSet lows = someOf(8);
        bool possible = false;
        for (std::int64_t n = 0; n / 8 <= highest; ++n)
            possible = possible || (words.contains(n) && highs.contains(n / 8) && lows.contains(n % 8));
        const std::array conditions{isIn(high, highs), isIn(word, words), isIn(low, lows)};
        if (!conditions[0].isConstant())
            REQUIRE(decideOnWord(conditions) == (possible ? Answer::Yes : Answer::No));
    }
}

/// At the ends of each part of the test's set, and beside them.
bool agreesAtItsEdges(Value condition, Value test) {
    const Membership membership = poolOf(test).membership(test);
    const Term* joined = termOf(membership.subject, Op::Join);
    for (const Interval& part : membership.set.parts())
        for (const std::int64_t word : {part.low - 1, part.low, part.high, part.high + 1}) {
            Model model;
            if (joined != nullptr) {
                model.assign(joined->a.term(), word >> 8 & joined->a.range().high);
                model.assign(joined->b.term(), word & joined->b.range().high);
            } else {
                model.assign(membership.subject.term(), word & membership.subject.range().high);
            }
            if (model(condition) != model(test))
                return false;
        }
    return true;
}

TEST_CASE("bisection keeps a condition's value") {
    int rewritten = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const RandomArithmetic arithmetic(seed);
        join(arithmetic.variables[0].term, arithmetic.variables[1].term);
        for (const Twin& twin : arithmetic.values) {
            const Value condition = isLess(twin.term, twin.truth[0]);
            const Value test = Bisection().asTestOfWord(condition);
            if (test.is(condition))
                continue;
            ++rewritten;
            for (std::size_t sample = 0; sample < sampleCount; ++sample)
                REQUIRE(arithmetic.models[sample](test) == (twin.truth[sample] < twin.truth[0] ? 1 : 0));
            REQUIRE((test.isConstant() || agreesAtItsEdges(condition, test)));
        }
    }
    CHECK(rewritten > 200);
}

TEST_CASE("a word counted down a byte at a time is tested as one word") {
    const Image image;
    TermPool pool(image);
    Value low = pool.variable(8);
    Value high = pool.variable(8);
    const Value word = join(high, low);
    for (int round = 1; round <= 600; ++round) {
        const Sum<Value> first = subtractWithBorrow(low, 1, 0, 8);
        low = first.value;
        high = subtractWithBorrow(high, 0, first.carry, 8).value;
        REQUIRE((isEqual(high, 0) & isEqual(low, 0)).is(isEqual(word, round)));
    }
}

} // namespace
} // namespace isocycle::proof
