#include "targets/peripherals/registers.hpp"

#include <fmt/format.h>

#include <utility>

namespace isocycle {

Registers::Registers(const Device& device, Circuit& circuit) : device_(device), circuit_(circuit) {
    Address end = 1;
    for (const Region& region : device.regions) {
        if (region.kind == RegionKind::Io)
            end = std::max(end, region.range.end);
    }
    slots_.resize(end);
}

std::optional<Address> Registers::find(Names names) const {
    for (const std::string_view name : names) {
        const auto address = device_.registerAddress(name);
        const Region* region = address ? device_.regionAt(*address) : nullptr;
        if (region != nullptr && region->kind == RegionKind::Io)
            return address;
    }
    return std::nullopt;
}

Address Registers::claim(Names names, std::uint8_t resetValue) {
    const auto found = find(names);
    const Address address = found ? claimAt(*found) : hidden();
    slots_[address].value |= resetValue;
    return address;
}

Address Registers::claimAt(Address address, Kind kind) {
    slots_[address].kind = std::max(slots_[address].kind, kind);
    return address;
}

Address Registers::claimFlags(Names names) {
    const Address address = claimAt(claim(names), Kind::Strobes);
    onWrite(address, [this, address](std::uint8_t value, Cycles) { slots_[address].value &= ~value; });
    return address;
}

Address Registers::hidden() {
    slots_.emplace_back();
    return static_cast<Address>(slots_.size() - 1);
}

RegisterBits Registers::bit(Address address, Names names) const {
    for (const std::string_view name : names) {
        if (const auto number = device_.symbol(name); number && *number >= 0 && *number < 8)
            return {address, static_cast<std::uint8_t>(1U << *number)};
    }
    return {address, 0};
}

void Registers::onRead(Address address, Reader reader) {
    slots_[address].reader = std::move(reader);
}

void Registers::onWrite(Address address, Writer writer) {
    slots_[address].writer = std::move(writer);
}

void Registers::afterWrite(Address address, Reaction reaction) {
    onWrite(address, [this, address, earlier = std::move(slots_[address].writer),
                      reaction = std::move(reaction)](std::uint8_t value, Cycles now) {
        if (earlier)
            earlier(value, now);
        else
            slots_[address].value = value;
        reaction(now);
    });
}

void Registers::set(RegisterBits bits, bool level) {
    std::uint8_t& value = slots_[bits.address].value;
    value = level ? value | bits.mask : value & ~bits.mask;
}

std::uint8_t Registers::read(Address address, Cycles now) {
    const Slot& slot = touch(address);
    return slot.reader ? slot.reader(now) : slot.value;
}

void Registers::write(Address address, std::uint8_t value, Cycles now) {
    Slot& slot = touch(address);
    if (slot.writer)
        slot.writer(value, now);
    else
        slot.value = value;
    if (slot.pauses)
        circuit_.timeline.pauseAt(now);
}

void Registers::writeBit(Address address, int bitNumber, bool level, Cycles now) {
    const unsigned mask = 1U << bitNumber;
    const unsigned others = touch(address).kind == Kind::Strobes ? 0 : read(address, now) & ~mask;
    write(address, static_cast<std::uint8_t>(others | (level ? mask : 0)), now);
}

Registers::Slot& Registers::touch(Address address) {
    if (slots_[address].kind == Kind::NotModelled)
        reportNotModelled(address);
    return slots_[address];
}

void Registers::reportNotModelled(Address address) {
    slots_[address].kind = Kind::Plain;
    slots_[address].pauses = false;
    for (const std::string_view name : device_.symbolNames()) {
        if (device_.registerAddress(name) == address) {
            circuit_.notModelled(fmt::format("the peripheral behind {}", name));
            return;
        }
    }
    circuit_.notModelled(fmt::format("the I/O register at {:#06x}", address));
}

} // namespace isocycle
