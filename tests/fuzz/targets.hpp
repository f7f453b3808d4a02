// One function for each kind of input. Whatever the bytes, it must return; it aborts where a promise is
// broken.
#pragma once

#include <span>
#include <string_view>

namespace isocycle::fuzz {

struct Target {
    std::string_view name; ///< also its folder under seeds/
    void (*run)(std::string_view bytes);
};

std::span<const Target> targets();

} // namespace isocycle::fuzz
