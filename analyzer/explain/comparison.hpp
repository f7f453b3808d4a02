// How a failing run differs from what is required, and from a run that passes.
#pragma once

#include "analyzer/proof/judge.hpp"

namespace isocycle::proof {

/// A stretch in which two runs go different ways and lose step.
struct Parting {
    Address branch = 0; ///< the last instruction that they share
    std::span<const Replay::Step> bad;
    std::span<const Replay::Step> good;
};

std::optional<Parting> partingOf(const Replay& bad, const Replay& good);

/// The least change of the measure, in cycles, that would meet a requirement about time.
std::optional<Cycles> shortfallOf(const Requirement& requirement, std::size_t index,
                                  const Judgement& judgement);

/// The cycles of the failing run that the measure covers.
Interval measuredStretch(const Block& block, std::size_t index, const Replay& bad);

} // namespace isocycle::proof
