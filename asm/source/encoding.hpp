// Turns a text file, however its editor saved it, into the one form that SourceFile::text promises.
#pragma once

#include <string>

namespace isocycle {

std::string normalizeText(std::string bytes);

} // namespace isocycle
