// #define: substitution word by word, outside quotes. A name is never expanded inside itself.
#pragma once

#include "asm/macros/workspace.hpp"
#include "asm/symbols/symbol_table.hpp"

#include <array>

namespace isocycle {

class TextMacros {
public:
    TextMacros(Messages& messages, SymbolTable& symbols, Workspace& workspace, const DialectTraits& traits);

    /// From what follows the directive, without its comment: `NAME body` or `NAME(a, b) body`.
    /// Replaces an earlier one, with a warning if they differ.
    void define(std::string_view definition);
    void define(std::string_view name, std::string_view body);
    bool undefine(std::string_view name) { return symbols_.unbind(NameSort::TextMacro, name); }
    bool isDefined(std::string_view name) { return symbols_.bound(NameSort::TextMacro, name).has_value(); }

    /// `text` itself if nothing changes, and else a buffer that lives until the line is done.
    std::string_view expand(std::string_view text) { return macros_.empty() ? text : expandWords(text); }

    /// Dialect::paste() for macros with named parameters. A missing argument is empty.
    bool pasteParameters(std::string_view line, const MacroCall& call, std::string& out) const;
    /// Splits at the commas outside quotes and brackets, and trims. Blank text has no arguments.
    void splitArguments(std::string_view text, std::vector<std::string_view>& arguments) const;
    /// The name that starts `text`, by the dialect's DialectTraits::extraWordCharacters.
    std::string_view leadingName(std::string_view text) const;

    // The rest is for the core.
    void beginPass();
    /// What a text macro without parameters stands for; nothing if that is too long to be a plain value.
    std::optional<std::string_view> shortExpansion(std::string_view name);

private:
    struct Definition {
        std::string body;
        std::vector<std::string> parameters;
        bool takesArguments = false;
        bool variadic = false;
        bool active = false;
    };

    void add(std::string_view name, Definition definition);
    std::size_t tokenLength(std::string_view text) const;
    std::size_t closingBracket(std::string_view text) const;
    std::string_view expandWords(std::string_view text);
    void spend(std::size_t size, std::size_t depth);
    void expandInto(std::string_view text, std::string& out, std::size_t depth);
    bool expandUse(Definition& macro, std::string_view name, std::string_view& rest, std::string& out,
                   std::size_t depth);
    std::string substitute(const Definition& macro, std::span<const std::string_view> arguments,
                           std::size_t depth);

    Messages& messages_;
    SymbolTable& symbols_;
    Workspace& workspace_;
    const DialectTraits& traits_;
    std::array<bool, 256> isNameCharacter_{};
    std::deque<Definition> macros_;
    std::vector<Definition*> active_;
    std::optional<std::size_t> trialBudget_; ///< set during shortExpansion()
};

} // namespace isocycle
