// What was measured during a run, in cycles, and its two forms: text and JSON.
#pragma once

#include "targets/types.hpp"

#include <algorithm>
#include <limits>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace isocycle::board {

/// The least and the greatest of some values.
struct Spread {
    Cycles min = std::numeric_limits<Cycles>::max();
    Cycles max = std::numeric_limits<Cycles>::min();

    void add(Cycles value) {
        min = std::min(min, value);
        max = std::max(max, value);
    }
    bool empty() const { return min > max; }
};

/// The time between one occurrence and the next.
class Intervals {
public:
    void mark(Cycles now) {
        if (last_ >= 0)
            spread.add(now - last_);
        last_ = now;
    }
    /// The interval that is running is not to be measured.
    void interrupt() { last_ = -1; }

    Spread spread;

private:
    Cycles last_ = -1;
};

struct Measure {
    std::string_view name;
    std::variant<std::int64_t, Spread> value;
};

/// Of one part or pin.
struct Measures {
    std::string name;
    std::vector<Measure> values;
};

struct Summary {
    std::string device;
    double clockHertz = 0;
    int clocksPerCycle = 1;
    Cycles cycles = 0;
    std::vector<Measures> parts;
    std::vector<Measures> pins;
};

std::string summaryText(const Summary& summary);
std::string summaryJson(const Summary& summary);

} // namespace isocycle::board
