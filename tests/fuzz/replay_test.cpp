// Runs each fuzz target on its seeds, which include all that fuzzing has found, and on cut-off copies of
// them.
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

#include <doctest/doctest.h>

TEST_CASE("every fuzz target keeps its promises on its seeds") {
    constexpr std::size_t cuts = 24;
    for (const isocycle::fuzz::Target& target : isocycle::fuzz::targets()) {
        int seeds = 0;
        for (const auto& entry :
             std::filesystem::directory_iterator(std::filesystem::path("tests/fuzz/seeds") / target.name)) {
            INFO(entry.path().string());
            const std::string bytes = isocycle::test::readFile(entry.path());
            for (std::size_t cut = 0; cut <= cuts; ++cut)
                CHECK_NOTHROW(target.run(std::string_view(bytes).substr(0, bytes.size() * cut / cuts)));
            ++seeds;
        }
        CHECK(seeds > 0);
    }
}
