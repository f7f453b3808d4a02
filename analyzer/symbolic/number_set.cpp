#include "analyzer/symbolic/number_set.hpp"

#include <algorithm>

namespace isocycle::proof {

std::int64_t floorDivide(std::int64_t dividend, std::int64_t divisor) {
    const std::int64_t truncated = dividend / divisor;
    return dividend % divisor != 0 && (dividend < 0) != (divisor < 0) ? truncated - 1 : truncated;
}

void NumberSet::add(Interval interval) {
    if (interval.low > interval.high)
        return;
    if (parts_.empty() || parts_.back().high + 1 < interval.low)
        return parts_.push_back(interval);
    const auto first = std::ranges::lower_bound(parts_, interval.low - 1, {}, &Interval::high);
    auto last = first;
    for (; last != parts_.end() && last->low <= interval.high + 1; ++last)
        interval = {std::min(interval.low, last->low), std::max(interval.high, last->high)};
    parts_.insert(parts_.erase(first, last), interval);
}

bool NumberSet::contains(std::int64_t number) const {
    const auto part = std::ranges::lower_bound(parts_, number, {}, &Interval::high);
    return part != parts_.end() && part->low <= number;
}

std::int64_t NumberSet::count() const {
    std::int64_t total = 0;
    for (const Interval& part : parts_)
        total += part.high - part.low + 1;
    return total;
}

NumberSet NumberSet::united(const NumberSet& other) const {
    NumberSet result = *this;
    for (const Interval& part : other.parts_)
        result.add(part);
    return result;
}

NumberSet NumberSet::intersected(const NumberSet& other) const {
    NumberSet result;
    auto mine = parts_.begin();
    auto theirs = other.parts_.begin();
    while (mine != parts_.end() && theirs != other.parts_.end()) {
        result.add({std::max(mine->low, theirs->low), std::min(mine->high, theirs->high)});
        ++(mine->high < theirs->high ? mine : theirs);
    }
    return result;
}

NumberSet NumberSet::complementIn(Interval whole) const {
    NumberSet result;
    std::int64_t next = whole.low;
    for (const Interval& part : parts_) {
        result.add({next, std::min(part.low - 1, whole.high)});
        next = std::max(next, part.high + 1);
    }
    result.add({next, whole.high});
    return result;
}

NumberSet NumberSet::shifted(std::int64_t distance) const {
    NumberSet result = *this;
    for (Interval& part : result.parts_)
        part = {part.low + distance, part.high + distance};
    return result;
}

NumberSet NumberSet::dividedBy(std::int64_t factor) const {
    NumberSet result;
    for (Interval part : parts_) {
        if (factor < 0)
            std::swap(part.low, part.high);
        result.add({-floorDivide(-part.low, factor), floorDivide(part.high, factor)});
    }
    return result;
}

NumberSet NumberSet::repeated(std::int64_t period, Interval whole) const {
    NumberSet result;
    for (std::int64_t start = floorDivide(whole.low, period) * period; start <= whole.high; start += period)
        for (const Interval& part : parts_)
            result.add({std::max(start + part.low, whole.low), std::min(start + part.high, whole.high)});
    return result;
}

} // namespace isocycle::proof
