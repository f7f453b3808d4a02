// A single LED, and a strip of WS2812 colour LEDs.
#include "analyzer/board/parts/part.hpp"

#include <utility>

namespace isocycle::board {
namespace {

class Led final : public Part {
public:
    Led(const Setting& part, Circuit& circuit) : Part(circuit) {
        part.allowKeys({"type", "name", "note", "pin"});
        watchTurns(part["pin"].wire(), [this](bool lit, Cycles now) {
            flashLength_.mark(now);
            if (lit)
                ++flashes_;
            else
                flashLength_.interrupt();
        });
    }

    std::vector<Measure> measures() const override {
        return {{"flashes", flashes_}, {"flashLength", flashLength_.spread}};
    }

private:
    std::int64_t flashes_ = 0;
    Intervals flashLength_;
};

class Ws2812Strip final : public Part {
public:
    Ws2812Strip(const Setting& part, Circuit& circuit)
        : Part(circuit), rested_(circuit.timeline, [this](Cycles) { latch(); }) {
        part.allowKeys({"type", "name", "note", "pin", "count"});
        strip_.width = part["count"].integer(1, 1024);
        strip_.pixelWidth = strip_.pixelHeight = imagePixelsPerLed;
        strip_.pixels.resize(strip_.width);
        watchTurns(part["pin"].wire(), [this](bool high, Cycles now) { high ? rise(now) : fall(now); });
    }

    std::vector<Measure> measures() const override {
        return {{"frames", picturesShown()},
                {"zeroWidth", zeroWidth_},
                {"oneWidth", oneWidth_},
                {"bitPeriod", bitPeriod_.spread}};
    }
    std::string complaint() const override {
        return picture() ? "" : "saw no colour of 24 bits with 50 us of rest behind it";
    }

private:
    static constexpr int imagePixelsPerLed = 24;
    static constexpr int bitsPerLed = 24;
    static constexpr double oneFromSeconds = 550e-9;
    static constexpr double restSeconds = 50e-6;

    void rise(Cycles now) {
        rested_.cancel();
        roseAt_ = now;
        bitPeriod_.mark(now);
    }

    void fall(Cycles now) {
        const Cycles width = now - roseAt_;
        const bool isOne = static_cast<double>(width) >= oneFromSeconds * circuit_.cyclesPerSecond;
        (isOne ? oneWidth_ : zeroWidth_).add(width);
        word_ = word_ << 1U | (isOne ? 1U : 0U);
        // Green comes first, then red and blue.
        if (++bits_ % bitsPerLed == 0 && bits_ / bitsPerLed <= strip_.width) {
            strip_.pixels[bits_ / bitsPerLed - 1] = {static_cast<std::uint8_t>(word_ >> 8U),
                                                     static_cast<std::uint8_t>(word_ >> 16U),
                                                     static_cast<std::uint8_t>(word_)};
        }
        rested_.set(now + circuit_.cyclesIn(restSeconds));
    }

    void latch() {
        if (std::exchange(bits_, 0) >= bitsPerLed)
            show(strip_);
        bitPeriod_.interrupt();
    }

    Alarm rested_;
    Picture strip_;
    Cycles roseAt_ = 0;
    std::uint32_t word_ = 0;
    std::int64_t bits_ = 0;
    Spread zeroWidth_, oneWidth_;
    Intervals bitPeriod_;
};

} // namespace

std::unique_ptr<Part> makeLed(const Setting& part, Circuit& circuit) {
    return std::make_unique<Led>(part, circuit);
}

std::unique_ptr<Part> makeWs2812(const Setting& part, Circuit& circuit) {
    return std::make_unique<Ws2812Strip>(part, circuit);
}

} // namespace isocycle::board
