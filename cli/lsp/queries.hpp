// The requests that only read: what each needs to have been analysed, and the feature that answers it.
#pragma once

#include "cli/lsp/analysis.hpp"
#include "cli/lsp/wire.hpp"

namespace isocycle::lsp {

struct Query {
    std::string_view method;
    /// It waits for `best`, but settles for `least` when that takes long.
    Snapshot::Stage least = Snapshot::Stage::Assembled;
    Snapshot::Stage best = Snapshot::Stage::Assembled;
    Json (*answer)(const Snapshot& snapshot, const Settings& settings, const Json& params) = nullptr;
};

const Query* findQuery(std::string_view method);

/// What the server announces.
Json serverCapabilities(std::string_view positionEncoding);

} // namespace isocycle::lsp
