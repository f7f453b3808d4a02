// Start-up tuning of the process's heap.
#pragma once

namespace isocycle::cli {

/// Asks for the start of the heap in huge pages, where the system has them. A short run otherwise spends
/// up to half its time in page faults.
void preferHugePages();

} // namespace isocycle::cli
