#pragma once

#include "Transform/InstructionSet.h"

#include <vector>

namespace lapse::transform {

/// Every set that this processor can run.
inline std::vector<InstructionSet> runnableInstructionSets() {
    std::vector<InstructionSet> sets;
    for (int set = 0; set <= static_cast<int>(bestInstructionSet()); ++set)
        sets.push_back(static_cast<InstructionSet>(set));
    return sets;
}

} // namespace lapse::transform
