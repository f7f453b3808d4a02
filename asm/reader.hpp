// Feeds lines to the dialect: from files, macro bodies and loop bodies. include(), call() and repeat() return
// when all their lines have been assembled, so Dialect::statement() must be able to call itself through them.
#pragma once

#include "asm/dialect.hpp"
#include "asm/messages.hpp"
#include "asm/source/include_finder.hpp"

namespace isocycle {

struct Assembler;

class Reader {
public:
    enum class Unit : std::uint8_t { Module, File, Macro, Loop };

    explicit Reader(Assembler& assembler);

    /// `name` is without its quotes. A real file wins over a built-in device file.
    void include(std::string_view name);
    void addIncludePath(std::string_view folder);

    /// Takes the lines up to the matching Structure::EndMacro as the body. With an empty name, as after an
    /// error in the heading, they are only skipped.
    void defineMacro(std::string_view name, std::span<const std::string_view> parameters = {});
    const Macro* findMacro(std::string_view name);
    /// `text` is the call as written. The arguments must stay valid while it runs.
    void call(const Macro& macro, std::span<const std::string_view> arguments, std::string_view text);
    /// Takes the lines up to the matching Structure::EndLoop, and assembles them while `again` says so.
    void repeat(std::string_view word, const std::function<bool()>& again);
    /// For the directives that close a macro or a loop: an error unless this line does.
    void endBody(std::string_view word);
    /// Skips the rest of the innermost such unit, as `exitm`, `.exit` and `end` do. False if there is none.
    bool leave(Unit unit);
    bool inMacro() const;
    /// For a directive that takes the lines after it as its own text. Nothing at the end of a file or body.
    std::optional<std::string_view> nextLine();

    // The rest is for the core.
    void beginPass();
    void readInput(FileId file);

private:
    struct Frame;

    void readFile(FileId file, std::uint32_t expansion, Unit unit);
    std::string_view preparedText(FileId file);
    bool advance(Frame& frame, std::string_view& line);
    void run(Frame& frame);
    void assembleLine(Frame& frame, std::string_view line);
    Body takeBody(std::string_view word, Structure opens, Structure closes);
    std::uint32_t addExpansion(Expansion::Kind kind, std::string_view name, std::string_view text);

    Assembler& assembler_;
    IncludeFinder finder_;
    std::map<FileId, std::optional<std::string>> prepared_;
    std::deque<Macro> macros_;
    Frame* frame_ = nullptr;
    std::uint32_t calls_ = 0;
};

} // namespace isocycle
