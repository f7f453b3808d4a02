// Turns a condition over one word, such as a signed comparison of a 16-bit counter, into a test of that
// word. It halves the word's range until the bounds of the condition's terms decide each piece.
#pragma once

#include "analyzer/symbolic/term.hpp"

namespace isocycle::proof {

class Bisection {
public:
    /// The same condition, as a test of its word if that takes few pieces; else as it is.
    Value asTestOfWord(Value condition);

    /// Terms bounded so far.
    std::int64_t work() const { return work_; }

private:
    std::unordered_map<std::uint32_t, Value> tests_;
    std::int64_t work_ = 0;
    int credit_ = 16; ///< failures still allowed; code that works on a word's bits soon uses them up
};

} // namespace isocycle::proof
