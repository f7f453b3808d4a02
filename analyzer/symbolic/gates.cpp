#include "analyzer/symbolic/gates.hpp"

#include <cadical.hpp>

#include <algorithm>
#include <bit>
#include <mutex>

namespace isocycle::proof {

namespace {

std::uint64_t pairKey(Gates::Literal a, Gates::Literal b) {
    return std::uint64_t{static_cast<std::uint32_t>(std::min(a, b))} << 32 |
           static_cast<std::uint32_t>(std::max(a, b));
}

std::unique_ptr<CaDiCaL::Solver> newSolver() {
    // The constructor writes to static members.
    static std::mutex construction;
    const std::lock_guard lock(construction);
    return std::make_unique<CaDiCaL::Solver>();
}

} // namespace

struct Gates::ClauseCounter : CaDiCaL::Learner {
    bool learning(int /*size*/) override {
        ++count;
        return false;
    }
    void learn(int /*literal*/) override {}

    std::int64_t count = 0;
};

Gates::Gates() : counter_(std::make_unique<ClauseCounter>()), solver_(newSolver()) {
    // Many small questions about one growing circuit: eliminated variables would only be restored again.
    for (const char* option : {"elim", "lucky", "phase", "walk", "profile"})
        solver_->set(option, 0);
    solver_->set("quiet", 1);
    solver_->connect_learner(counter_.get());
    require(yes);
}

Gates::~Gates() = default;

std::int64_t Gates::learnt() const {
    return counter_->count;
}

void Gates::clause(std::initializer_list<Literal> literals) {
    for (const Literal literal : literals)
        solver_->add(literal);
    solver_->add(0);
}

Gates::Literal Gates::both(Literal a, Literal b) {
    if (a == no || b == no || a == -b)
        return no;
    if (a == yes || b == yes || a == b)
        return a == yes ? b : a;
    Literal& out = conjunctions_[pairKey(a, b)];
    if (out == 0) {
        out = fresh();
        clause({-out, a});
        clause({-out, b});
        clause({out, -a, -b});
    }
    return out;
}

Gates::Literal Gates::differ(Literal a, Literal b) {
    if (a < 0 || b < 0)
        return a < 0 ? -differ(-a, b) : -differ(a, -b);
    if (a == b)
        return no;
    if (a == yes || b == yes)
        return a == yes ? -b : -a;
    Literal& out = differences_[pairKey(a, b)];
    if (out == 0) {
        out = fresh();
        clause({-out, a, b});
        clause({-out, -a, -b});
        clause({out, -a, b});
        clause({out, a, -b});
    }
    return out;
}

Gates::Literal Gates::select(Literal condition, Literal whenTrue, Literal whenFalse) {
    if (whenTrue == whenFalse || std::abs(condition) == yes)
        return condition == no ? whenFalse : whenTrue;
    if (std::abs(whenTrue) == yes)
        return whenTrue == yes ? either(condition, whenFalse) : both(-condition, whenFalse);
    if (std::abs(whenFalse) == yes)
        return select(-condition, whenFalse, whenTrue);
    const Literal out = fresh();
    clause({-condition, -whenTrue, out});
    clause({-condition, whenTrue, -out});
    clause({condition, -whenFalse, out});
    clause({condition, whenFalse, -out});
    clause({-whenTrue, -whenFalse, out});
    clause({whenTrue, whenFalse, -out});
    return out;
}

Gates::Literal Gates::bitOf(const Word& word, std::size_t index) {
    return word[std::min(index, word.size() - 1)];
}

Gates::Word Gates::constant(std::int64_t number) {
    Word word(std::bit_width(static_cast<std::uint64_t>(number < 0 ? ~number : number)) + 1);
    for (std::size_t index = 0; index < word.size(); ++index)
        word[index] = (number >> index & 1) != 0 ? yes : no;
    return word;
}

Gates::Word Gates::add(const Word& a, const Word& b, Literal carry, std::size_t width) {
    Word sum(width);
    for (std::size_t index = 0; index < width; ++index) {
        const Literal half = differ(bitOf(a, index), bitOf(b, index));
        sum[index] = differ(half, carry);
        if (index + 1 < width)
            carry = either(both(bitOf(a, index), bitOf(b, index)), both(half, carry));
    }
    return sum;
}

Gates::Word Gates::multiply(const Word& a, const Word& b, std::size_t width) {
    if (b.back() == yes)
        return negatedIf(yes, multiply(a, negatedIf(yes, b, b.size() + 1), width), width);
    Word product(width, no);
    for (std::size_t shift = 0; shift < width; ++shift) {
        Word row(width, no);
        for (std::size_t index = shift; index < width; ++index)
            row[index] = both(bitOf(a, index - shift), bitOf(b, shift));
        product = add(product, row, no, width);
    }
    return product;
}

Gates::Word Gates::negatedIf(Literal condition, const Word& word, std::size_t width) {
    Word flipped(width);
    for (std::size_t index = 0; index < width; ++index)
        flipped[index] = differ(bitOf(word, index), condition);
    return add(flipped, {no}, condition, width);
}

Gates::Word Gates::select(Literal condition, const Word& whenTrue, const Word& whenFalse, std::size_t width) {
    Word word(width);
    for (std::size_t index = 0; index < width; ++index)
        word[index] = select(condition, bitOf(whenTrue, index), bitOf(whenFalse, index));
    return word;
}

std::pair<Gates::Word, Gates::Word> Gates::divide(const Word& a, const Word& b) {
    const std::size_t width = std::max(a.size(), b.size()) + 2;
    const Word dividend = negatedIf(a.back(), a, width);
    const Word minusDivisor = negatedIf(-b.back(), b, width);
    Word result(width, no);
    Word rest(width, no);
    for (std::size_t index = a.size(); index-- > 0;) {
        rest.pop_back();
        rest.insert(rest.begin(), dividend[index]);
        const Word reduced = add(rest, minusDivisor, no, width);
        rest = select(reduced.back(), rest, reduced, width);
        result[index] = both(-reduced.back(), minusDivisor.back());
    }
    return {negatedIf(differ(a.back(), b.back()), result, width), negatedIf(a.back(), rest, width)};
}

Gates::Literal Gates::isWithin(const Word& word, std::size_t width, std::int64_t first,
                               const NumberSet& set) {
    const std::int64_t last = first + ((std::int64_t{1} << width) - 1);
    const auto part = std::ranges::lower_bound(set.parts(), first, {}, &Interval::high);
    if (part == set.parts().end() || part->low > last)
        return no;
    if (part->low <= first && part->high >= last)
        return yes;
    const Literal upper = isWithin(word, width - 1, first + (std::int64_t{1} << (width - 1)), set);
    return select(word[width - 1], upper, isWithin(word, width - 1, first, set));
}

Gates::Literal Gates::isWithin(const Word& word, const NumberSet& set) {
    const std::size_t width = word.size() - 1;
    const Literal negative = word.back() == no ? no : isWithin(word, width, -(std::int64_t{1} << width), set);
    return select(word.back(), negative, isWithin(word, width, 0, set));
}

std::optional<bool> Gates::solve(std::span<const Literal> assumptions, int conflicts) {
    solver_->reserve(variables_);
    for (const Literal literal : assumptions)
        solver_->assume(literal);
    solver_->limit("conflicts", conflicts);
    const int answer = solver_->solve();
    return answer == 0 ? std::nullopt : std::optional(answer == 10);
}

std::int64_t Gates::valueOf(const Word& word) const {
    const auto isSet = [&](Literal literal) {
        return (solver_->val(std::abs(literal)) > 0) == (literal > 0);
    };
    std::int64_t number = isSet(word.back()) ? -1 : 0;
    for (std::size_t index = word.size() - 1; index-- > 0;)
        number = number * 2 + (isSet(word[index]) ? 1 : 0);
    return number;
}

} // namespace isocycle::proof
