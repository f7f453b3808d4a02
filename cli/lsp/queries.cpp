#include "cli/lsp/queries.hpp"

#include "cli/lsp/features/features.hpp"
#include "cli/lsp/uri.hpp"

namespace isocycle::lsp {
namespace {

using Views = std::span<const View>;

Position positionIn(const Json& params) {
    return params.at("position").get<Position>();
}
Range rangeIn(const Json& params) {
    return params.at("range").get<Range>();
}

Json answerHover(Views views, const Json& params) {
    // A line in a conditional may be assembled in a later variant only.
    for (const View& view : views)
        if (const auto found = hover(view, positionIn(params)))
            return *found;
    return nullptr;
}

Json answerHints(Views views, const Json& params) {
    return inlayHints(views.front(), rangeIn(params));
}
Json answerLenses(Views views, const Json&) {
    return codeLenses(views);
}
Json answerFixes(Views views, const Json& params) {
    return quickFixes(views, rangeIn(params));
}
Json answerCompletion(Views views, const Json& params) {
    return completions(views.front(), positionIn(params));
}
Json answerDefinition(Views views, const Json& params) {
    return definitions(views, positionIn(params));
}
Json answerSymbols(Views views, const Json&) {
    return documentSymbols(views.front());
}

Json answerReferences(Views views, const Json& params) {
    return references(views, positionIn(params), isSet(member(params, {"context", "includeDeclaration"})));
}

Json answerWorkspaceSymbols(const Snapshot& snapshot, const Settings& settings, const Json& params) {
    return workspaceSymbols(snapshot, settings.encoding, params.at("query").get<std::string>());
}

template <Json (*answer)(Views, const Json&)>
Json aboutDocument(const Snapshot& snapshot, const Settings& settings, const Json& params) {
    const auto path = pathOfUri(params.at("textDocument").at("uri").get<std::string>());
    const std::vector<View> views = viewsOf(snapshot, settings, path);
    return views.empty() ? Json() : answer(views, params);
}

using enum Snapshot::Stage;

constexpr Query queryTable[] = {
    {"textDocument/hover", Assembled, Timed, aboutDocument<answerHover>},
    {"textDocument/inlayHint", Proved, Timed, aboutDocument<answerHints>},
    {"textDocument/codeLens", Proved, Timed, aboutDocument<answerLenses>},
    {"textDocument/codeAction", Proved, Timed, aboutDocument<answerFixes>},
    {"textDocument/completion", Assembled, Assembled, aboutDocument<answerCompletion>},
    {"textDocument/definition", Assembled, Assembled, aboutDocument<answerDefinition>},
    {"textDocument/references", Assembled, Assembled, aboutDocument<answerReferences>},
    {"textDocument/documentSymbol", Assembled, Assembled, aboutDocument<answerSymbols>},
    {"workspace/symbol", Assembled, Assembled, answerWorkspaceSymbols},
};

} // namespace

const Query* findQuery(std::string_view method) {
    for (const Query& query : queryTable)
        if (query.method == method)
            return &query;
    return nullptr;
}

Json serverCapabilities(std::string_view positionEncoding) {
    Json capabilities = Json::parse(R"({
        "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
        "hoverProvider": true,
        "inlayHintProvider": true,
        "codeLensProvider": {"resolveProvider": false},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "completionProvider": {"triggerCharacters": ["[", "."]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}}
    })");
    capabilities["positionEncoding"] = positionEncoding;
    return capabilities;
}

} // namespace isocycle::lsp
