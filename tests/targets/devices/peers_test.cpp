// The tables against the files and programs of avra, gputils and binutils.
#include "asm/source/text.hpp"
#include "targets/avr/core.hpp"
#include "targets/device.hpp"
#include "targets/pic18/devices.hpp"
#include "tests/support/files.hpp"
#include "tests/support/process.hpp"

#include <array>
#include <cstdio>
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <sstream>

namespace isocycle {
namespace {

/// Compares each line that `format` reads as a name and a number. Gives the number of such lines.
int compareEquates(const std::filesystem::path& path, const char* format) {
    INFO(path.string());
    const std::optional<Device> device = deviceForInclude(path.string());
    REQUIRE(device);
    int compared = 0;
    std::string differences;
    std::istringstream lines(test::readFile(path));
    for (std::string line; std::getline(lines, line);) {
        std::array<char, 64> name{};
        long long value = 0;
        if (std::sscanf(line.c_str(), format, name.data(), &value) != 2) // NOLINT(cert-err34-c)
            continue;
        ++compared;
        if (device.value().symbol(name.data()) != value)
            differences += line + '\n';
    }
    CHECK(differences == "");
    return compared;
}

TEST_CASE("every equate of avra's include files") {
    int compared = 0;
    for (const auto& file : std::filesystem::directory_iterator("/usr/share/avra"))
        compared += compareEquates(file.path(), ".equ %63[A-Za-z0-9_] = %lli");
    CHECK(compared > 25'000);
}

TEST_CASE("every equate of gputils' PIC18 headers") {
    int compared = 0;
    for (const auto& file : std::filesystem::directory_iterator("/usr/share/gputils/header"))
        if (const std::string name = file.path().filename();
            name.starts_with("p18") && name != "p18macro.inc")
            compared += compareEquates(file.path(), "%63[A-Za-z0-9_] EQU H'%llx");
    CHECK(compared > 300'000);
}

TEST_CASE("every device that avra lists") {
    std::istringstream lines(test::outputOf({"avra", "--devices"}));
    int listed = 0;
    for (std::string word; lines >> word;)
        if (word.starts_with("AT")) {
            ++listed;
            CHECK_MESSAGE(findDevice(word).has_value(), word);
        }
    CHECK(listed > 70);
}

TEST_CASE("configuration settings are those that gpasm prints") {
    for (const char* name : {"18f452", "18f4550", "18f25j50", "18f46k22", "18f97j60", "18c601"}) {
        std::string theirs = test::outputOf({"gpasm", "-s", "-p", name});
        std::erase(theirs, ' ');
        std::size_t at = 0;
        const auto follows = [&](const std::string& text) {
            return (at = theirs.find(text, at)) != std::string::npos;
        };
        std::size_t lines = 0;
        for (const pic18::ConfigByte& byte : pic18::configBytes(findDevice(name).value())) {
            REQUIRE(follows(fmt::format("address=0x{:06X},mask=0x{:02X},default=0x{:02X}", byte.address,
                                        byte.mask, byte.defaultValue)));
            for (const pic18::ConfigSetting& setting : byte.settings) {
                REQUIRE(follows(fmt::format("Directive:{}\n", setting.name)));
                for (const pic18::ConfigOption& option : setting.options)
                    REQUIRE(follows(fmt::format("Option:{}=0x{:02X}", option.name, option.bits)));
                lines += setting.options.size();
            }
        }
        for (at = 0; follows("Option:"); ++at)
            --lines;
        CHECK_MESSAGE(lines == 0, name);
    }
}

TEST_CASE("classic AVRs have the instructions that avr-as lets them have") {
    constexpr std::pair<const char*, avr::Feature> probes[] = {
        {"push r0", avr::Sram},    {"adiw r24,1", avr::WordOps}, {"lpm r1,Z+", avr::LpmToAny},
        {"movw r0,r2", avr::Movw}, {"mul r0,r1", avr::Multiply}, {"jmp 0", avr::LongJump},
        {"elpm", avr::Elpm},       {"eijmp", avr::Eind}};
    std::string source;
    for (const auto& probe : probes)
        source += fmt::format("{}\n", probe.first);
    const test::TemporaryFolder folder;
    folder.write("probe.s", source);
    int compared = 0;
    for (const std::string_view name : deviceNames(Family::Avr)) {
        const Device device = findDevice(name).value();
        // The ATtiny26 has `lpm Rd,Z` but not `lpm Rd,Z+`, and one feature stands for both.
        if (device.ioOffset == 0 || name == "ATtiny26")
            continue;
        const std::string errors =
            test::runProcess({"avr-as", "-mmcu=" + text::lower(name), "probe.s"}, folder.path()).err;
        if (errors.find("unknown MCU") != std::string::npos)
            continue;
        ++compared;
        int line = 0;
        for (const auto& [statement, feature] : probes) {
            const bool accepted = errors.find(fmt::format("probe.s:{}:", ++line)) == std::string::npos;
            const std::string what = fmt::format("{}: {}", name, statement);
            CHECK_MESSAGE(accepted == ((device.features & feature) != 0), what);
        }
    }
    CHECK(compared > 180);
}

} // namespace
} // namespace isocycle
