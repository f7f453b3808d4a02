// Which PIC18 a source is for, and the names that follow from it.
#pragma once

#include "asm/dialects/pic18/context.hpp"

namespace isocycle::pic18 {

/// The same on every part that has them, though the device tables lack them for some.
inline constexpr AddressRange idLocations{0x200000, 0x200008};

/// `list p=` and `processor`.
void namePart(Context& context, std::string_view name);
/// Takes the part from the name of its header, while nothing else has named one.
void guessPart(Context& context, std::string_view fileName);
/// Defines `__18F252` and the like, for the program's device.
void predefinePartNames(Context& context);
/// Stands in for a vendor header that is not installed.
void includeHeader(Context& context, const Device& device, std::string_view fileName);
/// After the last pass: checks the image against the part's memories, and settles its instruction set.
void finishPart(Context& context);

} // namespace isocycle::pic18
