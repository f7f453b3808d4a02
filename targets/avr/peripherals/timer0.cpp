#include "targets/avr/peripherals/peripherals.hpp"
#include "targets/integer_value.hpp"

namespace isocycle::avr {
namespace {

/// The values of WGM01:0.
enum class Waveform : std::uint8_t { Normal, PhaseCorrect, ClearOnMatch, FastPwm };

constexpr int fallingEdgeClock = 6;
constexpr int risingEdgeClock = 7;

/// The 8-bit timer 0 in its three forms: with no compare unit, with one (TCCR0), and with two (TCCR0A and
/// TCCR0B). Between the counts at which something happens, the count is worked out from the time.
class Timer0 {
public:
    explicit Timer0(Chip& chip)
        : chip_(chip), registers_(chip.registers), pinout_(pinoutOf(chip.device)),
          modeControl_(registers_.claim({"TCCR0A", "TCCR0"})),
          clockControl_(registers_.claim({"TCCR0B", "TCCR0", "TCCR0A"})),
          flags_(registers_.claimFlags({"TIFR0", "TIFR"})), overflowFlag_(registers_.bit(flags_, {"TOV0"})),
          waveformBits_{registers_.bit(modeControl_, {"WGM00", "PWM0"}),
                        registers_.bit(modeControl_, {"WGM01", "CTC0"}),
                        registers_.bit(clockControl_, {"WGM02"})},
          hasSevenPrescales_(chip.device.symbol("AS0").has_value()),
          alarm_(chip.circuit.timeline, [this](Cycles now) {
              catchUp(now - 1);
              tick(now);
          }) {
        claimRegisters();
        chip.watchClock([this](Cycles now) { configure(now); });
        if (pinout_.timerInput) {
            chip.circuit.pins.watchEdges(*pinout_.timerInput, [this](bool rising, Cycles now) {
                if (isExternal() && chip_.clockRuns() && rising == (clockSelect() == risingEdgeClock))
                    tick(now);
            });
        }
    }

private:
    struct Compare {
        Address buffer = 0;
        RegisterBits flag, force;
        std::array<RegisterBits, 2> outputBits;
        std::optional<Pin> pin;
        std::uint8_t value = 0; ///< PWM modes take it from the buffer once a period
        bool level = false;
    };

    void claimRegisters() {
        const Address enables = registers_.claim({"TIMSK0", "TIMSK"});
        addVector(chip_, {"OVF0addr", "TIM0_OVFaddr"}, {overflowFlag_, registers_.bit(enables, {"TOIE0"})});
        claimCompare(enables, "");
        claimCompare(enables, "A");
        claimCompare(enables, "B");
        registers_.afterWrite(clockControl_, [this](Cycles now) { configure(now); });
        if (modeControl_ != clockControl_)
            registers_.afterWrite(modeControl_, [this](Cycles now) { configure(now); });
        const Address counter = registers_.claim({"TCNT0"});
        registers_.onRead(counter, [this](Cycles now) {
            catchUp(now);
            return count_;
        });
        registers_.onWrite(counter, [this](std::uint8_t value, Cycles now) {
            catchUp(now);
            count_ = value;
            matchBlocked_ = true;
            plan(now);
        });
    }

    void claimCompare(Address enables, const std::string& letter) {
        const auto buffer = registers_.find({"OCR0" + letter});
        const auto isKnown = [&](const Compare& other) { return other.buffer == buffer; };
        if (!buffer || compares_.size() == pinout_.compares.size() || std::ranges::any_of(compares_, isKnown))
            return;
        const Compare compare{.buffer = registers_.claimAt(*buffer),
                              .flag = registers_.bit(flags_, {"OCF0" + letter, "OCF0"}),
                              .force = registers_.bit(clockControl_, {"FOC0" + letter, "FOC0"}),
                              .outputBits = {registers_.bit(modeControl_, {"COM0" + letter + "0"}),
                                             registers_.bit(modeControl_, {"COM0" + letter + "1"})},
                              .pin = pinout_.compares[compares_.size()]};
        compares_.push_back(compare);
        addVector(chip_, {"OC0" + letter + "addr", "OC0addr"},
                  {compare.flag, registers_.bit(enables, {"OCIE0" + letter, "OCIE0"})});
        registers_.afterWrite(*buffer, [this](Cycles now) { configure(now); });
    }

    int field(RegisterBits low, RegisterBits high) const {
        return (registers_.isSet(low) ? 1 : 0) + (registers_.isSet(high) ? 2 : 0);
    }
    int clockSelect() const { return bits(registers_[clockControl_], 0, 3); }
    bool isExternal() const { return !hasSevenPrescales_ && clockSelect() >= fallingEdgeClock; }
    bool isPwm() const { return waveform_ == Waveform::PhaseCorrect || waveform_ == Waveform::FastPwm; }
    std::uint8_t top() const { return topFromCompare_ ? compares_.front().value : 0xFF; }

    /// 0 disconnects the pin; at a match, 1 toggles, 2 clears and 3 sets it.
    int outputMode(const Compare& compare) const {
        const int mode = field(compare.outputBits[0], compare.outputBits[1]);
        const bool mayToggle = !isPwm() || (topFromCompare_ && &compare == compares_.data());
        return mode == 1 && !mayToggle ? 0 : mode;
    }

    void configure(Cycles now) {
        constexpr std::array<Cycles, 8> fivePrescales{0, 1, 8, 64, 256, 1024, 0, 0};
        constexpr std::array<Cycles, 8> sevenPrescales{0, 1, 8, 32, 64, 128, 256, 1024};
        catchUp(now);
        prescale_ =
            chip_.clockRuns() ? (hasSevenPrescales_ ? sevenPrescales : fivePrescales)[clockSelect()] : 0;
        if (isExternal() && !pinout_.timerInput)
            chip_.circuit.notModelled("the pin T0 of this device");
        waveform_ = static_cast<Waveform>(field(waveformBits_[0], waveformBits_[1]));
        topFromCompare_ =
            !compares_.empty() && (waveform_ == Waveform::ClearOnMatch || registers_.isSet(waveformBits_[2]));
        countsDown_ = countsDown_ && waveform_ == Waveform::PhaseCorrect;
        if (!isPwm())
            loadCompares();
        for (Compare& compare : compares_) {
            if (registers_.isSet(compare.force) && !isPwm())
                actOnMatch(compare);
            registers_.set(compare.force, false);
        }
        driveOutputs(now);
        plan(now);
    }

    void loadCompares() {
        for (Compare& compare : compares_)
            compare.value = registers_[compare.buffer];
    }

    /// Nothing but counting has happened since the last call. The prescaler runs freely from reset.
    void catchUp(Cycles now) {
        const Cycles ticks = prescale_ == 0 ? 0 : now / prescale_ - countedTo_ / prescale_;
        count_ = static_cast<std::uint8_t>(count_ + (countsDown_ ? -ticks : ticks));
        matchBlocked_ = matchBlocked_ && ticks == 0;
        countedTo_ = now;
    }

    /// Sets the alarm for the next tick that does more than count.
    void plan(Cycles now) {
        const auto ticksTo = [&](int count) {
            return bits(countsDown_ ? count_ - count : count - count_, 0, 8);
        };
        int plain = std::min(ticksTo(0xFF), ticksTo(top()));
        if (waveform_ == Waveform::PhaseCorrect)
            plain = std::min(plain, ticksTo(countsDown_ ? 1 : top() - 1));
        for (const Compare& compare : compares_)
            plain = std::min(plain, ticksTo(compare.value));
        alarm_.set(prescale_ == 0 ? never : (now / prescale_ + plain + 1) * prescale_);
    }

    /// A match acts on the tick that leaves the matching count.
    void tick(Cycles now) {
        for (Compare& compare : compares_) {
            if (compare.value == count_ && !matchBlocked_) {
                chip_.raise(compare.flag, now);
                actOnMatch(compare);
            }
        }
        if (waveform_ == Waveform::PhaseCorrect ? countUpAndDown() : countUp())
            chip_.raise(overflowFlag_, now);
        matchBlocked_ = false;
        countedTo_ = now;
        driveOutputs(now);
        plan(now);
    }

    /// Both tell whether the timer overflows.
    bool countUp() {
        const bool atMax = count_ == 0xFF;
        const bool wraps = atMax || (count_ == top() && (isPwm() || !matchBlocked_));
        count_ = wraps ? 0 : count_ + 1;
        if (!wraps || !isPwm())
            return atMax;
        loadCompares();
        for (Compare& compare : compares_) {
            if (const int mode = outputMode(compare); mode >= 2)
                compare.level = mode == 2;
        }
        return true;
    }

    bool countUpAndDown() {
        if (top() == 0 && count_ == 0) {
            loadCompares();
            return true;
        }
        count_ += countsDown_ ? -1 : 1;
        if (!countsDown_ && count_ == top()) {
            countsDown_ = count_ != 0;
            loadCompares();
        } else if (count_ == 0) {
            countsDown_ = false;
        }
        return count_ == 0;
    }

    void actOnMatch(Compare& compare) const {
        if (const int mode = outputMode(compare); mode != 0)
            compare.level = mode == 1 ? !compare.level : (mode == 3) != countsDown_;
    }

    void driveOutputs(Cycles now) {
        for (const Compare& compare : compares_) {
            const auto level = outputMode(compare) != 0 ? std::optional(compare.level) : std::nullopt;
            if (compare.pin)
                chip_.circuit.pins.take(*compare.pin, level, false, now);
            else if (level)
                chip_.circuit.notModelled("the compare output pin of this device's timer 0");
        }
    }

    Chip& chip_;
    Registers& registers_;
    Pinout pinout_;
    Address modeControl_, clockControl_, flags_;
    RegisterBits overflowFlag_;
    std::array<RegisterBits, 3> waveformBits_;
    bool hasSevenPrescales_;
    Alarm alarm_;
    std::vector<Compare> compares_;

    Waveform waveform_ = Waveform::Normal;
    bool topFromCompare_ = false;
    Cycles prescale_ = 0; ///< 0 while it does not count cycles
    Cycles countedTo_ = 0;
    std::uint8_t count_ = 0;
    bool countsDown_ = false;
    bool matchBlocked_ = false; ///< for one tick after a write to the count
};

} // namespace

void addTimer0(Chip& chip) {
    if (chip.registers.find({"TCNT0"}) && !chip.registers.find({"TCNT0H"}))
        chip.add<Timer0>();
}

} // namespace isocycle::avr
