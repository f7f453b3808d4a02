#include "cli/heap.hpp"

#include <cstdint>
#include <cstdlib>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

namespace isocycle::cli {

void preferHugePages() {
    constexpr int mebibyte = 1 << 20;
    constexpr std::uintptr_t hugePage = 2 * mebibyte;
    constexpr int advised = 48 * mebibyte; // address space only, until it is used
    constexpr int usualPadding = mebibyte / 8;
    // Large blocks come from the heap too, and it does not shrink back. A sanitizer's allocator refuses.
    if (mallopt(M_MMAP_THRESHOLD, 16 * mebibyte) == 0 || mallopt(M_TRIM_THRESHOLD, 2 * advised) == 0)
        return;
    mallopt(M_TOP_PAD, advised);
    constexpr std::size_t probeSize = 2 * usualPadding; // more than is free, so the heap grows now
    char* const probe = static_cast<char*>(std::malloc(probeSize));
    // Also how large a thread's own heap starts, which grows by a system call for each page.
    mallopt(M_TOP_PAD, 8 * mebibyte);
    const auto start = reinterpret_cast<std::uintptr_t>(probe);
    const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
    if (probe == nullptr || end < start + advised || end > start + 2 * advised)
        return std::free(probe);
    // Only an untouched huge page counts. What lies before the first stays allocated, so that nothing goes
    // there.
    const std::uintptr_t skipped = (start + 2 * probeSize + hugePage) / hugePage * hugePage - start;
    madvise(probe + skipped, advised - 2 * hugePage, MADV_HUGEPAGE);
    [[maybe_unused]] static void* volatile const kept = std::realloc(probe, skipped);
}

} // namespace isocycle::cli
#else
void isocycle::cli::preferHugePages() {}
#endif
