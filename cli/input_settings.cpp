#include "cli/input_settings.hpp"

#include "asm/source/text.hpp"
#include "cli/options.hpp"
#include "targets/cpu.hpp"

#include <fmt/format.h>

namespace isocycle::cli {
namespace {

void setTarget(InputOptions& input, std::string_view name) {
    input.assemble.target = familyNamed(name);
    if (!input.assemble.target)
        throw CallError(fmt::format("'{}' is not hc11, pic18 or avr", name));
}

void addDefine(InputOptions& input, std::string_view definition) {
    const std::string_view name = definition.substr(0, definition.find('='));
    if (name.empty())
        throw CallError(fmt::format("'{}' is not NAME or NAME=VALUE", definition));
    std::erase_if(input.assemble.defines, [name](const auto& define) { return define.first == name; });
    input.assemble.defines.emplace_back(name, name == definition ? "1" : definition.substr(name.size() + 1));
}

void addTiming(InputOptions& input, std::string_view path) {
    if (!input.timingFiles)
        input.timingFiles.emplace();
    input.timingFiles->emplace_back(path);
}

void addIo(InputOptions& input, std::string_view range) {
    const std::size_t dots = range.find("..");
    const std::int64_t first = parseInteger(range.substr(0, dots), 0, 0xFFFF);
    const std::int64_t last =
        dots == std::string_view::npos ? first : parseInteger(range.substr(dots + 2), first, 0xFFFF);
    input.io.push_back({static_cast<Address>(first), static_cast<Address>(last + 1)});
}

void setAbi(InputOptions& input, std::string_view name) {
    if (name != "gcc" && name != "none")
        throw CallError(fmt::format("'{}' is not gcc or none", name));
    input.gccAbi = name == "gcc";
}

using SettingKind = InputSetting::Kind;

constexpr InputSetting settingTable[] = {
    {SettingKind::Text, "target", "--target CPU", "hc11, pic18 or avr; by default, what the source tells",
     setTarget},
    {SettingKind::Text, "device", "--device NAME", "the chip; `isocycle devices` lists them",
     [](InputOptions& input, std::string_view name) { input.assemble.device = name; }},
    {SettingKind::Paths, "include", "-I, --include DIR", "look for include files here too",
     [](InputOptions& input, std::string_view path) { input.assemble.includePaths.emplace_back(path); }},
    {SettingKind::Texts, "defines", "-D, --define NAME[=VALUE]", "define a symbol; the default value is 1",
     addDefine},
    {SettingKind::Texts, "preInclude", "--pre-include FILE", "include this file before the first line",
     [](InputOptions& input, std::string_view name) { input.assemble.preIncludes.emplace_back(name); }},
    {SettingKind::Text, "radix", "--radix N", "the radix of bare numbers",
     [](InputOptions& input, std::string_view radix) { input.assemble.radix = parseInteger(radix, 2, 16); }},
    {SettingKind::Flag, "precedence", "--precedence", "HC11: C's operator precedence, not left to right",
     [](InputOptions& input, std::string_view off) { input.assemble.cPrecedence = off.empty(); }},
    {SettingKind::Flag, "extended", "--extended", "PIC18: the extended instruction set",
     [](InputOptions& input, std::string_view off) { input.assemble.extendedInstructions = off.empty(); }},
    {SettingKind::Flag, "packEeprom", "--pack-eeprom", "PIC18: do not pad odd lines of EEPROM data",
     [](InputOptions& input, std::string_view off) { input.assemble.packEeprom = off.empty(); }},
    {SettingKind::Flag, "mplink", "--mplink", "PIC18: link as MPLAB X does, even an absolute source",
     [](InputOptions& input, std::string_view off) { input.assemble.linkAsMplink = off.empty(); }},
    {SettingKind::Path, "linkerScript", "--linker-script FILE", "PIC18: where relocatable sections go",
     [](InputOptions& input, std::string_view path) { input.assemble.linkerScript = path; }},
    {SettingKind::Texts, "warnings", "-W SWITCH", "-Wno-NAME, -WNAME, -Werror, -Werror=NAME, -Wno-error=NAME",
     [](InputOptions& input, std::string_view setting) { input.warnings.add(setting); }},
    {SettingKind::Flag, "", "-w", "no warnings",
     [](InputOptions& input, std::string_view) { input.warnings.add("no-all"); }},
    {SettingKind::Paths, "timing", "--timing FILE", "contracts; by default NAME.timing beside the input",
     addTiming},
    {SettingKind::Text, "clock", "--clock FREQUENCY", "the oscillator, where no contract states it: 8MHz",
     [](InputOptions& input, std::string_view clock) { input.verify.clockHertz = parseHertz(clock); }},
    {SettingKind::Text, "abi", "--abi gcc|none", "gcc assumes r1 = 0 at entry; the default for avr-gcc's ELF",
     setAbi},
    {SettingKind::Flag, "initialData", "--initial-data", "assume that an ELF's .data has its initial values",
     [](InputOptions& input, std::string_view off) { input.verify.initialData = off.empty(); }},
    {SettingKind::Text, "loadAddress", "--load-address ADDRESS", "where a raw binary's first byte lies",
     [](InputOptions& input, std::string_view address) {
         input.loadAddress = parseInteger(address, 0, 0xFFFFFF);
     }},
    {SettingKind::Text, "eepromReadStall", "--eeprom-read-stall N",
     "AVR: cycles that an EEPROM read halts the CPU",
     [](InputOptions& input, std::string_view cycles) {
         input.eepromReadStall = parseInteger(cycles, 0, 64);
     }},
    {SettingKind::Texts, "io", "--io LO..HI", "HC11: a peripheral's addresses, where each read is new",
     addIo},
    {SettingKind::Text, "effort", "--effort FACTOR", "multiply the proof's budgets by this",
     [](InputOptions& input, std::string_view factor) {
         constexpr double mostEffort = 1e6;
         input.verify.effort = parsePositive(factor);
         if (input.verify.effort > mostEffort)
             throw CallError(fmt::format("{} is above the limit of {}", factor, mostEffort));
     }},
    {SettingKind::Text, "", "-j, --jobs N", "blocks to prove at once; by default one a core",
     [](InputOptions& input, std::string_view jobs) { input.verify.threads = parseInteger(jobs, 1, 1024); }},
    {SettingKind::Flag, "", "--no-verify", "treat contracts as plain comments",
     [](InputOptions& input, std::string_view) { input.noVerify = true; }},
};

} // namespace

std::span<const InputSetting> inputSettings() {
    return settingTable;
}

void setInputFiles(InputOptions& input, std::span<const std::string> files) {
    input.assemble.inputs.clear();
    for (const std::string& file : files)
        if (text::equalFolded(std::filesystem::path(file).extension().native(), ".lkr"))
            input.assemble.linkerScript = file;
        else
            input.assemble.inputs.emplace_back(file);
    if (input.assemble.inputs.empty())
        throw CallError("no source is named");
}

} // namespace isocycle::cli
