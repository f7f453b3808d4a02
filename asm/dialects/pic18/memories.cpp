// The directives that say where things go: org, the sections, and the configuration and ID locations.
#include "asm/dialects/keywords.hpp"
#include "asm/dialects/pic18/directives.hpp"
#include "asm/dialects/pic18/part.hpp"

#include <fmt/core.h>

namespace isocycle::pic18::directives {
namespace {

constexpr Address lastImageAddress = 0xFFFFFF;
constexpr Address lastRamAddress = 0xFFF;

constexpr KeywordTable sectionKinds{std::to_array<Keyword<SectionKind>>({
    {"code", {}},
    {"code_pack", {.packed = true}},
    {"udata", {.area = Area::Kind::DataBank}},
    {"udata_acs", {.area = Area::Kind::AccessBank}},
    {"udata_shr", {.area = Area::Kind::ShareBank}},
    {"udata_ovr", {.area = Area::Kind::DataBank, .overlaid = true}},
    {"access_ovr", {.area = Area::Kind::AccessBank, .overlaid = true}},
    {"idata", {.area = Area::Kind::DataBank, .initialised = true}},
    {"idata_acs", {.area = Area::Kind::AccessBank, .initialised = true}},
})};

/// Nothing while it is unknown, and after an error.
std::optional<Address> startAddress(Context& context, const Line& line, const SectionKind& kind) {
    const Argument start = context.onlyArgument(line);
    const Address last = kind.inFlash() ? lastImageAddress : lastRamAddress;
    if (!start.value.known || !context.core.checkRange(start.value, 0, last, "the address", start.text))
        return std::nullopt;
    const auto address = static_cast<Address>(start.value.number);
    if (kind.inFlash() && !kind.packed && address % 2 != 0 && address < idLocations.begin) {
        context.core.messages.error(
            "alignment", start.text,
            fmt::format("an address in program memory must be even, but is 0x{:X}", address));
        return address + 1;
    }
    return address;
}

/// The operands of `__config` and `__idlocs`: an address and a byte.
std::optional<std::pair<Argument, std::uint8_t>> addressedByte(Context& context, const Line& line) {
    std::string_view operands = line.operands;
    const Argument address = context.takeArgument(operands);
    if (!context.takeComma(operands)) {
        context.core.messages.error("syntax", line.text(),
                                    fmt::format("on a PIC18, {} takes an address and a byte", line.word));
        return std::nullopt;
    }
    const Argument byte = context.onlyArgument({{}, line.word, operands});
    context.checkFits(byte, 8, "a byte");
    if (!address.value.known)
        return std::nullopt;
    return std::pair(address, static_cast<std::uint8_t>(byte.value.number));
}

/// Runs `emit` at an ID location, and then goes on where the program was.
template <class Emit>
void atIdLocation(Context& context, Address address, const Emit& emit) {
    Layout& layout = context.core.layout;
    const Space space = layout.space();
    const Address resume = layout.address(Space::Code);
    layout.select(Space::Code);
    layout.moveTo(address);
    emit(layout);
    layout.moveTo(resume);
    layout.select(space);
}

} // namespace

void origin(Context& context, const Line& line) {
    if (const auto address = startAddress(context, line, {}))
        context.sections.open({}, {}, address, line.text());
    if (!line.label.empty())
        context.defineLabel(line.label);
}

void section(Context& context, const Line& line) {
    const SectionKind kind = *sectionKinds.find(line.word);
    const std::string name = !line.label.empty() ? std::string(line.label)
                             : kind.packed       ? ".code"
                                                 : "." + text::lower(line.word);
    const auto fixed = line.operands.empty() ? std::nullopt : startAddress(context, line, kind);
    context.sections.open(name, kind, fixed, line.text());
}

void configSettings(Context& context, const Line& line) {
    std::string_view operands = line.operands;
    do {
        const std::string_view setting = takeField(operands);
        const bool assigned = !setting.empty() && takeMark(operands, '=');
        const std::string_view option = assigned ? takeField(operands) : std::string_view();
        if (option.empty())
            return context.core.messages.expected("SETTING = VALUE", setting.empty() ? operands : setting);
        context.configuration.choose(setting, option);
        takeMark(operands, ',');
    } while (!operands.empty());
}

void configByte(Context& context, const Line& line) {
    if (const auto operands = addressedByte(context, line))
        context.configuration.store(operands->first.value.number, operands->second, operands->first.text);
}

void idLocation(Context& context, const Line& line) {
    const auto operands = addressedByte(context, line);
    if (!operands || !context.core.checkRange(operands->first.value, idLocations.begin, idLocations.end - 1,
                                              "an ID address", operands->first.text))
        return;
    atIdLocation(context, operands->first.value.number, [&](Layout& layout) {
        layout.emit({&operands->second, 1}, Statement::Kind::Data, line.text());
    });
}

void idLocationList(Context& context, const Line& line) {
    const std::vector<std::uint8_t> bytes = readBytes(context, line);
    if (bytes.size() > idLocations.size())
        return context.core.messages.outOfRange("the number of ID bytes", std::ssize(bytes), 1,
                                                idLocations.size(), line.operands);
    atIdLocation(context, idLocations.begin,
                 [&](Layout& layout) { layout.emit(bytes, Statement::Kind::Data, line.text()); });
}

} // namespace isocycle::pic18::directives
