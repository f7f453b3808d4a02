#include "analyzer/board/board.hpp"

#include "analyzer/board/signal.hpp"

#include <fmt/format.h>

#include <cctype>

namespace isocycle::board {
namespace {

constexpr double guessedHertz = 8e6;
constexpr std::size_t maxParts = 256;
constexpr std::size_t longestPartName = 64;

struct PartType {
    std::string_view name;
    std::unique_ptr<Part> (*make)(const Setting&, Circuit&) = nullptr;
};

constexpr auto partTypes = std::to_array<PartType>({
    {"monitor", makeMonitor},
    {"lcd", makeLcd},
    {"terminal", makeTerminal},
    {"max192", makeMax192},
    {"analog", makeAnalogSource},
    {"button", makeButton},
    {"jumper", makeJumper},
    {"led", makeLed},
    {"ws2812", makeWs2812},
});

std::vector<std::uint8_t> eepromContents(const Program& program) {
    std::vector<std::uint8_t> bytes(program.device.eepromSize);
    for (Address address = 0; address < bytes.size(); ++address)
        bytes[address] = program.eeprom.at(address).value_or(0xFF);
    return bytes;
}

/// It becomes part of a file's name.
const std::string& readPartName(const Setting& setting) {
    const std::string& name = setting.text();
    const auto isPlain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
    if (name.empty() || name.size() > longestPartName || name[0] == '-' ||
        !std::ranges::all_of(name, isPlain))
        setting.mustBe("a word of at most 64 letters, digits, _ and -");
    return name;
}

} // namespace

Board::Board(const Program& program, const JsonNode& description, std::optional<double> chosenHertz,
             std::optional<double> usualHertz)
    : chip(makeChip(program.device, circuit, eepromContents(program))) {
    const Setting root(description, *chip, "the board");
    root.allowKeys({"$schema", "note", "clock", "duration", "supply", "parts"});
    if (const auto clock = root.find("clock"))
        usualHertz = clock->frequency();
    clockHertz = chosenHertz.value_or(usualHertz.value_or(guessedHertz));
    clockIsGuessed = !chosenHertz && !usualHertz;
    circuit.cyclesPerSecond = clockHertz / cpuOf(program.device.family).clocksPerCycle();

    if (const auto time = root.find("duration"))
        duration = time->time();
    if (const auto supply = root.find("supply"))
        circuit.pins.supply = readPositiveVolts(*supply);
    if (const auto entries = root.find("parts")) {
        for (const Setting& entry : entries->items(0, maxParts))
            place(entry);
    }
}

void Board::place(const Setting& entry) {
    std::array<std::string_view, partTypes.size()> typeNames;
    std::ranges::transform(partTypes, typeNames.begin(), &PartType::name);
    const PartType& type = partTypes[entry["type"].choice(typeNames)];

    const auto isTaken = [this](const std::string& name) {
        return std::ranges::count(parts, name, &PlacedPart::name) != 0;
    };
    std::string name(type.name);
    if (const auto given = entry.find("name")) {
        name = readPartName(*given);
        if (isTaken(name))
            given->fail(fmt::format("an earlier part is named \"{}\" too", name));
    }
    for (int number = 2; isTaken(name); ++number)
        name = fmt::format("{}{}", type.name, number);
    parts.push_back({name, entry.span(), type.make(entry.named(fmt::format("this {}", type.name)), circuit)});
}

} // namespace isocycle::board
