#include "analyzer/board/parts/part.hpp"
#include "targets/peripherals/serial.hpp"

#include <fmt/format.h>

#include <deque>
#include <utility>

namespace isocycle::board {
namespace {

class Terminal final : public Part {
public:
    Terminal(const Setting& part, Circuit& circuit)
        : Part(circuit), receiver_(circuit.timeline, [this](unsigned data, bool framingError,
                                                            Cycles) { receive(data, framingError); }),
          transmitter_(
              circuit.timeline, [this](bool level, Cycles now) { talk_.drive(pins_, level, now); },
              [this](Cycles now) { sendNext(now); }) {
        part.allowKeys({"type", "name", "note", "baud", "listen", "talk", "send"});
        format_.bitCycles = circuit.cyclesPerSecond / part["baud"].number(1, circuit.cyclesPerSecond);
        if (!part.find("listen") && !part.find("talk"))
            part.fail(R"(a terminal needs "listen", "talk" or both)");
        if (const auto listen = part.find("listen"))
            watchTurns(listen->wire(), [this](bool active, Cycles now) { see(active, now); });
        if (part.find("talk") || part.find("send")) {
            talk_ = part["talk"].wire();
            talk_.drive(pins_, true, 0);
        }
        if (const auto send = part.find("send"))
            readMessages(*send);
        sendNext(0);
    }

    std::vector<Measure> measures() const override {
        return {{"bytes", std::ssize(received_)}, {"framingErrors", framingErrors_}};
    }
    const std::string* text() const override { return &received_; }
    std::string complaint() const override {
        if (framingErrors_ == 0)
            return {};
        return fmt::format("dropped {} byte(s) with no stop bit; check its baud rate and polarity",
                           framingErrors_);
    }

private:
    struct Byte {
        Cycles earliest = 0;
        std::uint8_t value = 0;
    };

    void readMessages(const Setting& send) {
        // Before the first start bit, the line must have been idle.
        Cycles last = 1;
        for (const Setting& message : send.items()) {
            const std::vector<Setting> pair = message.items(2, 2);
            const Cycles time = std::max<Cycles>(pair[0].time(), 1);
            if (time < std::exchange(last, time))
                pair[0].fail("messages must be in order of time");
            for (const char c : pair[1].text())
                toSend_.push_back({time, static_cast<std::uint8_t>(c)});
        }
    }

    void sendNext(Cycles now) {
        if (toSend_.empty())
            return;
        transmitter_.send(toSend_.front().value, format_, std::max(now, toSend_.front().earliest));
        toSend_.pop_front();
    }

    void see(bool idleLevel, Cycles now) { receiver_.see(idleLevel, format_, now); }

    void receive(unsigned data, bool framingError) {
        if (framingError)
            ++framingErrors_;
        else
            received_ += static_cast<char>(data);
    }

    SerialReceiver receiver_;
    SerialTransmitter transmitter_;
    SerialFormat format_;
    Wire talk_;
    std::deque<Byte> toSend_;
    std::string received_;
    std::int64_t framingErrors_ = 0;
};

} // namespace

std::unique_ptr<Part> makeTerminal(const Setting& part, Circuit& circuit) {
    return std::make_unique<Terminal>(part, circuit);
}

} // namespace isocycle::board
