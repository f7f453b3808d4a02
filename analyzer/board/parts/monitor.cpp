#include "analyzer/board/parts/part.hpp"
#include "analyzer/board/signal.hpp"

#include <utility>

namespace isocycle::board {
namespace {

constexpr double syncBelowVolts = 0.15;
constexpr double blackVolts = 0.3;
constexpr double whiteVolts = 1;
constexpr double frameSyncSeconds = 20e-6;
constexpr int maxScanLines = 1024;

/// The pins, and the voltage that the resistors make of each combination of them.
struct VideoDac {
    std::vector<Wire> wires;
    std::vector<double> volts;
};

VideoDac readDac(const Setting& part) {
    VideoDac dac;
    if (const auto table = part.find("dac")) {
        if (part.find("sync") || part.find("video"))
            table->fail(R"(a monitor takes either "dac", or "sync" and "video")");
        table->allowKeys({"pins", "volts"});
        dac.wires = (*table)["pins"].wires(8);
        const std::size_t combinations = std::size_t{1} << dac.wires.size();
        for (const Setting& level : (*table)["volts"].items(combinations, combinations))
            dac.volts.push_back(readVolts(level));
        return dac;
    }
    dac.wires = part["sync"].wires(4);
    const unsigned syncBits = (1U << dac.wires.size()) - 1;
    for (const Wire& wire : part["video"].wires(4))
        dac.wires.push_back(wire);
    for (unsigned bits = 0; bits < 1U << dac.wires.size(); ++bits)
        dac.volts.push_back((bits & syncBits) != 0 ? 0 : bits != 0 ? whiteVolts : blackVolts);
    return dac;
}

class Monitor final : public Part {
public:
    Monitor(const Setting& part, Circuit& circuit) : Part(circuit) {
        part.allowKeys({"type", "name", "note", "sync", "video", "dac", "from", "to", "width", "lineHeight",
                        "rotate", "flywheel"});
        dac_ = readDac(part);
        from_ = part.find("from") ? part["from"].exactTime() : 0;
        const double to =
            part.find("to") ? part["to"].exactTime() : Time{64e-6}.cycles(circuit.cyclesPerSecond);
        if (to <= from_)
            part.fail(R"(a monitor's "to" must be later than its "from")");
        frame_.width = part.integer("width", 1, 4096, 640);
        frame_.pixelHeight = part.integer("lineHeight", 1, 8, 2);
        frame_.quarterTurns = readRotation(part);
        pixelsPerCycle_ = frame_.width / (to - from_);
        line_.resize(frame_.width);
        if (const auto flywheel = part.find("flywheel")) {
            flywheel->allowKeys({"line", "pull"});
            ownLinePeriod_ = (*flywheel)["line"].exactTime();
            pull_ = (*flywheel)["pull"].number(0, 1);
        }
        watch(dac_.wires, [this](Cycles now) { follow(now); });
    }

    std::vector<Measure> measures() const override {
        return {{"frames", picturesShown()},
                {"lines", lines_},
                {"linePeriod", linePeriod_.spread},
                {"syncWidth", syncWidth_},
                {"framePeriod", framePeriod_.spread}};
    }

    std::string complaint() const override {
        if (picture())
            return {};
        return !sawLine_ ? "saw no line sync pulse"
                         : "saw no whole frame, which lies between two sync pulses of 20 us or more";
    }

private:
    void follow(Cycles now) {
        paint(now);
        const double volts = dac_.volts[activeBits(dac_.wires)];
        brightness_ = std::clamp((volts - blackVolts) / (whiteVolts - blackVolts), 0.0, 1.0);
        if (inSync_ == (volts < syncBelowVolts))
            return;
        inSync_ = !inSync_;
        if (inSync_) {
            endLine();
            syncStart_ = now;
        } else if (now - syncStart_ >= circuit_.cyclesIn(frameSyncSeconds)) {
            endFrame(now);
        } else {
            startLine(now);
        }
    }

    /// Adds the light since the last change to the pixels that the beam passed.
    void paint(Cycles now) {
        const auto position = [&](Cycles time) {
            const double pixels = (static_cast<double>(time) - sweepStart_ - from_) * pixelsPerCycle_;
            return std::clamp(pixels, 0.0, static_cast<double>(frame_.width));
        };
        const double begin = position(std::exchange(paintedTo_, now));
        const double end = position(now);
        if (!inLine_ || brightness_ == 0)
            return;
        for (int pixel = static_cast<int>(begin); pixel < end; ++pixel)
            line_[pixel] += brightness_ * (std::min(end, pixel + 1.0) - std::max(begin, pixel + 0.0));
    }

    void startLine(Cycles now) {
        inLine_ = sawLine_ = true;
        // What comes before the first frame sync is start-up, with pins still being set.
        if (frameSyncEnd_ < 0) {
            return;
        }
        if (lineCount_ == 0)
            framePeriod_.mark(frameSyncEnd_);
        sweepStart_ = std::lerp(sweepStart_ + ownLinePeriod_, static_cast<double>(syncStart_),
                                lineCount_ == 0 ? 1 : pull_);
        ++lineCount_;
        syncWidth_.add(now - syncStart_);
        linePeriod_.mark(syncStart_);
    }

    void endLine() {
        if (std::exchange(inLine_, false) && lineCount_ > 0 && lineCount_ <= maxScanLines) {
            for (const double light : line_) {
                const auto grey = static_cast<std::uint8_t>(std::lround(std::min(light, 1.0) * 255));
                frame_.pixels.push_back({grey, grey, grey});
            }
        }
        std::ranges::fill(line_, 0);
    }

    void endFrame(Cycles now) {
        if (lineCount_ > 0) {
            lines_.add(lineCount_);
            show(frame_);
        }
        frame_.pixels.clear();
        lineCount_ = 0;
        linePeriod_.interrupt();
        frameSyncEnd_ = now;
    }

    VideoDac dac_;
    double from_ = 0, pixelsPerCycle_ = 1;
    double ownLinePeriod_ = 0;
    double pull_ = 1; ///< the share of its error that a sync pulse takes from the line oscillator

    Picture frame_;
    std::vector<double> line_; ///< the light that each pixel got
    double brightness_ = 0, sweepStart_ = 0;
    bool inSync_ = false, inLine_ = false, sawLine_ = false;
    Cycles syncStart_ = 0, paintedTo_ = 0, frameSyncEnd_ = -1;
    std::int64_t lineCount_ = 0;

    Spread lines_, syncWidth_;
    Intervals linePeriod_, framePeriod_;
};

} // namespace

std::unique_ptr<Part> makeMonitor(const Setting& part, Circuit& circuit) {
    return std::make_unique<Monitor>(part, circuit);
}

} // namespace isocycle::board
