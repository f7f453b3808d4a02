#include "targets/avr/instructions.hpp"
#include "targets/device.hpp"
#include "targets/hc11/instructions.hpp"
#include "targets/pic18/instructions.hpp"

#include <algorithm>
#include <doctest/doctest.h>

namespace isocycle {

TEST_CASE("mnemonics are found in any case, and nothing else is") {
    CHECK(avr::formsOf("LdI").front().mnemonic == "ldi");
    CHECK(pic18::formOf("TBLRD*+")->mnemonic == "tblrd*+");
    CHECK(hc11::formOf("CMPD")->mnemonic == "cpd");
    for (const std::string_view word : {"", "no", "nopp", "xxxxxxxxnop", "N/P"}) {
        CHECK(avr::formsOf(word).empty());
        CHECK(pic18::formOf(word) == nullptr);
        CHECK(hc11::formOf(word) == nullptr);
    }
    for (const avr::Form& form : avr::forms())
        CHECK(std::ranges::count(avr::formsOf(form.mnemonic), form.mnemonic, &avr::Form::mnemonic) ==
              std::ranges::count(avr::forms(), form.mnemonic, &avr::Form::mnemonic));
}

TEST_CASE("a complaint names the limit and the actual value") {
    const Device device = defaultDevice(Family::Avr);
    const OperandLimits word = avr::limitsOf(device, avr::OperandKind::WordRegister);
    CHECK(word.allows(26));
    CHECK_FALSE(word.allows(25));
    CHECK(word.complaint(25) == "register must be r24..r30 in steps of 2, but is r25");
    CHECK(hc11::distanceLimits.complaint(128) == "branch distance must be -128..127, but is 128");
}

TEST_CASE("rjmp goes the short way round a flash of up to 4K words") {
    const Device small = findDevice("ATmega8").value();
    const std::int64_t distance = avr::operandValue(small, avr::OperandKind::RelativeTarget, 4090, 0);
    CHECK(distance == -7);
    const Encoding code = avr::encode(avr::formsOf("rjmp").front(), distance);
    CHECK(avr::cpu().decode(small, 0, {code.storage[0], code.storage[1]}).value().target == 2 * 4090);
    CHECK(avr::operandValue(findDevice("ATmega16").value(), avr::OperandKind::RelativeTarget, 8190, 0) ==
          8189);
}

TEST_CASE("padding takes exactly the cycles asked for") {
    using Lines = std::vector<std::string>;
    CHECK(hc11::cpu().padding(1).empty());
    CHECK(hc11::cpu().padding(3) == Lines{"brn *"});
    CHECK(hc11::cpu().padding(7) == Lines{"nop", "nop", "brn *"});
    CHECK(avr::cpu().padding(3) == Lines{"rjmp PC+1", "nop"});
    CHECK(pic18::cpu().padding(1) == Lines{"nop"});
    CHECK(pic18::cpu().padding(-2).empty());
}

} // namespace isocycle
