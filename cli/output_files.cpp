#include "cli/output_files.hpp"

#include "asm/source/text.hpp"
#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/project.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

namespace isocycle::cli {
namespace {

/// Holds back Ctrl-C and its like, so that they cannot leave a temporary file behind.
class HeldSignals {
public:
    HeldSignals() {
        sigset_t held;
        sigemptyset(&held);
        for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM})
            sigaddset(&held, signal);
        pthread_sigmask(SIG_BLOCK, &held, &before_);
    }
    ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
    HeldSignals(const HeldSignals&) = delete;
    HeldSignals& operator=(const HeldSignals&) = delete;

private:
    sigset_t before_{};
};

/// Returns 0 or the error's number, as the next two do.
int writeAndClose(int descriptor, std::string_view contents) {
    const int error = writeAll(descriptor, contents) ? 0 : errno;
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

int writeInPlace(const std::filesystem::path& path, std::string_view contents) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? errno : writeAndClose(descriptor, contents);
}

int replaceFile(const std::filesystem::path& path, std::string_view contents) {
    const HeldSignals held;
    std::filesystem::path temporary;
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0; ++attempt) {
        temporary = path.parent_path() / fmt::format(".isocycle-{}-{}.tmp", getpid(), attempt);
        descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST)
            return errno;
    }
    int error = writeAndClose(descriptor, contents);
    if (error == 0 && std::rename(temporary.c_str(), path.c_str()) != 0)
        error = errno;
    if (error != 0)
        unlink(temporary.c_str());
    return error;
}

/// A link keeps pointing at its file, which is what gets replaced.
std::filesystem::path behindLinks(std::filesystem::path path) {
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int links = 0; links < mostLinks && std::filesystem::is_symlink(path, error); ++links)
        path = path.parent_path() / std::filesystem::read_symlink(path, error);
    return path;
}

bool holdsSameFile(const std::vector<std::filesystem::path>& paths, const std::filesystem::path& path) {
    return std::ranges::any_of(paths, [&](const std::filesystem::path& other) {
        std::error_code ignored;
        return std::filesystem::equivalent(other, path, ignored);
    });
}

} // namespace

void OutputFiles::write(const std::filesystem::path& path, std::string_view contents) {
    if (path == "-" || path == "/dev/stdout")
        return printOut(contents);
    if (path == "/dev/stderr")
        return printErr(contents);

    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    const bool special = exists && !S_ISREG(old.st_mode);
    if (exists && !special && isInput(path))
        throw CallError(fmt::format("will not write '{}', because it is an input", path.string()));
    if (exists && !special && holdsSameFile(written_, path))
        throw CallError(fmt::format("'{}' is named for two outputs", path.string()));
    if (const int error = special ? writeInPlace(path, contents) : replaceFile(behindLinks(path), contents))
        throw CallError(fmt::format("cannot write '{}': {}", path.string(), std::strerror(error)));
    written_.push_back(path);
}

void OutputFiles::discard(const std::filesystem::path& path) const {
    std::error_code error;
    if (path == "-" || path.parent_path() == "/dev" || !std::filesystem::is_regular_file(path, error) ||
        isInput(path))
        return;
    if (!std::filesystem::remove(behindLinks(path), error) && error)
        throw CallError(fmt::format("cannot remove the outdated '{}': {}", path.string(), error.message()));
}

bool OutputFiles::isInput(const std::filesystem::path& path) const {
    // A run that fails early has not read all its sources, and `--json main.asm` is an easy slip.
    constexpr std::array sourceEndings = {".asm", ".inc", ".s", ".a11", ".c", ".cpp", ".h", ".lkr", ".elf"};
    return std::ranges::count(sourceEndings, text::lower(path.extension().string())) != 0 ||
           path.filename() == projectFileName || holdsSameFile(inputs_, path);
}

bool writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(std::max<ssize_t>(count, 0));
    }
    return true;
}

} // namespace isocycle::cli
