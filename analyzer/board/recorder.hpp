// A logic analyser on every pin: it measures pulses, and keeps the waveforms for a VCD file.
#pragma once

#include "analyzer/board/summary.hpp"
#include "targets/peripherals/chip.hpp"

namespace isocycle::board {

class Recorder {
public:
    /// Bounds the memory of a long run. Measuring goes on beyond it.
    static constexpr std::size_t maxChanges = 8'000'000;

    /// The chip must outlive it.
    Recorder(const Chip& chip, bool keepsWaveforms);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;

    /// Of the pins that had an edge.
    std::vector<Measures> measures() const;
    std::string vcd(Cycles end) const;
    /// When the waveforms end, if that is early.
    std::optional<Cycles> cutOffAt() const { return cutOffAt_; }

private:
    enum class Level : std::uint8_t { Low, High, Floating };
    struct Change {
        std::uint64_t time : 55;
        std::uint64_t pin : 7;
        std::uint64_t level : 2;
    };
    struct Trace {
        Level level = Level::Floating;
        bool wasDriven = false;
        Cycles lastEdge = -1;
        std::int64_t edges = 0;
        Spread high, low;
        Intervals period;
    };

    void look(int port, Cycles now);
    void note(Pin pin, Level level, Cycles now);
    std::string nameOf(int pinIndex) const;

    const Chip& chip_;
    bool keepsWaveforms_;
    std::array<Trace, std::size_t{portCount} * pinsPerPort> traces_;
    std::array<unsigned, portCount> seen_; ///< the levels, with the floating pins in the byte above
    std::vector<Change> changes_;
    std::optional<Cycles> cutOffAt_;
};

} // namespace isocycle::board
