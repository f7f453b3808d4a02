// The parts that only drive a pin: analog sources, buttons and jumpers.
#include "analyzer/board/parts/part.hpp"
#include "analyzer/board/signal.hpp"

namespace isocycle::board {
namespace {

class AnalogSource final : public Part {
public:
    AnalogSource(const Setting& part, Circuit& circuit)
        : Part(circuit), alarm_(circuit.timeline, [this](Cycles now) { compare(now); }) {
        part.allowKeys({"type", "name", "note", "pin", "signal"});
        const Wire wire = part["pin"].wire();
        if (wire.activeLow)
            part["pin"].fail("an analog pin has no active level; leave out the \"!\"");
        pin_ = wire.pin;
        signal_ = readSignal(part["signal"]);
        pins_.apply(pin_, signal_);
        compare(0);
        if (part["signal"].kind() == JsonNode::Kind::Number)
            alarm_.cancel();
    }

private:
    /// An ADC samples the signal itself. Only the digital level is brought up to date in steps.
    static constexpr double stepSeconds = 10e-6;

    void compare(Cycles now) {
        pins_.drive(pin_, signal_(now) >= pins_.supply / 2, now);
        alarm_.set(now + std::max<Cycles>(circuit_.cyclesIn(stepSeconds), 1));
    }

    Alarm alarm_;
    Pin pin_;
    Pins::Voltage signal_;
};

/// Starts idle, and turns over at each of the given times.
class Switch final : public Part {
public:
    Switch(Circuit& circuit, Wire wire, std::vector<Cycles> turns)
        : Part(circuit), wire_(wire), turns_(std::move(turns)),
          alarm_(circuit.timeline, [this](Cycles now) { turn(now); }) {
        turn(0);
    }

private:
    void turn(Cycles now) {
        const auto next = std::ranges::upper_bound(turns_, now);
        wire_.drive(pins_, (next - turns_.begin()) % 2 != 0, now);
        if (next != turns_.end())
            alarm_.set(*next);
    }

    Wire wire_;
    std::vector<Cycles> turns_;
    Alarm alarm_;
};

} // namespace

std::unique_ptr<Part> makeAnalogSource(const Setting& part, Circuit& circuit) {
    return std::make_unique<AnalogSource>(part, circuit);
}

std::unique_ptr<Part> makeButton(const Setting& part, Circuit& circuit) {
    part.allowKeys({"type", "name", "note", "pin", "pressed"});
    std::vector<Cycles> turns;
    for (const Setting& press : part.find("pressed") ? part["pressed"].items() : std::vector<Setting>{}) {
        for (const Setting& time : press.items(2, 2)) {
            if (!turns.empty() && time.time() < turns.back())
                time.fail("a button's times must be in rising order");
            turns.push_back(time.time());
        }
    }
    return std::make_unique<Switch>(circuit, part["pin"].wire(), std::move(turns));
}

std::unique_ptr<Part> makeJumper(const Setting& part, Circuit& circuit) {
    part.allowKeys({"type", "name", "note", "pin", "fitted"});
    const bool fitted = !part.find("fitted") || part["fitted"].boolean();
    return std::make_unique<Switch>(circuit, part["pin"].wire(), std::vector<Cycles>(fitted ? 1 : 0));
}

} // namespace isocycle::board
