// A term over one byte-sized variable, tabulated for all of its values.
#pragma once

#include "analyzer/symbolic/term.hpp"

#include <memory>

namespace isocycle::proof {

class TruthTables {
public:
    static constexpr int rows = 256;
    using Column = std::array<std::int64_t, rows>;

    /// The one variable under `value`, if that is all there is and it fits a table.
    static const Term* soleVariable(Value value);

    /// For a term that has a soleVariable(); only the rows of its range are set. The next call may invalidate
    /// it.
    const Column& of(Value value);
    /// The same condition as a test of its sole variable; any other is returned as it is.
    Value asTestOfVariable(Value condition);

    std::int64_t columnsComputed() const { return computed_; }

private:
    std::unordered_map<std::uint32_t, std::unique_ptr<Column>> columns_;
    std::vector<std::uint32_t> fleeting_; ///< the columns to drop at the next call
    std::unordered_map<std::uint32_t, Value> tests_;
    std::int64_t computed_ = 0;
};

} // namespace isocycle::proof
