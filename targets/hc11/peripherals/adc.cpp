#include "targets/hc11/peripherals/peripherals.hpp"

namespace isocycle::hc11 {
namespace {

enum Adctl : std::uint8_t { Channel = 0x0F, Mult = 0x10, Scan = 0x20, Ccf = 0x80 };

/// The 8-bit converter on port E. A write to ADCTL starts four conversions, into ADR1 to ADR4.
class Adc {
public:
    explicit Adc(Chip& chip)
        : chip_(chip), registers_(chip.registers), control_(registers_.claim({"ADCTL"})),
          results_(registers_.claim({"ADR1"})), poweredUp_{registers_.claim({"OPTION"}, 0x10), 0x80},
          alarm_(chip.circuit.timeline, [this](Cycles now) { finishOne(now); }) {
        for (Address result = results_; result < results_ + resultCount; ++result)
            registers_.onWrite(registers_.claimAt(result), [](std::uint8_t, Cycles) {});
        registers_.onWrite(control_, [this](std::uint8_t value, Cycles now) {
            registers_[control_] = value & (Scan | Mult | Channel);
            next_ = 0;
            if (registers_.isSet(poweredUp_))
                startOne(now);
        });
    }

private:
    static constexpr int resultCount = 4;
    static constexpr Cycles conversionCycles = 32;

    void startOne(Cycles now) {
        const int chosen = registers_[control_] & Channel;
        const int channel =
            registers_.isSet({control_, Mult}) ? chosen / resultCount * resultCount + next_ : chosen;
        if (channel >= pinsPerPort) {
            chip_.circuit.notModelled("a test channel of the ADC");
            return;
        }
        const Pins& pins = chip_.circuit.pins;
        const double steps = pins.volts(portPin('E', channel), now) / pins.supply * 256;
        sample_ = static_cast<std::uint8_t>(std::clamp(std::round(steps), 0.0, 255.0));
        alarm_.set(now + conversionCycles);
    }

    void finishOne(Cycles now) {
        registers_[results_ + next_] = sample_;
        next_ = (next_ + 1) % resultCount;
        if (next_ == 0)
            registers_.set({control_, Ccf}, true);
        if (next_ != 0 || registers_.isSet({control_, Scan}))
            startOne(now);
    }

    Chip& chip_;
    Registers& registers_;
    Address control_, results_;
    RegisterBits poweredUp_;
    Alarm alarm_;
    int next_ = 0;
    std::uint8_t sample_ = 0;
};

} // namespace

void addAdc(Chip& chip) {
    if (chip.registers.find({"ADR1"}))
        chip.add<Adc>();
}

} // namespace isocycle::hc11
