#include "analyzer/symbolic/bisection.hpp"

#include "analyzer/symbolic/truth_tables.hpp"

#include <algorithm>

namespace isocycle::proof {

namespace {

constexpr std::size_t mostBisectedTerms = 48;
constexpr int mostPieces = 400;

/// A copy of the terms under a condition, operands first, whose variables can be given any range.
class Sandbox {
public:
    explicit Sandbox(Value condition) {
        std::vector<Value> variables;
        copies_.reserve(mostBisectedTerms + 1);
        walkTerms(
            condition, [&](const Term& term) { return isFull() || copyOf(Value::of(&term)) != nullptr; },
            [&](const Term& term) {
                Term copy = term;
                for (Value* operand : {&copy.a, &copy.b, &copy.c})
                    if (const Term* inner = copyOf(*operand))
                        *operand = Value::of(inner);
                copies_.push_back(copy);
                if (term.op == Op::Variable)
                    variables.push_back(Value::of(&term));
            });
        if (!isFull() && variables.size() <= 2)
            word_ = variables.size() == 1 ? &variables[0].term()
                                          : poolOf(condition).wordOf(variables[0], variables[1]);
    }

    /// The variable, or the join of two, that the condition depends on alone. Else null.
    const Term* word() const { return word_; }
    std::int64_t termsBounded() const { return std::ssize(copies_) * pieces_; }

    /// Adds to `set` those of the 2^`width` words from `first` on that make the condition true. False if that
    /// takes too many pieces.
    bool collect(std::int64_t first, int width, NumberSet& set) {
        const Interval piece{first, first + lowMask(width)};
        if (!confine(piece))
            return true;
        if (++pieces_ > mostPieces)
            return false;
        for (Term& copy : copies_)
            bound(copy);
        const Interval truth = copies_.back().range;
        if (truth.low != truth.high)
            return collect(first, width - 1, set) &&
                   collect(first + (std::int64_t{1} << (width - 1)), width - 1, set);
        if (truth.low != 0)
            set.add(piece);
        return true;
    }

private:
    bool isFull() const { return copies_.size() > mostBisectedTerms; }

    Term* copyOf(Value value) {
        const auto found =
            value.isConstant() ? copies_.end() : std::ranges::find(copies_, value.term().id, &Term::id);
        return found == copies_.end() ? nullptr : &*found;
    }

    /// False if no value of the variables lies in the piece.
    bool confine(Interval piece) {
        const auto narrow = [&](Value variable, Interval range) {
            const Interval whole = variable.range();
            const Interval both{std::max(range.low, whole.low), std::min(range.high, whole.high)};
            copyOf(variable)->range = both;
            return both.low <= both.high;
        };
        if (word_->op == Op::Variable)
            return narrow(Value::of(word_), piece);
        // A piece is aligned, so it has one upper part or every lower one.
        const auto count = static_cast<int>(word_->c.constant());
        return narrow(word_->a, {piece.low >> count, piece.high >> count}) &&
               narrow(word_->b, {piece.low & lowMask(count), piece.high & lowMask(count)});
    }

    /// deriveBounds, with the cases that the simplifier never leaves to it.
    static void bound(Term& term) {
        const Interval a = term.a.range();
        const Interval b = term.b.range();
        const Interval c = term.c.range();
        if (term.op != Op::Variable && a.low == a.high && b.low == b.high && c.low == c.high)
            return fix(term, term.pool->apply(term, a.low, b.low, c.low));
        if (term.op == Op::In) {
            const auto part = std::ranges::lower_bound(term.set->parts(), a.low, {}, &Interval::high);
            if (part == term.set->parts().end() || part->low > a.high)
                return fix(term, 0);
            if (part->low <= a.low && part->high >= a.high)
                return fix(term, 1);
        }
        if (term.op == Op::Choose && a.low == a.high) {
            const Value chosen = a.low != 0 ? term.b : term.c;
            term.range = chosen.range();
            term.possibleBits = possibleBits(chosen);
            term.certainBits = certainBits(chosen);
            return;
        }
        deriveBounds(term);
    }

    static void fix(Term& term, std::int64_t number) {
        term.range = {number, number};
        term.possibleBits = term.certainBits = number;
    }

    std::vector<Term> copies_; ///< never grows past its capacity, so they can point at each other
    const Term* word_ = nullptr;
    int pieces_ = 0;
};

} // namespace

Value Bisection::asTestOfWord(Value condition) {
    if (condition.isConstant() || !condition.term().support.isFew() ||
        condition.term().depth > mostBisectedTerms / 2 || TruthTables::soleVariable(condition) != nullptr)
        return condition;
    const Term& subject = poolOf(condition).membership(condition).subject.term();
    if (subject.depth == 0 || (subject.op == Op::Join && subject.depth == 1))
        return condition;
    if (const auto known = tests_.find(condition.term().id); known != tests_.end())
        return known->second;
    if (credit_ <= 0)
        return condition;

    Sandbox sandbox(condition);
    Value test = condition;
    if (const Term* word = sandbox.word()) {
        NumberSet set;
        const bool decided = sandbox.collect(0, widthOf(Value::of(word)), set);
        credit_ += decided ? 1 : -1;
        work_ += sandbox.termsBounded();
        if (decided)
            test = isIn(Value::of(word), set);
    }
    return tests_[condition.term().id] = test;
}

} // namespace isocycle::proof
