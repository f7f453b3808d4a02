#include "asm/images/elf/elf_file.hpp"

#include "asm/images/elf/line_tables.hpp"
#include "asm/images/image_fault.hpp"
#include "asm/limits.hpp"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <gelf.h>
#include <memory>
#include <unistd.h>

namespace isocycle {
namespace {

ImageFault corruptElf(std::string_view detail) {
    return ImageFault(fmt::format("the ELF file is corrupt: {}", detail));
}

std::string machineName(int machine) {
    switch (machine) {
    case EM_386:
    case EM_X86_64: return "x86";
    case EM_ARM:
    case EM_AARCH64: return "ARM";
    case EM_RISCV: return "RISC-V";
    case EM_XTENSA: return "Xtensa";
    case EM_MSP430: return "the MSP430";
    case EM_68HC12: return "the 68HC12";
    default: return fmt::format("machine number {}", machine);
    }
}

class FileDescriptor {
public:
    explicit FileDescriptor(const std::filesystem::path& path)
        : number_(open(path.c_str(), O_RDONLY | O_NONBLOCK)) {
        if (number_ < 0)
            throw ImageFault(fmt::format("cannot read the image: {}", std::strerror(errno)));
    }
    ~FileDescriptor() { close(number_); }
    FileDescriptor(const FileDescriptor&) = delete;
    FileDescriptor& operator=(const FileDescriptor&) = delete;

    int number() const { return number_; }

private:
    int number_;
};

class ElfReader {
public:
    explicit ElfReader(const std::filesystem::path& path) : descriptor_(path) {
        std::error_code error;
        fileSize_ = std::filesystem::file_size(path, error);
        if (error)
            throw ImageFault("cannot read the image: it is not a regular file");
        [[maybe_unused]] static const unsigned version = elf_version(EV_CURRENT);
        elf_.reset(elf_begin(descriptor_.number(), ELF_C_READ, nullptr));
    }

    ElfFile read() {
        readHeader();
        readSectionHeaders();
        for (const Section& section : sections_)
            if (section.header.sh_type == SHT_SYMTAB)
                readSymbols(section);
            else if ((section.header.sh_flags & SHF_ALLOC) != 0 && section.header.sh_type == SHT_PROGBITS)
                load(section);
        file_.device = deviceIn(contentsOf(".note.gnu.avr.deviceinfo"));
        file_.fromAvrGcc =
            file_.family == Family::Avr &&
            (!file_.device.empty() || contentsOf(".comment").find("GCC:") != std::string_view::npos);

        LineTableBuilder lines;
        if (!contentsOf(".debug_line").empty())
            readDwarfLines(elf_.get(), lines);
        readStabsLines(contentsOf(".stab"), contentsOf(".stabstr"), file_.family == Family::Hc11, lines);
        file_.lines = lines.finish();
        return std::move(file_);
    }

private:
    struct Section {
        Elf_Scn* handle = nullptr;
        GElf_Shdr header{};
        std::string_view name;
    };

    void requireBytes(std::uint64_t end, std::string_view what) const {
        if (end > fileSize_)
            throw ImageFault(
                fmt::format("the ELF file is cut off or corrupt: it has {} bytes, but its {} ends at {}",
                            fileSize_, what, end));
    }

    void readHeader() {
        if (!elf_ || gelf_getehdr(elf_.get(), &header_) == nullptr)
            throw ImageFault(fileSize_ == 0 ? "the file is empty"
                                            : "this is no ELF file, or its header is cut off");
        if (header_.e_machine != EM_AVR && header_.e_machine != EM_68HC11)
            throw ImageFault(fmt::format("the ELF file is for {}, not for the AVR or the 68HC11",
                                         machineName(header_.e_machine)));
        if (header_.e_ident[EI_CLASS] != ELFCLASS32)
            throw corruptElf("its addresses are not 32 bits wide");
        if (header_.e_type != ET_EXEC)
            throw ImageFault(
                "this ELF file has not been linked; timing can be proved only on the final image");
        requireBytes(header_.e_phoff + header_.e_phnum * sizeof(Elf32_Phdr), "segment table");
        requireBytes(header_.e_shoff + header_.e_shnum * sizeof(Elf32_Shdr), "section table");
        file_.family = header_.e_machine == EM_AVR ? Family::Avr : Family::Hc11;
        file_.entry = header_.e_entry;
    }

    void readSectionHeaders() {
        for (Elf_Scn* handle = nullptr; (handle = elf_nextscn(elf_.get(), handle)) != nullptr;) {
            Section& section = sections_.emplace_back(Section{handle});
            if (gelf_getshdr(handle, &section.header) == nullptr)
                throw corruptElf(elf_errmsg(-1));
            section.name = stringAt(header_.e_shstrndx, section.header.sh_name);
            if (section.header.sh_type != SHT_NOBITS)
                requireBytes(section.header.sh_offset + section.header.sh_size,
                             fmt::format("section {}", section.name));
        }
    }

    std::string_view stringAt(std::size_t table, std::size_t offset) const {
        const char* text = elf_strptr(elf_.get(), table, offset);
        if (text == nullptr)
            throw corruptElf("a name lies outside its string table");
        return text;
    }

    static std::string_view contentsOf(const Section& section) {
        const Elf_Data* data = elf_rawdata(section.handle, nullptr);
        if (data == nullptr)
            throw corruptElf(fmt::format("section {}: {}", section.name, elf_errmsg(-1)));
        return {static_cast<const char*>(data->d_buf), data->d_buf != nullptr ? data->d_size : 0};
    }
    std::string_view contentsOf(std::string_view name) const {
        for (const Section& section : sections_)
            if (section.name == name)
                return contentsOf(section);
        return {};
    }

    /// Initial data lies in flash, away from the address that the code knows it by.
    Address loadAddressOf(const GElf_Shdr& section) const {
        GElf_Phdr segment;
        for (int index = 0; gelf_getphdr(elf_.get(), index, &segment) != nullptr; ++index)
            if (segment.p_type == PT_LOAD && section.sh_offset >= segment.p_offset &&
                section.sh_offset + section.sh_size <= segment.p_offset + segment.p_filesz)
                return segment.p_paddr + (section.sh_offset - segment.p_offset);
        return section.sh_addr;
    }

    void load(const Section& section) {
        if ((loadedBytes_ += section.header.sh_size) > limits::imageBytes)
            throw ImageFault(
                fmt::format("the image is larger than the limit of {} MiB", limits::imageBytes >> 20));
        const std::string_view contents = contentsOf(section);
        const std::span bytes(reinterpret_cast<const std::uint8_t*>(contents.data()), contents.size());
        const Address address = section.header.sh_addr;
        const Address stored = loadAddressOf(section.header);
        if (bytes.empty())
            return;
        const AddressRange range{stored, static_cast<Address>(stored + bytes.size())};
        if (range.end < stored || address + bytes.size() > UINT32_MAX || file_.loaded.overlaps(range))
            throw corruptElf(fmt::format("section {} overlaps another", section.name));

        const bool avr = file_.family == Family::Avr;
        const bool data = avr ? address >= avrDataBase && address < avrEepromBase
                              : stored != address || section.name == ".data";
        if (data)
            file_.initialData.write(address - (avr ? avrDataBase : 0), bytes);
        if (!data || stored != address)
            file_.loaded.write(stored, bytes);
    }

    void readSymbols(const Section& table) {
        Elf_Data* data = elf_getdata(table.handle, nullptr);
        GElf_Sym symbol;
        for (int index = 1; data != nullptr && gelf_getsym(data, index, &symbol) != nullptr; ++index) {
            const int type = GELF_ST_TYPE(symbol.st_info);
            if (type > STT_FUNC || symbol.st_shndx == SHN_UNDEF)
                continue;
            const bool inSection = symbol.st_shndx <= sections_.size();
            using enum ElfSymbol::Kind;
            file_.symbols.push_back(
                {.name = std::string(stringAt(table.header.sh_link, symbol.st_name)),
                 .value = static_cast<Address>(symbol.st_value),
                 .size = static_cast<Address>(symbol.st_size),
                 .kind = !inSection           ? Absolute
                         : type == STT_FUNC   ? Function
                         : type == STT_OBJECT ? Object
                                              : Label,
                 .inCode = inSection && (sections_[symbol.st_shndx - 1].header.sh_flags & SHF_EXECINSTR) != 0,
                 .global = GELF_ST_BIND(symbol.st_info) != STB_LOCAL,
                 .weak = GELF_ST_BIND(symbol.st_info) == STB_WEAK});
        }
    }

    /// avr-libc's note has a header, six sizes, a table of one offset, and then a NUL and the part's name.
    static std::string deviceIn(std::string_view note) {
        constexpr std::size_t nameOffset = 16 + 6 * 4 + 8 + 1;
        note.remove_prefix(std::min(nameOffset, note.size()));
        return std::string(note.substr(0, note.find('\0')));
    }

    FileDescriptor descriptor_;
    std::uint64_t fileSize_ = 0;
    std::uint64_t loadedBytes_ = 0;
    std::unique_ptr<Elf, int (*)(Elf*)> elf_{nullptr, &elf_end};
    GElf_Ehdr header_{};
    std::vector<Section> sections_; ///< from index 1
    ElfFile file_;
};

} // namespace

ElfFile readElf(const std::filesystem::path& path) {
    return ElfReader(path).read();
}

} // namespace isocycle
