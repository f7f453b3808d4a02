#include "asm/dialects/pic18/part.hpp"

#include "asm/source/text.hpp"
#include "targets/pic18/core.hpp"

#include <fmt/core.h>

namespace isocycle::pic18 {
namespace {

/// p18cxxx.inc and its like include the header of whichever part is selected.
bool isGenericHeader(std::string_view fileName) {
    return text::lower(IncludeFinder::baseName(fileName)).find("xxx") != std::string::npos;
}

void settleInstructionSet(Context& context) {
    // The chip follows its XINST bit, so the proof must too.
    const std::optional<bool> enabled = context.configuration.enablesExtendedSet();
    if (enabled.value_or(false))
        context.core.program.device.features |= ExtendedSetOn;
    if (!enabled || *enabled == context.extended)
        return;
    context.core.messages.warning(
        "extended-mode", context.configuration.place(),
        context.extended
            ? "the program is assembled for the extended instruction set, but leaves XINST off"
            : "XINST is on, so the chip takes access-bank operands below 0x60 as offsets from FSR2; "
              "set XINST = OFF, or select the part with `list pe=`");
}

} // namespace

void predefinePartNames(Context& context) {
    const Device& device = context.core.program.device;
    SymbolTable& symbols = context.core.symbols;
    symbols.predefine("__" + device.name.substr(std::string_view("PIC").size()), 1);
    symbols.predefine("__CODE_START", 0);
    symbols.predefine("__CODE_END", device.codeSize - 1);
    symbols.predefine("__CODE_SIZE", device.codeSize);
    symbols.predefine("__ACC_RAM_LOW_END", device.accessSplit - 1);
    symbols.predefine("__VECTOR_RESET", 0x00);
    symbols.predefine("__VECTOR_INT_HIGH", 0x08);
    symbols.predefine("__VECTOR_INT_LOW", 0x18);
    if (device.eepromSize > 0) {
        symbols.predefine("__EEPROM_START", eepromBase);
        symbols.predefine("__EEPROM_END", eepromBase + device.eepromSize - 1);
        symbols.predefine("__EEPROM_SIZE", device.eepromSize);
    }
    if (context.extended)
        symbols.predefine("__EXTENDEDMODE", 1);
}

void namePart(Context& context, std::string_view name) {
    if (context.core.selectDevice(name))
        predefinePartNames(context);
}

void guessPart(Context& context, std::string_view fileName) {
    if (context.core.deviceIsNamed || isGenericHeader(fileName))
        return;
    if (auto device = deviceForInclude(fileName); device && device->family == Family::Pic18) {
        context.core.program.device = std::move(*device);
        predefinePartNames(context);
    }
}

void includeHeader(Context& context, const Device& device, std::string_view fileName) {
    const Device& selected = context.core.program.device;
    context.core.symbols.showNamesOf(
        context.module.header.emplace(isGenericHeader(fileName) ? selected : device));
    if (!isGenericHeader(fileName) && device.name != selected.name)
        context.warn(
            warnings::headerMismatch, fileName,
            fmt::format("this header is for the {}, but the part is the {}", device.name, selected.name));
}

void finishPart(Context& context) {
    const Device& device = context.core.program.device;
    const AddressRange flash{0, device.codeSize};
    if (context.core.program.code.overlaps({flash.end, ~Address{0}}) &&
        context.wants(warnings::outsideMemory)) {
        // Only a warning, as in MPASM: some parts run code from external memory.
        const MemoryMap map = memoryMap(device);
        const std::array memories{flash, idLocations, map.config, map.deviceId, map.eeprom};
        context.core.layout.requireWithin(Space::Code, memories, "the memories of the " + device.name,
                                          Severity::Warning);
    }
    settleInstructionSet(context);
}

} // namespace isocycle::pic18
