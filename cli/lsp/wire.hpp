// The protocol's values as JSON. Reading throws a Json::exception where a message has the wrong shape.
#pragma once

#include "cli/lsp/protocol.hpp"
#include "cli/lsp/settings.hpp"

#include <nlohmann/json.hpp>

namespace isocycle::lsp {

using Json = nlohmann::json;

/// Follows a chain of keys. Null where one is missing.
const Json& member(const Json& object, std::initializer_list<const char*> keys);
inline bool isSet(const Json& flag) {
    return flag.is_boolean() && flag.get<bool>();
}

/// Takes over those of the user's settings that `json` holds; what it cannot use counts as the default.
void readSettings(const Json& json, Settings& settings);

void from_json(const Json& json, Position& position);
void from_json(const Json& json, Range& range);

void to_json(Json& json, const Position& position);
void to_json(Json& json, const Range& range);
void to_json(Json& json, const Place& place);
void to_json(Json& json, const RelatedPlace& related);
void to_json(Json& json, const Problem& problem);
void to_json(Json& json, const InlayHint& hint);
void to_json(Json& json, const CodeLens& lens);
void to_json(Json& json, const Hover& hover);
void to_json(Json& json, const Outline& outline);
void to_json(Json& json, const Completions& completions);
void to_json(Json& json, const TextEdit& edit);
void to_json(Json& json, const QuickFix& fix);

} // namespace isocycle::lsp
