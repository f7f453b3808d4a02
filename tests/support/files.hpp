// Files for tests. Every function throws when it fails, which fails the test.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace isocycle::test {

std::string readFile(const std::filesystem::path& path);
/// Creates the folders on the way.
void writeFile(const std::filesystem::path& path, std::string_view contents);

/// A new empty folder, removed with all that it holds.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

    /// Returns the file's full path.
    std::filesystem::path write(const std::filesystem::path& name, std::string_view contents) const;
    std::string read(const std::filesystem::path& name) const { return readFile(path_ / name); }

private:
    std::filesystem::path path_;
};

} // namespace isocycle::test
