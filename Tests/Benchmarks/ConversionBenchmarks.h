#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::benchmarks {

/// Both methods use `widest`, except in the cases that are named after a narrower set.
void registerConversionCases(transform::InstructionSet widest);

} // namespace lapse::benchmarks
