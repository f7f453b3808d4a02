#include "asm/images/elf/elf_program.hpp"

#include "asm/images/elf/elf_symbols.hpp"
#include "asm/images/elf/inline_assembly.hpp"
#include "asm/images/elf/source_contracts.hpp"
#include "asm/images/image_fault.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace isocycle {
namespace {

namespace fs = std::filesystem;

/// The sources of the run-time libraries are not expected on this machine.
bool isLibrarySource(const fs::path& path) {
    return std::ranges::any_of(path, [](const fs::path& part) {
        return part == "libgcc" || part == "crt1" || part == "libc" || part == "libm" ||
               part.string().starts_with("avr-libc");
    });
}

/// Relative, for a file below the working folder.
fs::path shownPath(const fs::path& path) {
    std::error_code ignored;
    const fs::path relative = path.lexically_relative(fs::current_path(ignored));
    return relative.empty() || *relative.begin() == ".." ? path : relative;
}

class ElfDescriber {
public:
    ElfDescriber(Program& program, const ElfFile& elf, const AssembleOptions& options,
                 SourceContracts contracts)
        : program_(program), elf_(elf), image_(options.inputs.front()), folders_(options.includePaths),
          contracts_(contracts), files_(elf.lines.files.size()) {
        folders_.push_back(image_.parent_path());
    }

    void describe() {
        // Lines that are lost may hold contracts, which would then go unchecked.
        if (!elf_.lines.fault.empty() && contracts_ != SourceContracts::Ignore)
            throw ImageFault("the ELF file's line information is corrupt: " + elf_.lines.fault);
        if (elf_.lines.rows.empty() && contracts_ == SourceContracts::Expect)
            warn("no-line-information", image_,
                 "the image has no line information, so no contract in its sources is checked; compile with "
                 "-g");
        openSources();
        addElfSymbols(program_, elf_.symbols, firstLines());
        addStatements();
        if (contracts_ != SourceContracts::Ignore)
            addContracts();
    }

private:
    void warn(std::string code, const fs::path& file, std::string message) {
        program_.diagnostics.push_back(
            {Severity::Warning, std::move(code), std::move(message), {file.string()}});
    }

    /// Where the file was when it was compiled; or else ever less of that path, below each folder.
    std::optional<fs::path> findSource(const fs::path& recorded) const {
        if (program_.sources.exists(recorded))
            return recorded;
        const fs::path relative = recorded.relative_path();
        for (auto start = relative.begin(); start != relative.end() && !isLibrarySource(recorded); ++start) {
            fs::path tail;
            std::for_each(start, relative.end(), [&](const fs::path& part) { tail /= part; });
            for (const fs::path& folder : folders_)
                if (program_.sources.exists(folder / tail))
                    return folder / tail;
        }
        return std::nullopt;
    }

    void openSources() {
        std::vector<bool> gaveCode(files_.size());
        for (const LineRow& row : elf_.lines.rows)
            if (row.line != 0)
                gaveCode[row.file] = true;
        for (std::size_t index = 0; index < files_.size(); ++index) {
            const fs::path& recorded = elf_.lines.files[index];
            std::string error = "it is not there";
            const std::optional<fs::path> path = findSource(recorded);
            if (const auto id = path ? program_.sources.open(shownPath(*path), error) : std::nullopt) {
                files_[index] = *id;
            } else if (gaveCode[index]) {
                files_[index] = program_.sources.add(shownPath(recorded).string(), "");
                if (contracts_ == SourceContracts::Expect && !isLibrarySource(recorded))
                    warn("source-missing", image_,
                         fmt::format(
                             "cannot read {}, so no contract in it is checked: {}; -I DIR says where to look",
                             recorded.string(), error));
            }
        }
    }

    std::map<Address, SourcePlace> firstLines() const {
        std::map<Address, SourcePlace> places;
        for (const LineRow& row : elf_.lines.rows)
            if (row.line != 0)
                places.try_emplace(row.address, SourcePlace{files_[row.file], row.line});
        return places;
    }

    const ScannedSource& scanned(FileId file) {
        auto found = scanned_.find(file);
        if (found == scanned_.end())
            found = scanned_.emplace(file, scanSource(program_.sources.file(file))).first;
        return found->second;
    }

    void addStatements() {
        std::map<Address, Address> objects; // the size by the address
        for (const ElfSymbol& symbol : elf_.symbols)
            if (symbol.kind == ElfSymbol::Kind::Object && symbol.size != 0 && program_.code.at(symbol.value))
                objects[symbol.value] = std::min(symbol.size, program_.device.codeSize - symbol.value);
        for (const auto& [address, size] : objects)
            program_.statements.push_back({.address = address, .size = size, .kind = Statement::Kind::Data});

        const CodeMap code(program_);
        std::vector<Statement> statements;
        const std::vector<LineRow>& rows = elf_.lines.rows;
        for (std::size_t index = 0; index + 1 < rows.size(); ++index) {
            const LineRow& row = rows[index];
            std::vector<Instruction> instructions;
            for (Address at = row.address;
                 row.line != 0 && at < rows[index + 1].address && !objects.contains(at);) {
                const std::optional<Instruction> instruction = code.decode(at);
                if (!instruction)
                    break;
                at = instructions.emplace_back(*instruction).next();
            }
            appendStatements(statements, row, instructions);
        }
        program_.statements.insert(program_.statements.end(), statements.begin(), statements.end());
        std::ranges::stable_sort(program_.statements, {}, &Statement::address);
    }

    void appendStatements(std::vector<Statement>& statements, const LineRow& row,
                          std::span<const Instruction> code) {
        if (code.empty())
            return;
        const FileId file = files_[row.file];
        const std::vector<std::uint32_t> lines = elf_.fromAvrGcc
                                                     ? linesOfInstructions(scanned(file), row.line, code)
                                                     : std::vector(code.size(), row.line);
        for (std::size_t index = 0; index < code.size(); ++index)
            statements.push_back({code[index].address, code[index].size, {file, lines[index]}});
    }

    void addContracts() {
        for (FileId id = 1; id <= program_.sources.files().size(); ++id) {
            const SourceFile& file = program_.sources.file(id);
            if (file.text.find('@') == std::string::npos ||
                addSourceContracts(program_, id, scanned(id)) == 0)
                continue;
            std::error_code ignored;
            if (fs::last_write_time(file.name, ignored) > fs::last_write_time(image_, ignored))
                warn("source-newer", file.name,
                     fmt::format(
                         "this file has changed since {} was built, so its lines may not match the code",
                         image_.string()));
        }
    }

    Program& program_;
    const ElfFile& elf_;
    fs::path image_;
    std::vector<fs::path> folders_;
    SourceContracts contracts_;
    std::vector<FileId> files_; ///< by the line table's index
    std::map<FileId, ScannedSource> scanned_;
};

} // namespace

void describeFromElf(Program& program, const ElfFile& elf, const AssembleOptions& options,
                     SourceContracts contracts) {
    program.initialData = elf.initialData;
    program.entry = elf.entry;
    program.compiledByGcc = elf.fromAvrGcc;
    ElfDescriber(program, elf, options, contracts).describe();
}

} // namespace isocycle
