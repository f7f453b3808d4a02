// libFuzzer's entry. $ISOCYCLE_FUZZ names the target.
#include "tests/fuzz/targets.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace {

const isocycle::fuzz::Target& chosenTarget() {
    const char* name = std::getenv("ISOCYCLE_FUZZ");
    for (const auto& target : isocycle::fuzz::targets())
        if (name != nullptr && target.name == name)
            return target;
    std::fputs("set ISOCYCLE_FUZZ to the name of a folder in tests/fuzz/seeds\n", stderr);
    std::exit(2);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const isocycle::fuzz::Target& target = chosenTarget();
    target.run({reinterpret_cast<const char*>(data), size});
    return 0;
}
