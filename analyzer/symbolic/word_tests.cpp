#include "analyzer/symbolic/word_tests.hpp"

#include "analyzer/symbolic/logic.hpp"

#include <algorithm>

namespace isocycle::proof {

namespace {

/// Whether a number of `words` has its low `count` bits in `lows`.
bool holdsLow(Interval words, int count, const NumberSet& lows) {
    if (words.high - words.low >= lowMask(count))
        return !lows.empty();
    return words.low <= words.high && !lows.repeated(std::int64_t{1} << count, words).empty();
}

} // namespace

Answer decideOnWord(std::span<const Value> conditions) {
    if (std::ranges::any_of(conditions, &Value::isConstant))
        return Answer::Unknown;
    const Term* word = nullptr;
    for (const Value condition : conditions)
        if (const Term* joined = termOf(poolOf(condition).membership(condition).subject, Op::Join))
            word = joined;
    // The word's own range does not count: it stays wide when an assumption narrows its parts.
    if (word == nullptr || !takesWholeRange(word->a) || !takesWholeRange(word->b) ||
        word->a.term().support.overlaps(word->b.term().support))
        return Answer::Unknown;

    const std::array subjects{Value::of(word), word->a, word->b};
    std::array sets{NumberSet(word->range), NumberSet(word->a.range()), NumberSet(word->b.range())};
    for (const Value condition : conditions) {
        const Membership test = poolOf(condition).membership(condition);
        const auto* subject = std::ranges::find_if(subjects, [&](Value one) { return one.is(test.subject); });
        if (subject == subjects.end())
            return Answer::Unknown;
        NumberSet& set = sets[subject - subjects.begin()];
        set = set.intersected(test.set);
    }
    const auto& [words, highs, lows] = sets;
    const auto count = static_cast<int>(word->c.constant());
    NumberSet withHigh;
    for (const Interval& part : highs.parts())
        withHigh.add({part.low << count, part.high << count | lowMask(count)});
    const NumberSet candidates = words.intersected(withHigh);
    for (const Interval& part : candidates.parts())
        if (holdsLow(part, count, lows))
            return Answer::Yes;
    return Answer::No;
}

} // namespace isocycle::proof
