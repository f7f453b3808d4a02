// Collects the `;@` lines of a pass, and remembers what each name in them meant at that point.
#pragma once

#include "asm/symbols/symbol_store.hpp"

namespace isocycle {

struct Assembler;

class ContractLines {
public:
    explicit ContractLines(Assembler& assembler);

    void beginPass();
    /// Takes the line's contract, if it has one.
    void notice(std::string_view line) {
        if (line.find('@') != std::string_view::npos)
            inspect(line);
    }
    /// For a line that `end` or the like has cut off.
    void noticeUnread(std::string_view line);
    void codeLabelDefined(std::uint32_t symbolIndex);
    void endModule();
    /// Fills Program::symbols, uses and scopes.
    void publish();

    /// Where a contract line stood, and the names in it that may mean something else further down.
    struct Position {
        std::uint32_t module = 0;
        ScopeId scope = 0;
        std::vector<std::pair<std::string, Symbol>> bindings; ///< by the name as the line writes it
    };

private:
    void inspect(std::string_view line);
    void add(std::string_view text);

    void bindNames(std::string_view text);
    void bindAwaited(EntryId id);
    Symbol symbolOf(EntryId id);
    void evaluateTextMacro(Symbol& symbol);

    Assembler& assembler_;
    std::vector<Position> positions_;
    /// Names that were not yet defined at their line, folded; each with its line's index and its spelling.
    std::map<std::string, std::vector<std::pair<std::size_t, std::string>>> awaited_;
    std::size_t firstWithoutLabel_ = 0;
};

} // namespace isocycle
