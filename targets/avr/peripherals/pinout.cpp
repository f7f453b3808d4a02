#include "targets/avr/peripherals/peripherals.hpp"

namespace isocycle::avr {
namespace {

struct PinoutRow {
    std::string_view devices; ///< without their "AT" and the letters behind the number, each between blanks
    std::string_view pins;    ///< INT0, INT1, OC0A, OC0B, T0
};

constexpr std::array<PinoutRow, 14> pinoutRows{{
    {" 90S1200 ", "D2 -- -- -- D4"},
    {" 90S2313 90S2333 90S4433 mega8 tiny48 tiny88 ", "D2 D3 -- -- D4"},
    {" 90S4414 90S4434 90S8515 90S8535 ", "D2 D3 -- -- B0"},
    {" mega48 mega88 mega168 mega328 ", "D2 D3 D6 D5 D4"},
    {" mega16 mega32 mega8535 ", "D2 D3 B3 -- B0"},
    {" mega162 mega8515 ", "D2 D3 B0 -- B0"},
    {" mega164 mega324 mega644 mega1284 ", "D2 D3 B3 B4 B0"},
    {" mega64 mega128 ", "D0 D1 B4 -- --"},
    {" mega640 mega1280 mega1281 mega2560 mega2561 ", "D0 D1 B7 G5 D7"},
    {" mega8U2 mega16U2 mega32U2 mega16U4 mega32U4 ", "D0 D1 B7 D0 D7"},
    {" tiny13 ", "B1 -- B0 B1 B2"},
    {" tiny25 tiny45 tiny85 ", "B2 -- B0 B1 B2"},
    {" tiny24 tiny44 tiny84 ", "B2 -- B2 A7 A3"},
    {" tiny2313 tiny4313 ", "D2 D3 B2 D5 D4"},
}};

} // namespace

Pinout pinoutOf(const Device& device) {
    // Of the letters behind the number, only these leave the pinout as it is.
    const std::string_view name = device.name;
    const std::string_view base = name.substr(0, name.find_last_not_of("ABLPV") + 1);
    const std::string key = " " + std::string(base.substr(std::min<std::size_t>(2, base.size()))) + " ";
    for (const PinoutRow& row : pinoutRows) {
        if (row.devices.find(key) == std::string_view::npos)
            continue;
        const auto pin = [&](std::size_t column) -> std::optional<Pin> {
            const std::string_view text = row.pins.substr(3 * column, 2);
            return text == "--" ? std::nullopt : std::optional(portPin(text[0], text[1] - '0'));
        };
        return {{pin(0), pin(1)}, {pin(2), pin(3)}, pin(4)};
    }
    return {};
}

} // namespace isocycle::avr
