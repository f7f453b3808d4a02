// The answers to an editor's requests. Each is a pure function of a snapshot, and has a file of its own.
#pragma once

#include "cli/lsp/features/view.hpp"

namespace isocycle::lsp {

std::vector<InlayHint> inlayHints(const View& view, Range range);
/// Takes all views of a document, because variants may differ in their verdicts.
std::vector<CodeLens> codeLenses(std::span<const View> views);
std::optional<Hover> hover(const View& view, Position position);
Completions completions(const View& view, Position position);
std::vector<QuickFix> quickFixes(std::span<const View> views, Range range);

std::vector<Place> definitions(std::span<const View> views, Position position);
std::vector<Place> references(std::span<const View> views, Position position, bool withDefinition);
std::vector<Outline> documentSymbols(const View& view);
std::vector<Outline> workspaceSymbols(const Snapshot& snapshot, Encoding encoding, std::string_view query);

} // namespace isocycle::lsp
