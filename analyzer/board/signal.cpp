#include "analyzer/board/signal.hpp"

#include <numbers>

namespace isocycle::board {
namespace {

constexpr double mostVolts = 1000;

enum class Shape : std::uint8_t { Sine, Ramp, Triangle, Square, Steps, Lines, Noise };
constexpr auto shapeNames =
    std::to_array<std::string_view>({"sine", "ramp", "triangle", "square", "steps", "lines", "noise"});

double readPeriod(const Setting& setting) {
    const double period = setting.exactTime();
    if (period < 1)
        setting.mustBe("at least one cycle");
    return period;
}

/// Both the phase and the result run from 0 to 1.
double waveAt(Shape shape, double phase) {
    switch (shape) {
    case Shape::Sine: return 0.5 + 0.5 * std::sin(2 * std::numbers::pi * phase);
    case Shape::Triangle: return 1 - std::abs(1 - 2 * phase);
    case Shape::Square: return phase < 0.5 ? 1 : 0;
    default: return phase;
    }
}

Pins::Voltage readWave(const Setting& setting, Shape shape) {
    setting.allowKeys({"shape", "low", "high", "period", "delay"});
    const double low = readVolts(setting["low"]);
    const double high = readVolts(setting["high"]);
    const double period = readPeriod(setting["period"]);
    const double delay = setting.find("delay") ? setting["delay"].exactTime() : 0;
    return [=](Cycles now) {
        const double turns = (static_cast<double>(now) - delay) / period;
        return low + (high - low) * waveAt(shape, turns - std::floor(turns));
    };
}

Pins::Voltage readSteps(const Setting& setting, bool joined) {
    struct Point {
        double time = 0;
        double volts = 0;
    };
    setting.allowKeys({"shape", "steps", "period"});
    std::vector<Point> points;
    for (const Setting& step : setting["steps"].items(1)) {
        const std::vector<Setting> pair = step.items(2, 2);
        const Point point{pair[0].exactTime(), readVolts(pair[1])};
        if (!points.empty() && point.time < points.back().time)
            pair[0].fail("steps must be in order of time");
        points.push_back(point);
    }
    const double period = setting.find("period") ? readPeriod(setting["period"]) : 0;
    return [points = std::move(points), period, joined](Cycles now) {
        const double time =
            period > 0 ? std::fmod(static_cast<double>(now), period) : static_cast<double>(now);
        const auto next = std::ranges::upper_bound(points, time, {}, &Point::time);
        if (next == points.begin())
            return next->volts;
        const Point& last = *std::prev(next);
        if (!joined || next == points.end())
            return last.volts;
        return std::lerp(last.volts, next->volts, (time - last.time) / (next->time - last.time));
    };
}

/// From 0 up to 1, by the mixing function of the SplitMix64 generator.
double scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return static_cast<double>((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
}

Pins::Voltage readNoise(const Setting& setting) {
    setting.allowKeys({"shape", "low", "high", "seed"});
    const double low = readVolts(setting["low"]);
    const double high = readVolts(setting["high"]);
    const std::uint64_t seed = setting.integer("seed", 0, std::numeric_limits<int>::max(), 1);
    return [=](Cycles now) {
        return std::lerp(low, high,
                         scramble(((seed << 32U) + static_cast<std::uint64_t>(now)) * 0x9E3779B97F4A7C15U));
    };
}

Pins::Voltage readSum(const Setting& setting) {
    std::vector<Pins::Voltage> terms;
    for (const Setting& term : setting.items(1))
        terms.push_back(readSignal(term));
    return [terms = std::move(terms)](Cycles now) {
        double sum = 0;
        for (const Pins::Voltage& term : terms)
            sum += term(now);
        return sum;
    };
}

} // namespace

double readVolts(const Setting& setting) {
    return setting.number(-mostVolts, mostVolts);
}

double readPositiveVolts(const Setting& setting) {
    return setting.number(0.001, mostVolts);
}

Pins::Voltage readSignal(const Setting& setting) {
    if (setting.kind() == JsonNode::Kind::Number)
        return [volts = readVolts(setting)](Cycles) { return volts; };
    if (setting.kind() == JsonNode::Kind::Array)
        return readSum(setting);
    if (setting.kind() != JsonNode::Kind::Object)
        setting.mustBe("a number of volts, an object with a \"shape\", or an array of those to add up");
    const auto shape = static_cast<Shape>(setting["shape"].choice(shapeNames));
    if (shape == Shape::Noise)
        return readNoise(setting);
    if (shape == Shape::Steps || shape == Shape::Lines)
        return readSteps(setting, shape == Shape::Lines);
    return readWave(setting, shape);
}

} // namespace isocycle::board
