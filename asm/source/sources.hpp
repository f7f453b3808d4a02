// The text of every file that one run has read, and places in it.
#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isocycle {

/// Counts from 1; 0 is no file.
using FileId = std::uint32_t;

/// A stretch of one line. Compact, because every statement and symbol keeps one.
struct SourcePlace {
    FileId file = 0;
    std::uint32_t line = 0;      ///< from 1
    std::uint16_t column = 0;    ///< byte in the line, from 1; 0 stands for the line's whole text
    std::uint16_t endColumn = 0; ///< one past the last byte
    std::uint32_t expansion = 0; ///< the macro call or include that led here: Sources::expansion(); 0 is none
};

struct Expansion {
    enum class Kind : std::uint8_t { Macro, Include };
    Kind kind = Kind::Macro;
    std::string name;
    SourcePlace from;
};

/// A place as people and reports see it. Columns count characters, from 1; line 0 is the whole file.
struct Location {
    std::string file;
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    std::uint32_t endColumn = 0;

    bool operator==(const Location&) const = default;
};

struct SourceFile {
    std::string name; ///< the path as it was opened, and as messages show it
    /// Lines end in '\n', the last one too; no byte-order mark, nothing from a Ctrl-Z on. UTF-16 has become
    /// UTF-8; other bytes are as in the file, because strings must assemble to them.
    std::string text;
    std::vector<std::uint32_t> lineStarts;

    /// From 1, without its end; empty past the last line.
    std::string_view line(std::uint32_t number) const;
};

/// Contents that stand in for files on disk, by absolute normal path: unsaved edits, or a fix being tried.
using Overlay = std::map<std::filesystem::path, std::string>;

class Sources {
public:
    explicit Sources(Overlay overlay = {});

    /// Reads a file once, however often it is asked for. On failure, `error` says why.
    std::optional<FileId> open(const std::filesystem::path& path, std::string& error);
    /// Text that comes from no file.
    FileId add(std::string name, std::string contents);
    bool exists(const std::filesystem::path& path) const;

    const SourceFile& file(FileId id) const { return files_[id - 1]; }
    const std::deque<SourceFile>& files() const { return files_; }
    const SourceFile* fileNamed(std::string_view name) const;

    std::uint32_t addExpansion(Expansion expansion);
    const Expansion& expansion(std::uint32_t id) const { return expansions_[id - 1]; }
    /// Between the assembler's passes.
    void forgetExpansions() { expansions_.clear(); }

    Location locate(const SourcePlace& place) const;

private:
    Overlay overlay_;
    std::deque<SourceFile> files_;
    std::map<std::filesystem::path, FileId> opened_;
    std::vector<Expansion> expansions_;
};

/// For showing source text: bytes that are not UTF-8 are read as Windows-1252.
std::string toUtf8(std::string_view bytes);

} // namespace isocycle
