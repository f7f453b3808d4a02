// Boolean gates and word arithmetic as clauses for CaDiCaL.
#pragma once

#include "analyzer/symbolic/number_set.hpp"

#include <memory>
#include <optional>
#include <span>
#include <unordered_map>

namespace CaDiCaL {
class Solver;
}

namespace isocycle::proof {

class Gates {
public:
    /// Negative for the negation.
    using Literal = int;
    /// Two's complement, lowest bit first; the last bit repeats for ever.
    using Word = std::vector<Literal>;
    static constexpr Literal yes = 1;
    static constexpr Literal no = -1;

    Gates();
    ~Gates();

    Literal fresh() { return ++variables_; }
    void require(Literal literal) { clause({literal}); }
    Literal both(Literal a, Literal b);
    Literal either(Literal a, Literal b) { return -both(-a, -b); }
    Literal differ(Literal a, Literal b);
    Literal select(Literal condition, Literal whenTrue, Literal whenFalse);

    static Literal bitOf(const Word& word, std::size_t index);
    static Word constant(std::int64_t number);
    // The low `width` bits of each result.
    Word add(const Word& a, const Word& b, Literal carry, std::size_t width);
    Word multiply(const Word& a, const Word& b, std::size_t width);
    Word negatedIf(Literal condition, const Word& word, std::size_t width);
    Word select(Literal condition, const Word& whenTrue, const Word& whenFalse, std::size_t width);
    /// Quotient and remainder, rounded toward zero; 0 and `a` for a divisor of 0.
    std::pair<Word, Word> divide(const Word& a, const Word& b);
    Literal isWithin(const Word& word, const NumberSet& set);

    /// Nothing if it takes more conflicts than that.
    std::optional<bool> solve(std::span<const Literal> assumptions, int conflicts);
    /// After solve() has said yes.
    std::int64_t valueOf(const Word& word) const;
    int size() const { return variables_; }
    /// Clauses learnt so far: a measure of search that does not depend on the machine.
    std::int64_t learnt() const;

private:
    struct ClauseCounter;
    void clause(std::initializer_list<Literal> literals);
    Literal isWithin(const Word& word, std::size_t width, std::int64_t first, const NumberSet& set);

    std::unique_ptr<ClauseCounter> counter_;
    std::unique_ptr<CaDiCaL::Solver> solver_;
    int variables_ = yes;
    std::unordered_map<std::uint64_t, Literal> conjunctions_;
    std::unordered_map<std::uint64_t, Literal> differences_;
};

} // namespace isocycle::proof
