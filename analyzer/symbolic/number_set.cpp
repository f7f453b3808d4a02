#include "analyzer/symbolic/number_set.hpp"

#include <algorithm>

namespace isocycle::proof {

std::int64_t floorDivide(std::int64_t dividend, std::int64_t divisor) {
    const std::int64_t truncated = dividend / divisor;
    return dividend % divisor != 0 && (dividend < 0) != (divisor < 0) ? truncated - 1 : truncated;
}

void NumberSet::append(Interval interval) {
    if (many_.empty() && fewCount_ < few_.size()) {
        few_[fewCount_++] = interval;
        return;
    }
    if (many_.empty()) {
        many_.reserve(16);
        many_.assign(few_.begin(), few_.end());
    }
    many_.push_back(interval);
}

void NumberSet::add(Interval interval) {
    if (interval.low > interval.high)
        return;
    if (empty() || parts().back().high + 1 < interval.low)
        return append(interval);
    if (Interval& last = many_.empty() ? few_[fewCount_ - 1] : many_.back(); last.low <= interval.low) {
        last.high = std::max(last.high, interval.high);
        return;
    }
    if (many_.empty())
        many_.assign(few_.begin(), few_.begin() + fewCount_);
    const auto first = std::ranges::lower_bound(many_, interval.low - 1, {}, &Interval::high);
    auto last = first;
    for (; last != many_.end() && last->low <= interval.high + 1; ++last)
        interval = {std::min(interval.low, last->low), std::max(interval.high, last->high)};
    many_.insert(many_.erase(first, last), interval);
}

bool NumberSet::contains(std::int64_t number) const {
    const auto part = std::ranges::lower_bound(parts(), number, {}, &Interval::high);
    return part != parts().end() && part->low <= number;
}

std::int64_t NumberSet::count() const {
    std::int64_t total = 0;
    for (const Interval& part : parts())
        total += part.high - part.low + 1;
    return total;
}

NumberSet NumberSet::united(const NumberSet& other) const {
    NumberSet result = *this;
    for (const Interval& part : other.parts())
        result.add(part);
    return result;
}

NumberSet NumberSet::intersected(const NumberSet& other) const {
    NumberSet result;
    std::span<const Interval> mine = parts();
    std::span<const Interval> theirs = other.parts();
    while (!mine.empty() && !theirs.empty()) {
        const Interval both{std::max(mine[0].low, theirs[0].low), std::min(mine[0].high, theirs[0].high)};
        if (both.low <= both.high)
            result.append(both);
        std::span<const Interval>& endsFirst = mine[0].high < theirs[0].high ? mine : theirs;
        endsFirst = endsFirst.subspan(1);
    }
    return result;
}

NumberSet NumberSet::complementIn(Interval whole) const {
    NumberSet result;
    std::int64_t next = whole.low;
    for (const Interval& part : parts()) {
        result.add({next, std::min(part.low - 1, whole.high)});
        next = std::max(next, part.high + 1);
    }
    result.add({next, whole.high});
    return result;
}

NumberSet NumberSet::shifted(std::int64_t distance) const {
    NumberSet result;
    for (const Interval& part : parts())
        result.append({part.low + distance, part.high + distance});
    return result;
}

NumberSet NumberSet::dividedBy(std::int64_t factor) const {
    NumberSet result;
    for (Interval part : parts()) {
        if (factor < 0)
            std::swap(part.low, part.high);
        result.add({-floorDivide(-part.low, factor), floorDivide(part.high, factor)});
    }
    return result;
}

NumberSet NumberSet::repeated(std::int64_t period, Interval whole) const {
    NumberSet result;
    for (std::int64_t start = floorDivide(whole.low, period) * period; start <= whole.high; start += period)
        for (const Interval& part : parts())
            result.add({std::max(start + part.low, whole.low), std::min(start + part.high, whole.high)});
    return result;
}

} // namespace isocycle::proof
