// The simulator's memories. execution.cpp runs instructions on them.
#include "analyzer/simulator/simulator.hpp"

#include <algorithm>
#include <cstring>

namespace isocycle {

Simulator::Simulator(const Device& device, const Image& code, IoBus& io)
    : memory(std::size_t{1} << std::clamp(device.pointerBits, 8, 16)), device_(&device),
      cpu_(&cpuOf(device.family)), code_(&code), io_(&io), stackLevels_(cpu_->stack(device).levels),
      backing_(memory.size()) {
    const bool holdsCode = cpu_->codeInDataSpace();
    const auto clipped = [&](Address address) { return std::min<std::size_t>(address, backing_.size()); };
    const auto cover = [&](AddressRange range, Backing backing) {
        std::memset(backing_.data() + clipped(range.begin), static_cast<int>(backing),
                    clipped(range.end) - clipped(range.begin));
    };
    cover({0, static_cast<Address>(backing_.size())}, Backing::Nothing);
    for (const auto& [range, kind] : device.regions) {
        const Backing backing = kind == RegionKind::Ram  ? (holdsCode ? Backing::Blank : Backing::Ram)
                                : kind == RegionKind::Io ? Backing::Io
                                : kind == RegionKind::MappedFlash ? Backing::Flash
                                                                  : Backing::OtherMemory;
        cover(range, backing);
    }
    if (!holdsCode)
        return;
    for (const auto& [start, bytes] : code.segments())
        for (Address address = start; address < clipped(start + bytes.size()); ++address)
            if (backing_[address] == Backing::Blank) {
                backing_[address] = Backing::Ram;
                memory[address] = bytes[address - start];
            }
}

const Instruction* Simulator::instructionAt(Address address) {
    const Instruction* instruction = cache_.find(address);
    return instruction != nullptr ? instruction : decode(address);
}

std::optional<std::uint8_t> Simulator::codeByte(Address address) const {
    if (!cpu_->codeInDataSpace())
        return address < device_->codeSize ? code_->at(address) : std::nullopt;
    if (address < memory.size() && (backing_[address] == Backing::Ram || backing_[address] == Backing::Code))
        return memory[address];
    return std::nullopt;
}

const Instruction* Simulator::decode(Address address) {
    if (whyNoInstruction(address) != Halt::None)
        return nullptr;
    const Instruction instruction = *cpu_->decode(*device_, address, windowAt(address));
    if (cpu_->codeInDataSpace())
        std::fill_n(backing_.data() + address, instruction.size, Backing::Code);
    return &cache_.add(instruction);
}

CodeWindow Simulator::windowAt(Address address) const {
    CodeWindow window;
    for (Address offset = 0; offset < window.size(); ++offset)
        window[offset] = codeByte(address + offset).value_or(erasedByte);
    return window;
}

Halt Simulator::whyNoInstruction(Address address) const {
    const std::optional<Instruction> instruction = cpu_->decode(*device_, address, windowAt(address));
    for (Address offset = 0; offset < (instruction ? instruction->size : cpu_->codeAlignment()); ++offset)
        if (!codeByte(address + offset))
            return Halt::Unprogrammed;
    return instruction && address % cpu_->codeAlignment() == 0 ? Halt::None : Halt::IllegalOpcode;
}

std::uint8_t Simulator::loadOutsideRam(Address address, bool toModify) {
    switch (backing_[address]) {
    case Backing::Io: return io_->read(address, toModify);
    case Backing::Flash:
        return code_->at(address - device_->regionAt(address)->range.begin).value_or(erasedByte);
    case Backing::OtherMemory: return memory[address];
    default: return 0;
    }
}

void Simulator::storeWithCare(Address address, std::uint8_t value) {
    switch (backing_[address]) {
    case Backing::Io: return io_->write(address, value);
    case Backing::Flash:
    case Backing::Nothing: return;
    case Backing::Code: cache_.forget(address); [[fallthrough]];
    case Backing::Blank: backing_[address] = Backing::Ram; [[fallthrough]];
    default: memory[address] = value;
    }
}

void Simulator::resizeReturnStack(std::size_t levels) {
    for (; returnStack.size() > levels; returnStack.pop_back())
        poppedReturns_[(returnStack.size() - 1) % poppedReturns_.size()] = returnStack.back();
    while (returnStack.size() < levels)
        returnStack.push_back(poppedReturns_[returnStack.size() % poppedReturns_.size()]);
}

} // namespace isocycle
