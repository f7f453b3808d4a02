#include "targets/pic18/devices.hpp"

#include "targets/device_table.hpp"

namespace isocycle::pic18 {
namespace {

using device_table::Fields;

ConfigSetting readConfigSetting(Fields fields) {
    ConfigSetting setting{fields.next(':')};
    while (fields) {
        const std::string_view name = fields.next('=');
        const auto bits = static_cast<std::uint8_t>(fields.number());
        setting.options.push_back({name, bits});
        setting.mask |= bits;
    }
    return setting;
}

ConfigByte readConfigByte(Fields fields) {
    ConfigByte byte;
    byte.address = fields.number();
    byte.mask = static_cast<std::uint8_t>(fields.number());
    byte.defaultValue = static_cast<std::uint8_t>(fields.number());
    while (fields)
        byte.settings.push_back(readConfigSetting(Fields(fields.next(' '))));
    return byte;
}

device_table::PartRow rowOf(const Device& device) {
    return device_table::findPart(device.name).value_or(device_table::PartRow{});
}

} // namespace

std::vector<ConfigByte> configBytes(const Device& device) {
    std::vector<ConfigByte> bytes;
    for (Fields keys(rowOf(device).configBytes); keys;)
        bytes.push_back(readConfigByte(device_table::sharedRow(keys.next(' '))));
    return bytes;
}

MemoryMap memoryMap(const Device& device) {
    MemoryMap map;
    for (Fields areas = device_table::sharedRow(rowOf(device).memoryMap); areas;) {
        const std::string_view name = areas.next(':');
        const AddressRange range = areas.range();
        if (name == "id")
            map.idLocations = range;
        else if (name == "config")
            map.config = range;
        else if (name == "devid")
            map.deviceId = range;
        else if (name == "eeprom")
            map.eeprom = range;
        else if (name == "bad")
            map.badRam.push_back(range);
        else
            map.banks.push_back({name, range, name == "accessram"});
    }
    return map;
}

} // namespace isocycle::pic18
