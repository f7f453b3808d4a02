// A set of integers, kept as sorted intervals that neither overlap nor touch.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace isocycle::proof {

/// Both ends included.
struct Interval {
    std::int64_t low = 0;
    std::int64_t high = 0;

    bool contains(std::int64_t number) const { return number >= low && number <= high; }
    bool operator==(const Interval&) const = default;
};

class NumberSet {
public:
    NumberSet() = default;
    NumberSet(std::int64_t low, std::int64_t high) { add({low, high}); }
    explicit NumberSet(Interval interval) { add(interval); }

    /// Quickest in rising order. An interval whose ends are the wrong way round is empty.
    void add(Interval interval);

    bool empty() const { return parts().empty(); }
    bool contains(std::int64_t number) const;
    std::int64_t count() const;
    /// Of a set that is not empty.
    Interval hull() const { return {parts().front().low, parts().back().high}; }
    std::span<const Interval> parts() const {
        return many_.empty() ? std::span(few_.data(), fewCount_) : std::span(many_);
    }

    NumberSet united(const NumberSet& other) const;
    NumberSet intersected(const NumberSet& other) const;
    NumberSet complementIn(Interval whole) const;
    NumberSet shifted(std::int64_t distance) const;
    /// The numbers whose product with `factor`, which is not 0, is in this set.
    NumberSet dividedBy(std::int64_t factor) const;
    /// The numbers within `whole` whose remainder by `period` is in this set.
    NumberSet repeated(std::int64_t period, Interval whole) const;

    bool operator==(const NumberSet& other) const { return std::ranges::equal(parts(), other.parts()); }

private:
    void append(Interval interval);

    // Most sets have one or two parts, and live for one question.
    std::array<Interval, 2> few_;
    std::size_t fewCount_ = 0;
    std::vector<Interval> many_; ///< if it has any, it has all
};

std::int64_t floorDivide(std::int64_t dividend, std::int64_t divisor);

} // namespace isocycle::proof
